import { enclosingStatement } from '../../csharp/queries/statements.js';
import type { ParsedFile } from '../../csharp/syntax/parsed-file.js';
import type { SyntaxNode } from '../../csharp/syntax/syntax-node.js';

const SHOWS_INTENT =
  /on purpose|deliberate|intentional|by design|work-?around|suppress|codeql|self-signed|\b(?:must|ha(?:s|ve) to|needs? to|can ?not|can't|only|again|force)\b|fire.and.forget/i;
/** How far above a statement its remark may end. */
const LINES_ABOVE = 2;

/** Whether a comment at the node's statement says that odd-looking code is meant as it is. */
export function isExplained(node: SyntaxNode, { source, comments }: ParsedFile): boolean {
  const { line } = node.type.endsWith('_statement') ? node : (enclosingStatement(node) ?? node);
  const [from, to] = [source.startOf(Math.max(1, line - LINES_ABOVE)), source.endOf(node.line)];
  return comments.some(({ start, end }) => {
    const remark = from < end && start < to ? source.text.slice(start, end) : '';
    return !remark.startsWith('///') && SHOWS_INTENT.test(remark);
  });
}
