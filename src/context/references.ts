import { isDefined, uniqueBy } from '../core/collections.js';
import { memberKindOf } from '../csharp/members/member-names.js';
import type { Member } from '../csharp/members/member.js';
import type { SemanticModel } from '../csharp/semantics/semantic-model.js';
import { supertypesOf } from '../csharp/symbols/inheritance.js';
import { implementedMembersOf, overriddenMemberOf } from '../csharp/symbols/member-lookup.js';
import {
  isMember,
  locationsOf,
  type CodeSymbol,
  type Location,
  type MemberSymbol,
  type TypeSymbol,
} from '../csharp/symbols/symbols.js';
import type { SyntaxNode } from '../csharp/syntax/syntax-node.js';
import { declarationAt, excerptOf } from './declaration-text.js';
import type { ContextFiles } from './repository-view.js';
import type { Excerpt, ExcerptRole } from './review-unit.js';
import { excerptKey } from './show-units.js';

/** A declaration of the repository that a member draws on. */
export interface Reference {
  readonly role: ExcerptRole;
  readonly location: Location;
}

const CALLS = new Set([
  'invocation_expression',
  'object_creation_expression',
  'implicit_object_creation_expression',
  'element_access_expression',
  'constructor_initializer',
  'primary_constructor_base_type',
  'attribute',
]);
/** Shown when the compiler's choice among them is not known. */
const MAX_OVERLOADS = 4;

/** The state that the member uses, the contracts that it fulfils, and the declarations that those lines use. */
export function referencesOf(member: Member, lines: ReadonlySet<number>, model: SemanticModel): Reference[] {
  const symbol = declaredSymbolOf(member, model);
  const owners = ownersOf(model.enclosingTypeOf(member.node));
  const holdsState = (used: CodeSymbol): boolean =>
    isMember(used) &&
    !/method|constructor|operator|indexer/.test(used.kind) &&
    owners.has(used.containingType.fullName);
  const isWholeMember = member.kind !== 'type' && member.kind !== 'file';
  const state = symbolsUsed(member.node, model, (node) => isWholeMember || isOn(node, lines)).filter(
    holdsState,
  );
  const as = (role: ExcerptRole, symbols: readonly CodeSymbol[]): Reference[] =>
    symbols.flatMap((each) => locationsOf(each).slice(0, 1)).map((location) => ({ role, location }));
  const captured = member.kind === 'local-function' ? capturedBy(member, model) : [];
  const references = [
    ...captured.map((location): Reference => ({ role: 'state', location })),
    ...as('state', state),
    ...as('contract', isMember(symbol) ? contractsOf(symbol) : []),
    ...as(
      'used',
      symbolsUsed(member.node, model, (node) => isOn(node, lines)),
    ),
  ];
  return uniqueBy(references, ({ location }) => locationKey(location));
}

/** The headers around the member come first: they hold a primary constructor's services. */
export function excerptsOf(member: Member, references: readonly Reference[], files: ContextFiles): Excerpt[] {
  const around: Excerpt[] = [];
  for (let node = member.node.parent; node; node = node.parent) {
    const kind = memberKindOf(node);
    if (kind && kind !== 'top-level') around.push(excerptOf({ file: member.file, node }, 'state'));
    if (kind === 'type') break;
  }
  const referred = references.flatMap(({ role, location }) => {
    const file = files(location.path);
    const declaration = file && declarationAt(file, location);
    return declaration && declaration.node !== member.node ? excerptOf(declaration, role) : [];
  });
  return uniqueBy([...around, ...referred], excerptKey);
}

/** An accessor stands for its property, and a field's declaration for its first variable. */
export function declaredSymbolOf(
  { node, kind }: Member,
  model: SemanticModel,
): MemberSymbol | TypeSymbol | undefined {
  if (kind === 'file' || kind === 'top-level') return undefined;
  const variable = node.childOfType('variable_declaration')?.childOfType('variable_declarator');
  const symbol = model.declaredSymbolOf(
    variable ?? (kind === 'accessor' ? node.parent?.parent : undefined) ?? node,
  );
  return isMember(symbol) || symbol?.kind === 'type' ? symbol : undefined;
}

/** What the member overrides, all the way up, and what it or those implement. */
export function contractsOf(symbol: MemberSymbol): MemberSymbol[] {
  const chain = new Set([symbol]);
  for (const each of chain) {
    const overridden = overriddenMemberOf(each);
    if (overridden) chain.add(overridden);
  }
  return [...[...chain].slice(1), ...[...chain].flatMap((each) => implementedMembersOf(each))];
}

export function locationKey({ path, nameOffset }: Location): string {
  return `${path}:${nameOffset}`;
}

/** What the names and calls below a node refer to, in the parts of it that pass the test. */
export function symbolsUsed(
  root: SyntaxNode,
  model: SemanticModel,
  isWanted: (node: SyntaxNode) => boolean,
): CodeSymbol[] {
  const symbols = new Set<CodeSymbol | undefined>();
  root.walk((node) => {
    if (!isWanted(node)) return false;
    if (node.type === 'identifier' && !isDeclaredName(node)) symbols.add(model.symbolOf(node));
    // A call counts when any of its lines does: a changed argument is judged by the parameter that it meets.
    if (CALLS.has(node.type)) for (const overload of overloadsOf(node, model)) symbols.add(overload);
    return true;
  });
  return [...symbols].filter(isDefined).filter((symbol) => locationsOf(symbol).length > 0);
}

/** The variables around a local function that it uses. Parameters stand in the signature around it. */
function capturedBy({ node, file }: Member, model: SemanticModel): Location[] {
  return node.descendantsOfType('identifier').flatMap((name) => {
    const symbol = model.symbolOf(name);
    if (symbol?.kind !== 'local' || node.contains(symbol.nameNode)) return [];
    const { line, endLine, start } = symbol.nameNode;
    return { path: file.source.path, line, endLine, nameOffset: start };
  });
}

function overloadsOf(call: SyntaxNode, model: SemanticModel): readonly MemberSymbol[] {
  const { viable, candidates } = model.callOf(call);
  // When none fits, the call may be the very mistake.
  return (viable.length > 0 ? viable : candidates).slice(0, MAX_OVERLOADS);
}

function isDeclaredName({ fieldName, parent }: SyntaxNode): boolean {
  return fieldName === 'name' && /_declarat(?:ion|or)$|^parameter$/.test(parent?.type ?? '');
}

function isOn(node: SyntaxNode, lines: ReadonlySet<number>): boolean {
  const { line, endLine } = node;
  for (let each = line; each <= endLine; each++) if (lines.has(each)) return true;
  return false;
}

/** The full names of the types whose state the code can use as its own. */
function ownersOf(type: TypeSymbol | undefined): Set<string> {
  const owners = new Set<string>();
  for (let outer = type; outer; outer = outer.containingType) {
    owners.add(outer.fullName);
    for (const { definition } of supertypesOf(outer.type).types) owners.add(definition.fullName);
  }
  return owners;
}
