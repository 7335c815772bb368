import type { SourceText } from '../../change/source-text.js';
import { hashOf } from '../../core/hash.js';
import { remembered } from '../../core/lazy.js';
import type { Finding, Fix } from '../../finding/finding.js';
import type { FindingMarker } from '../markers.js';

/* A marker knows its code by short hashes of masked lines, which neither moving nor reformatting changes. */

const MAX_HASHED_LINES = 20;
const SHORT_HASH_LENGTH = 8;
/** How far from deleted lines their neighbours are looked for. */
const NEARBY_LINES = 10;

export type CodeState = 'same' | 'changed' | 'applied';

const hashedFiles = new WeakMap<SourceText, string[]>();

/** Enough to tell apart the findings of one pull request. */
export function shortHash(hash: string): string {
  return hash.slice(0, SHORT_HASH_LENGTH);
}

export function flaggedHashes(finding: Finding, source: SourceText | undefined): string[] {
  return hashesOf(source?.linesIn(finding) ?? []).slice(0, MAX_HASHED_LINES);
}

export function codeMarksOf(
  finding: Finding,
  source: SourceText | undefined,
): Pick<FindingMarker, 'code' | 'copies' | 'fix'> {
  const code = flaggedHashes(finding, source);
  if (!source) return { code };
  const fixed = finding.fix && fixedHashes(finding.fix, source);
  return {
    code,
    copies: copiesOf(code, source),
    ...(fixed && { fix: { code: fixed, copies: copiesOf(fixed, source) } }),
  };
}

/**
 * What has become of a finding's lines in a later, masked version of its file.
 * @param isOutdated Whether GitHub has lost the comment's line, which tells one of several equal lines from the rest.
 */
export function codeStateOf(marker: FindingMarker, source: SourceText, isOutdated: boolean): CodeState {
  const { code, copies = 0, fix, closed } = marker;
  const left = copiesOf(code, source);
  const isChanged = closed?.as === 'fixed' || (left < copies && (left === 0 || isOutdated));
  const hasFix = fix !== undefined && copiesOf(fix.code, source) > fix.copies;
  if (hasFix && (isChanged || isOutdated)) return 'applied';
  return isChanged ? 'changed' : 'same';
}

/** A fix that only deletes shows in the lines that it brings together. */
function fixedHashes({ line, endLine, text }: Fix, source: SourceText): string[] {
  const written = hashesOf(text.split('\n'));
  if (written.length > 0) return written.slice(0, MAX_HASHED_LINES);
  const before = source.linesIn({ line: Math.max(1, line - NEARBY_LINES), endLine: line - 1 });
  const after = source.linesIn({ line: endLine + 1, endLine: endLine + NEARBY_LINES });
  return [...hashesOf(before).slice(-1), ...hashesOf(after).slice(0, 1)];
}

function copiesOf(code: readonly string[], source: SourceText): number {
  if (code.length === 0) return 0;
  const lines = remembered(hashedFiles, source, () => hashesOf(source.text.split('\n')));
  return lines.filter((_, start) => code.every((hash, at) => lines[start + at] === hash)).length;
}

function hashesOf(lines: readonly string[]): string[] {
  return lines.filter((line) => /\w/.test(line)).map((line) => shortHash(hashOf(line.replace(/\s+/g, ''))));
}
