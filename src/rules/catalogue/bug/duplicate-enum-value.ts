import { hasAttribute } from '../../../csharp/queries/declarations.js';
import { binaryOf } from '../../../csharp/queries/expressions.js';
import { numberValueOf } from '../../../csharp/queries/literals.js';
import { nameOf, wordsOf } from '../../../csharp/queries/names.js';
import { docCommentOf, type ParsedFile } from '../../../csharp/syntax/parsed-file.js';
import type { SyntaxNode } from '../../../csharp/syntax/syntax-node.js';
import { defineRule } from '../../rule.js';

const MARKER_WORD = /^(?:default|min|max|minimum|maximum|first|last|latest|all|mask)$/;
const ALIAS_REMARK = /deprecated|obsolete|alias|synonym|same as|equal to/i;
/** Such an enum copies a C header, where values coincide by design. */
const NATIVE_NAME = /^[A-Z][A-Z\d_]{4,}$/;
const NATIVE_PATH = /\b(?:Native|Interop|Win32)/;
/** More repeats than this are a design. */
const MAX_SLIPS = 2;
const MAX_SHIFT = 63n;

export default defineRule({
  name: 'duplicate-enum-value',
  category: 'bug',
  severity: 'warning',
  recommended: true,
  equivalentIds: ['CA1069'],
  summary: 'Two members of an enum have the same value by accident.',
  why: `They cannot be told apart in a comparison, a \`switch\` or stored data. Implicit values count too. An
    alias that names the other member is left alone, as are obsolete members, markers such as \`Default\` or
    \`Max\`, enums with many repeats, and enums that copy a C header.`,
  examples: {
    bad: `enum Status { Open = 1, Paid = 2, ↓Refunded = 2 }`,
    good: `enum Status { Open = 1, Paid = 2, Refunded = 3 }`,
  },
  skipsTests: true,
  checks: {
    enum_member_declaration_list(list, { file, report }) {
      if (NATIVE_PATH.test(file.source.path)) return;
      const owners = new Map<bigint, string>();
      const repeats: { member: SyntaxNode; owner: string; value: bigint }[] = [];
      let value: bigint | undefined = -1n;
      for (const member of list.childrenOfType('enum_member_declaration')) {
        const written = member.field('value');
        value = written ? valueOf(written) : successorOf(value);
        const name = nameOf(member);
        if (value === undefined || isDeclaredAlias(member, file)) continue;
        const owner = owners.get(value);
        if (owner === undefined) owners.set(value, name);
        // Names that differ only in case or underscores are spellings of one member.
        else if (wordsOf(owner).join('') !== wordsOf(name).join('')) repeats.push({ member, owner, value });
      }
      if (repeats.length > MAX_SLIPS || [...owners.values()].some((name) => NATIVE_NAME.test(name))) return;
      for (const { member, owner, value } of repeats) {
        const name = nameOf(member);
        report(
          member.field('name') ?? member,
          `\`${name}\` has the same value as \`${owner}\`, ${value}, so the two cannot be told apart. If it is an alias, write \`${name} = ${owner}\`.`,
        );
      }
    },
  },
});

function isDeclaredAlias(member: SyntaxNode, file: ParsedFile): boolean {
  if (hasAttribute(member, 'Obsolete') || wordsOf(nameOf(member)).some((word) => MARKER_WORD.test(word)))
    return true;
  const doc = docCommentOf(file, member);
  return doc !== undefined && ALIAS_REMARK.test(file.source.text.slice(doc.start, doc.end));
}

function successorOf(value: bigint | undefined): bigint | undefined {
  return value === undefined ? undefined : value + 1n;
}

/** Of a literal or a shifted one. An alias, which names another member, has none. */
function valueOf(expression: SyntaxNode): bigint | undefined {
  const shift = binaryOf(expression);
  if (shift?.operator === '<<') {
    const [bits, count] = [valueOf(shift.left), valueOf(shift.right)];
    return bits === undefined || count === undefined || count > MAX_SHIFT ? undefined : bits << count;
  }
  const value = numberValueOf(expression);
  return value !== undefined && Number.isSafeInteger(value) ? BigInt(value) : undefined;
}
