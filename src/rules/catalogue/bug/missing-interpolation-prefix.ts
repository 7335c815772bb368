import { referencesTo, variableOf } from '../../../csharp/flow/variables.js';
import { enclosingMember } from '../../../csharp/queries/declarations.js';
import { isWritten, withWrappers } from '../../../csharp/queries/expressions.js';
import { enclosingFunction } from '../../../csharp/queries/functions.js';
import { argumentsOf, passedTo } from '../../../csharp/queries/invocations.js';
import { stringValueOf } from '../../../csharp/queries/literals.js';
import { nameOf, receiverOf, wordsOf } from '../../../csharp/queries/names.js';
import { stemOf } from '../../../csharp/queries/own-members.js';
import { enclosingStatement } from '../../../csharp/queries/statements.js';
import type { SemanticModel } from '../../../csharp/semantics/semantic-model.js';
import { lookupMember } from '../../../csharp/symbols/member-lookup.js';
import { isLocal, isMember, type CodeSymbol, type MemberSymbol } from '../../../csharp/symbols/symbols.js';
import type { Type } from '../../../csharp/symbols/types.js';
import type { SyntaxNode } from '../../../csharp/syntax/syntax-node.js';
import { insertBefore } from '../../edits.js';
import { defineRule, forEachType } from '../../rule.js';

const HOLE = /(?<!\$)\{([A-Za-z_][\w.]*)(?::[\w.#-]+)?\}/g;
/** A word in the name of a method, parameter or variable that takes a template. */
const TEMPLATE_WORD =
  /^(?:log(?:ger)?|trace|debug|verbose|info(?:rmation)?|warn(?:ing)?|fatal|scope|map|routes?|templates?|patterns?|format|regex|replace|placeholder|render)$/;

export default defineRule({
  name: 'missing-interpolation-prefix',
  category: 'bug',
  severity: 'warning',
  recommended: true,
  equivalentIds: [],
  summary: 'A string holds `{name}` for something in scope, but has no `$`.',
  why: `The braces and the name end up in the text instead of the value. Templates for logs, routes and formats
    are left alone, as are strings whose holes are filled in later.`,
  examples: {
    bad: `string Greet(string name) => ↓"Hello, {name}!";`,
    good: `string Greet(string name) => $"Hello, {name}!";`,
  },
  fixable: true,
  skipsTests: true,
  checks: forEachType(['string_literal', 'verbatim_string_literal'], (literal, { file, model, report }) => {
    const text =
      literal.text.includes('{') && literal.text.endsWith('"') ? stringValueOf(literal) : undefined;
    if (text === undefined || /^$|[{}]/.test(text.replace(HOLE, ''))) return;
    const paths = [...text.matchAll(HOLE)].map(([, path = '']) => path);
    const [first] = paths;
    if (!first || needsConstant(literal) || !paths.every((path) => isInScope(path, literal, model))) return;
    // `"{name}"` by itself is what some `Replace` looks for.
    if (file.source.text.includes(`"{${first}}"`) || isTemplate(literal, first, model)) return;
    // As in `.Resource("/{id}").SetSegment("id", id)`.
    if (enclosingStatement(literal)?.text.includes(`"${first}"`)) return;
    report(
      literal,
      `This string has no \`$\`, so it holds \`{${first}}\` as written instead of the value of \`${first}\`.`,
      { fix: [insertBefore(literal, '$')] },
    );
  }),
});

function needsConstant(literal: SyntaxNode): boolean {
  return (
    (!enclosingStatement(literal) && !enclosingFunction(literal)) ||
    literal.ancestor(
      (outer) => /^(?:attribute|parameter|constant_pattern)$/.test(outer.type) || outer.hasModifier('const'),
    ) !== undefined
  );
}

function isInScope(path: string, at: SyntaxNode, model: SemanticModel): boolean {
  const [name = '', ...members] = path.split('.');
  const start = valueTypeOf(model.lookup(name, at)[0], at);
  return (
    members.reduce(
      (type, member) => type && lookupMember(type, member, holdsValue).members[0]?.type,
      start,
    ) !== undefined
  );
}

function valueTypeOf(symbol: CodeSymbol | undefined, at: SyntaxNode): Type | undefined {
  if (isLocal(symbol)) {
    const declared = symbol.declaration.type === 'variable_declarator' ? symbol.declaration : symbol.nameNode;
    return declared.end <= at.start ? symbol.type : undefined;
  }
  if (!isMember(symbol) || !holdsValue(symbol)) return undefined;
  const member = enclosingMember(at);
  return symbol.name !== nameOf(member) && (symbol.isStatic || !member?.hasModifier('static'))
    ? symbol.type
    : undefined;
}

function holdsValue({ kind }: MemberSymbol): boolean {
  return kind === 'field' || kind === 'property';
}

function isTemplate(text: SyntaxNode, hole: string, model: SemanticModel): boolean {
  const { parent } = withWrappers(text);
  if (parent?.type === 'binary_expression' || parent?.type === 'conditional_expression')
    return isTemplate(parent, hole, model);
  const taker = passedTo(text);
  if (taker) return takesTemplate(taker, text, hole, model);
  const holder = parent?.field('left') ?? parent;
  const variable = variableOf(parent?.field('left') ?? parent?.field('name'), model);
  const uses = variable ? referencesTo(variable, model).filter((use) => !isWritten(use)) : [];
  return (
    [nameOf(holder), nameOf(enclosingMember(text))].some(namesTemplate) ||
    uses.some((use) => {
      const call = passedTo(use);
      return call !== undefined && takesTemplate(call, use, hole, model);
    })
  );
}

function takesTemplate(call: SyntaxNode, text: SyntaxNode, hole: string, model: SemanticModel): boolean {
  const callee = call.field('function') ?? call.field('type');
  const parameter = model.callOf(call).arguments.find(({ value }) => value.contains(text))?.parameter;
  if ([nameOf(callee), nameOf(receiverOf(callee)), parameter?.name ?? ''].some(namesTemplate)) return true;
  // The value travels beside the text, for the callee to fill in.
  return argumentsOf(call).some(
    ({ value }) =>
      value.start >= text.end &&
      value.descendantsOfType('identifier').some((name) => stemOf(name.text) === stemOf(hole)),
  );
}

function namesTemplate(name: string): boolean {
  return wordsOf(name).some((word) => TEMPLATE_WORD.test(word));
}
