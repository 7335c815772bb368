import { isConstant } from '../../csharp/flow/constants.js';
import { writesReaching } from '../../csharp/flow/variable-flow.js';
import { referencesTo, throughLocals, variableOf } from '../../csharp/flow/variables.js';
import { armsOf, assignmentOf, initializerOf, unwrap } from '../../csharp/queries/expressions.js';
import { invocationOf, invocationOn, passedTo, type Invocation } from '../../csharp/queries/invocations.js';
import { nameOf, receiverOf } from '../../csharp/queries/names.js';
import type { SemanticModel } from '../../csharp/semantics/semantic-model.js';
import { isMember, type LocalSymbol } from '../../csharp/symbols/symbols.js';
import { elementTypeOf } from '../../csharp/symbols/type-shapes.js';
import { isType } from '../../csharp/symbols/types.js';
import type { SyntaxNode } from '../../csharp/syntax/syntax-node.js';
import { piecesOf } from './built-strings.js';
import { formatCallOf, formatHolesOf } from './composite-format.js';
import { isTypeNamed, simpleNameOf } from './types.js';

/** Names for pieces of SQL, which are no values. A plain `query` is as often what a user searched for. */
const HOLDS_SQL = /(?:sql|clauses?|statements?|queries|script)$/i;
/** What is read through these is the database's own. */
const DATABASE_TYPE = /Connection|Command|Reader|Transaction/;
/** The names of database objects cannot be parameters. */
const LEADS_TO_NAME = /(?:\b(?:FROM|JOIN|INTO|UPDATE|TABLE|EXISTS|INDEX|DATABASE|PRAGMA)\s+|["[`.])$/i;
const NAMES_AN_OBJECT =
  /(?:schema|table|column|procedure|field|definition|database|seq(?:uence)?)s?(?:names?)?$/i;
/** The C# between a literal's text and the value after it. */
const JOINT = /(?:\{|"\s*[+,]\s*\(?|"\)[\s;\w]*\.Append\w*\()$/;
const LEAD_LENGTH = 100;

/**
 * The run-time values that are pasted into a command's text, followed through locals and string builders.
 * Text that arrives whole, as from a parameter, has none: it is not known to be built.
 */
export function runtimeValuesIn(text: SyntaxNode, model: SemanticModel): SyntaxNode[] {
  const followed = new Set<SyntaxNode>();

  function valuesIn(expression: SyntaxNode | undefined, isPasted: boolean): SyntaxNode[] {
    const node = unwrap(expression);
    if (!node || followed.has(node) || node.type === 'throw_expression') return [];
    followed.add(node);
    if (isConstant(node, model) || isFixedAtStartUp(node, model)) return [];
    const joined = invocationOf(node, 'Join')?.arguments[1]?.value;
    if (joined) return isPasted && !HOLDS_SQL.test(nameOf(joined)) ? [node] : [];
    const pieces = piecesOf(node) ?? appendedPiecesOf(node, model);
    if (pieces) return pieces.flatMap((piece) => valuesIn(piece, true));
    const arms = armsOf(node);
    if (arms.length > 0) return arms.flatMap((arm) => valuesIn(arm, isPasted));
    const variable = variableOf(node, model);
    if (variable?.declaration.type !== 'variable_declarator')
      return isPasted && !HOLDS_SQL.test(invocationOf(node)?.name ?? nameOf(node)) ? [node] : [];
    return valuesOfLocal(variable, node, isPasted);
  }

  function valuesOfLocal(variable: LocalSymbol, use: SyntaxNode, isPasted: boolean): SyntaxNode[] {
    const values = writesReaching(use, variable, model).flatMap((target) => {
      if (target === variable.nameNode) return valuesIn(initializerOf(variable.declaration), isPasted);
      const { operator, right } = assignmentOf(target.parent) ?? {};
      return operator === '+='
        ? [...valuesIn(target, isPasted), ...valuesIn(right, true)]
        : valuesIn(right, isPasted);
    });
    // A local that merely holds a value names it best.
    return values.map((value) => (value.parent === variable.declaration ? use : value));
  }

  return valuesIn(text, false);
}

/** What was appended to the local of `builder.ToString()`. */
function appendedPiecesOf(node: SyntaxNode, model: SemanticModel): SyntaxNode[] | undefined {
  const builder = variableOf(invocationOf(node, 'ToString')?.receiver, model);
  if (!builder || !isTypeNamed(builder.type, 'System.Text.StringBuilder')) return undefined;
  const appendsOn = (receiver: SyntaxNode): Invocation[] => {
    const call = invocationOn(receiver);
    return call?.name.startsWith('Append') ? [call, ...appendsOn(call.node)] : [];
  };
  return referencesTo(builder, model)
    .filter(({ start }) => start < node.start)
    .flatMap(appendsOn)
    .flatMap((call) => call.arguments.map(({ value }) => value));
}

function isFixedAtStartUp(node: SyntaxNode, model: SemanticModel): boolean {
  const symbol = model.symbolOf(node);
  if (!isMember(symbol) || !symbol.isStatic) return false;
  return symbol.modifiers.includes('readonly') || /^(?:NewLine|InvariantCulture)$/.test(symbol.name);
}

/** Whether it is text from the caller, other than the name of a table or the like. */
export function isInjectable(value: SyntaxNode, model: SemanticModel): boolean {
  const joined = invocationOf(value, 'Join')?.arguments[1]?.value;
  const shown = joined ?? invocationOf(value, 'ToString')?.receiver ?? value;
  const type = joined ? elementTypeOf(model.typeOf(joined)) : model.typeOf(shown);
  // A projection, as a rule, makes the placeholders of an `IN` list.
  if (!isType(type, 'System.String') || invocationOf(joined, 'Select') || NAMES_AN_OBJECT.test(nameOf(shown)))
    return false;
  return comesFromCaller(shown, model) && !LEADS_TO_NAME.test(sqlBefore(value, model));
}

function comesFromCaller(value: SyntaxNode, model: SemanticModel): boolean {
  const source = throughLocals(value, model);
  const outer = invocationOf(source)?.receiver ?? receiverOf(source) ?? source.field('expression');
  if (outer) return comesFromCaller(outer, model);
  const variable = variableOf(source, model);
  if (variable) return variable.kind === 'parameter' && !DATABASE_TYPE.test(simpleNameOf(variable.type));
  return /^(?:Request|Console)$/.test(nameOf(source));
}

function sqlBefore(value: SyntaxNode, model: SemanticModel): string {
  const taker = passedTo(value);
  const format = taker && formatCallOf(taker, model);
  if (format) {
    const hole = formatHolesOf(format.text)?.find(({ index }) => format.values[index] === value);
    return format.text.slice(0, hole?.offset ?? 0).slice(-LEAD_LENGTH);
  }
  const code = value.source.text.slice(Math.max(0, value.start - LEAD_LENGTH), value.start);
  const joint = JOINT.exec(code);
  return joint ? code.slice(0, joint.index) : '';
}
