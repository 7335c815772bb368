import { throughLocals } from '../../../csharp/flow/variables.js';
import type { Project } from '../../../csharp/projects/project.js';
import { binaryOf } from '../../../csharp/queries/expressions.js';
import { enclosingFunction, parametersOf } from '../../../csharp/queries/functions.js';
import { argumentsOf, invocationOf, passedTo } from '../../../csharp/queries/invocations.js';
import { stringValueOf } from '../../../csharp/queries/literals.js';
import { isMemberNamed, nameOf, receiverOf } from '../../../csharp/queries/names.js';
import type { SemanticModel } from '../../../csharp/semantics/semantic-model.js';
import type { RepositoryIndex } from '../../../csharp/symbols/repository-index.js';
import { isType } from '../../../csharp/symbols/types.js';
import type { SyntaxNode } from '../../../csharp/syntax/syntax-node.js';
import { defineRule, type RuleContext } from '../../rule.js';
import { formatCallOf, formatHolesOf } from '../../toolkit/composite-format.js';
import { quote } from '../../toolkit/messages.js';
import { isFractional } from '../../toolkit/number-types.js';
import { isKindOf, isTypeNamed } from '../../toolkit/types.js';

const PARSER = /^System\.(?:(?:Double|Single|Decimal)\.(?:Try)?Parse|Convert\.To(?:Double|Single|Decimal))$/;
/** The text just before a value that a program will read: `-option `, `?key=` or `"key": `. */
const MACHINE_LEAD = /(?:(?:^|\s)--?[a-z][\w:-]*[ =]|[?&]\w+=|\\?"\w+\\?"+: ?)$/i;
const LEAD_LENGTH = 40;

export default defineRule({
  name: 'culture-sensitive-conversion',
  category: 'bug',
  severity: 'warning',
  recommended: true,
  equivalentIds: ['CA1305', 'MA0011', 'S4056', 'S6580'],
  summary: 'A number that a program wrote, or will read, is converted with the current culture.',
  why: `Where the decimal mark is a comma, \`1.5\` is parsed as 15 and written as \`1,5\`. Pass
    \`CultureInfo.InvariantCulture\`. The rule covers parsing, and fractions that are written into a command
    line, a query string or JSON. Text for people and input from them are left alone, and so is a program that
    sets its own culture. Dates are not covered: most that programs exchange read the same in every culture.`,
  examples: {
    bad: `decimal AmountOf(Dictionary<string, string> fields) => ↓decimal.Parse(fields["amount"]);`,
    good: `
      using System.Globalization;

      decimal AmountOf(Dictionary<string, string> fields) =>
          decimal.Parse(fields["amount"], CultureInfo.InvariantCulture);`,
  },
  skipsTests: true,
  checks: {
    invocation_expression(node, context) {
      checkParsing(node, context);
      const call = formatCallOf(node, context.model);
      if (!call || call.hasProvider || isForPeople(node)) return;
      for (const { index, offset } of formatHolesOf(call.text) ?? [])
        checkWritten(call.text.slice(0, offset), call.values[index], context);
    },
    interpolated_string_expression(node, context) {
      for (const [at, hole] of node.children.entries()) {
        if (hole.type !== 'interpolation') continue;
        const lead = node.children[at - 1]?.text ?? '';
        if (isMachineLead(lead) && usesCurrentCulture(node, context.model))
          checkWritten(lead, hole.children[1], context);
      }
    },
    binary_expression(node, context) {
      const sum = binaryOf(node);
      const lead = sum?.operator === '+' ? stringValueOf(binaryOf(sum.left)?.right ?? sum.left) : undefined;
      if (lead !== undefined && !isForPeople(node)) checkWritten(lead, sum?.right, context);
    },
  },
});

function checkParsing(node: SyntaxNode, { model, index, report }: RuleContext): void {
  const call = invocationOf(node, 'Parse', 'TryParse', 'ToDouble', 'ToSingle', 'ToDecimal');
  const text = call?.arguments[0]?.value;
  if (!call || !text) return;
  const { fullName = '', viable } = model.callOf(node);
  if (
    !PARSER.test(fullName) ||
    viable.some(({ parameters }) => parameters.some(({ type }) => isType(type, 'System.IFormatProvider')))
  )
    return;
  if (fullName.startsWith('System.Convert.') && !isType(model.typeOf(text), 'System.String')) return;
  if (
    isTypedIn(throughLocals(text, model)) ||
    isInValueConverter(node) ||
    hasFixedCulture(model.project, index)
  )
    return;
  report(
    node,
    `${quote(node.field('function') ?? node)} reads ${quote(text)} with the current culture, so the same text gives another value, or fails, on a machine with other regional settings. Pass \`CultureInfo.InvariantCulture\`.`,
  );
}

/** Whether a program that takes in the project sets the culture itself. */
function hasFixedCulture(project: Project, index: RepositoryIndex): boolean {
  const uses = [
    ...index.memberUses('DefaultThreadCurrentCulture'),
    ...index.memberUses('CurrentCulture').filter(({ typeName }) => typeName.endsWith('Middleware')),
  ];
  return uses
    .map(({ path }) => index.projectOf(path))
    .some((host) => host.kind !== 'test' && index.reachOf(host).has(project));
}

/** From the console, a text box or a posted form; or just written with the same culture. */
function isTypedIn(text: SyntaxNode): boolean {
  return (
    nameOf(text) === 'Text' ||
    /^(?:view)?model$/i.test(nameOf(receiverOf(text))) ||
    invocationOf(text, 'ToString')?.arguments.length === 0 ||
    text
      .descendantsOfType('member_access_expression')
      .some((access) => isMemberNamed(access, 'Console', 'ReadLine'))
  );
}

/** User interfaces hand their converters the user's culture. */
function isInValueConverter(node: SyntaxNode): boolean {
  const owner = enclosingFunction(node);
  return owner !== undefined && parametersOf(owner).some(({ type }) => nameOf(type) === 'CultureInfo');
}

function isMachineLead(text: string): boolean {
  return MACHINE_LEAD.test(text.slice(-LEAD_LENGTH));
}

function checkWritten(
  lead: string,
  written: SyntaxNode | undefined,
  { model, index, report }: RuleContext,
): void {
  if (!written || !isMachineLead(lead)) return;
  const conversion = invocationOf(written, 'ToString');
  const isPlain = conversion?.arguments.every(({ value }) => stringValueOf(value) !== undefined);
  const value = (isPlain ? conversion?.receiver : undefined) ?? written;
  if (!isFractional(model.typeOf(value)) || isWhole(value) || hasFixedCulture(model.project, index)) return;
  report(
    written,
    `${quote(value)} is written with the current culture, so where the decimal mark is a comma, the program that reads this text gets \`1,5\` for \`1.5\`. Use \`CultureInfo.InvariantCulture\`.`,
  );
}

function isWhole(value: SyntaxNode): boolean {
  return invocationOf(value, 'Round', 'Floor', 'Ceiling', 'Truncate')?.arguments.length === 1;
}

function usesCurrentCulture(text: SyntaxNode, model: SemanticModel): boolean {
  const taker = passedTo(text);
  const hasProvider =
    taker && argumentsOf(taker).some(({ value }) => isKindOf(model.typeOf(value), 'System.IFormatProvider'));
  return (
    !hasProvider &&
    !isForPeople(text) &&
    !isTypeNamed(model.expectedTypeOf(text), 'System.FormattableString', 'System.IFormattable')
  );
}

function isForPeople(text: SyntaxNode): boolean {
  const isShown = (outer: SyntaxNode): boolean =>
    outer.type === 'throw_statement' ||
    /^Log/.test(invocationOf(outer)?.name ?? '') ||
    nameOf(invocationOf(outer)?.receiver) === 'Console';
  return isShown(text) || text.ancestor(isShown) !== undefined;
}
