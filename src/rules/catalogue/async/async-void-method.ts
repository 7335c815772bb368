import { enclosingType, hasAttribute } from '../../../csharp/queries/declarations.js';
import { bodyOf, ownDescendants, parametersOf, returnTypeOf } from '../../../csharp/queries/functions.js';
import { nameOf } from '../../../csharp/queries/names.js';
import { catchesEverything, statementsOf } from '../../../csharp/queries/statements.js';
import type { SemanticModel } from '../../../csharp/semantics/semantic-model.js';
import type { SyntaxNode } from '../../../csharp/syntax/syntax-node.js';
import { defineRule, forEachType } from '../../rule.js';
import { isDictated, mayFulfilUnseenInterface } from '../../toolkit/members.js';
import { isKindOf } from '../../toolkit/types.js';

export default defineRule({
  name: 'async-void-method',
  category: 'async',
  severity: 'warning',
  recommended: true,
  equivalentIds: ['VSTHRD100', 'S3168', 'MA0155'],
  summary: 'An `async` method returns `void`.',
  why: `Callers can neither wait for it nor catch what it throws, and an exception that escapes it ends the
    process. Return \`Task\`. Event handlers, callbacks, overrides and interface members, whose signature is
    fixed, are left alone, and so is a method that catches everything itself.`,
  examples: {
    bad: `async void ↓Save(string path) => await File.WriteAllTextAsync(path, "saved");`,
    good: `async Task SaveAsync(string path) => await File.WriteAllTextAsync(path, "saved");`,
  },
  skipsTests: true,
  checks: forEachType(['method_declaration', 'local_function_statement'], (method, { model, report }) => {
    const name = method.field('name');
    if (!name || !method.hasModifier('async') || returnTypeOf(method)?.text !== 'void') return;
    if (isEventHandler(method, model) || isInherited(method, model) || isUsedAsDelegate(name, model)) return;
    if (/Background|Forget/.test(name.text) || isInUserInterface(method)) return;
    // xUnit waits for such a test itself.
    if (hasAttribute(method, 'Fact', 'Theory')) return;
    const awaiting = statementsOf(bodyOf(method)).filter(
      (each) => ownDescendants(each, 'await_expression').length > 0,
    );
    if (
      awaiting.length > 0 &&
      awaiting.every((each) => each.childrenOfType('catch_clause').some(handlesEverything))
    )
      return;
    report(
      name,
      `\`${name.text}\` is \`async void\`: callers cannot wait for it or catch what it throws, and an exception that escapes it ends the process. Return \`Task\`.`,
    );
  }),
});

/** A window's loop takes the exceptions of its helpers, as it does those of its handlers. */
function isInUserInterface(method: SyntaxNode): boolean {
  const type = enclosingType(method);
  return (
    type?.hasModifier('partial') === true && /^App$|Form\d*$|(?:Window|Dialog|Control)$/.test(nameOf(type))
  );
}

function handlesEverything(clause: SyntaxNode): boolean {
  return catchesEverything(clause) && clause.descendantsOfType('throw_statement').length === 0;
}

function isEventHandler(method: SyntaxNode, model: SemanticModel): boolean {
  const parameters = parametersOf(method);
  const last = parameters.at(-1)?.type;
  // A designer names handlers so, and wires them up in its own part of the class.
  if (/\w_[A-Z]/.test(nameOf(method)) && method.parent?.parent?.hasModifier('partial')) return true;
  if (parameters.length === 2 && parameters[0]?.name === 'sender') return true;
  return (
    last !== undefined &&
    (/EventArgs|Callback$/.test(nameOf(last)) || isKindOf(model.typeOf(last), 'System.EventArgs'))
  );
}

function isInherited(method: SyntaxNode, model: SemanticModel): boolean {
  return (
    method.hasModifier('partial') || isDictated(method, model) || mayFulfilUnseenInterface(method, model)
  );
}

/** As in `timer.Elapsed += Tick` or `new Timer(Tick)`. */
function isUsedAsDelegate(name: SyntaxNode, { file }: SemanticModel): boolean {
  return file.root.descendantsOfType('identifier').some((use) => {
    if (use.text !== name.text) return false;
    const { parent, fieldName } = use.fieldName === 'name' && use.parent ? use.parent : use;
    if (parent?.type === 'argument') return nameOf(parent.parent?.parent?.field('function')) !== 'nameof';
    return fieldName === 'right' || parent?.type === 'variable_declarator';
  });
}
