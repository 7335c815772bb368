import { fateOf } from '../../../csharp/flow/disposal.js';
import { variableOf } from '../../../csharp/flow/variables.js';
import { initializerOf, unwrap } from '../../../csharp/queries/expressions.js';
import { isInEntryPoint } from '../../../csharp/queries/functions.js';
import { argumentsOf, invocationOf, isCreation } from '../../../csharp/queries/invocations.js';
import type { SemanticModel } from '../../../csharp/semantics/semantic-model.js';
import { derivesFrom } from '../../../csharp/symbols/inheritance.js';
import { displayType } from '../../../csharp/symbols/types.js';
import type { SyntaxNode } from '../../../csharp/syntax/syntax-node.js';
import { defineRule } from '../../rule.js';
import { needsDisposal } from '../../toolkit/disposables.js';
import { awaitedTaskOf } from '../../toolkit/tasks.js';
import { isTooling } from '../../toolkit/tooling.js';
import { isKindOf } from '../../toolkit/types.js';

/** Methods that give their caller a new object to own. */
const FACTORY = /^(?:Create|Open(?!Standard)|Prepare|Begin|AppendText$|ExecuteReader)/;
const WRAPPERS = ['Stream', 'TextReader', 'TextWriter', 'BinaryReader', 'BinaryWriter'].map(
  (name) => `System.IO.${name}`,
);
/** A client is `httpclient-per-call`'s business; the others are meant to outlive the method or are owned elsewhere. */
const EXEMPT = [
  'System.Net.Http.HttpClient',
  'System.Threading.Timer',
  'System.Timers.Timer',
  'System.Windows.Forms.Control',
  'Microsoft.Extensions.Hosting.IHost',
];

export default defineRule({
  name: 'undisposed-local',
  category: 'disposal',
  severity: 'warning',
  recommended: true,
  equivalentIds: ['CA2000', 'S2930'],
  summary: 'A disposable object is made in a method and not disposed.',
  why: `Its file, connection or handle stays open until a garbage collection, and what it buffered may never be
    written. Declare it with \`using\`. An object that is returned, stored or passed on is left alone, and so are
    types that hold nothing, such as \`MemoryStream\`.`,
  examples: {
    bad: `
      void Save(string path, string text)
      {
          var ↓writer = new StreamWriter(path);
          writer.Write(text);
      }`,
    good: `
      void Save(string path, string text)
      {
          using var writer = new StreamWriter(path);
          writer.Write(text);
      }`,
  },
  skipsTests: true,
  checks: {
    variable_declarator(declarator, { model, report }) {
      const statement = declarator.parent?.parent;
      if (statement?.type !== 'local_declaration_statement' || statement.childOfType('using')) return;
      const value = unwrap(initializerOf(declarator));
      if (!value || !isOwned(value, model)) return;
      const variable = variableOf(declarator.field('name'), model);
      const fate = variable && fateOf(variable, model);
      if (!variable || fate === 'disposed' || fate === 'handed on') return;
      // The end of the process, or of a migration's connection, frees all but what is still buffered.
      const endsSoon =
        isInEntryPoint(declarator) || isTooling(model.project) || /Migration/.test(model.file.source.path);
      if (endsSoon && !isKindOf(variable.type, ...WRAPPERS)) return;
      const how =
        fate === 'never disposed' ? 'is never disposed' : 'is not disposed when the method returns early';
      report(
        variable.nameNode,
        `The \`${displayType(variable.type).replace(/\?$/, '')}\` in \`${variable.name}\` ${how}, so what it holds stays open until a garbage collection. Declare it with \`using\`.`,
      );
    },
  },
});

function isOwned(value: SyntaxNode, model: SemanticModel): boolean {
  const source = awaitedTaskOf(value) ?? value;
  if (!isCreation(source) && !FACTORY.test(invocationOf(source)?.name ?? '')) return false;
  const type = model.typeOf(value);
  if (!needsDisposal(type) || isKindOf(type, ...EXEMPT)) return false;
  // Disposing a wrapper would close the stream that it was lent.
  const inner = argumentsOf(source)[0]?.value;
  const innerType = inner && model.typeOf(inner);
  if (!inner || !innerType || derivesFrom(innerType, ...WRAPPERS) === 'no') return true;
  return innerType.kind === 'unknown' ? !isKindOf(type, ...WRAPPERS) : isOwned(inner, model);
}
