import type { Hunk } from './hunks.js';
import type { SourceText } from './source-text.js';

/** A changed text file, read and decoded. */
export interface FileDiff {
  readonly path: string;
  /** Missing for an added file. Its `path` is the old one after a rename. */
  readonly before: SourceText | undefined;
  /** Missing for a removed file. */
  readonly after: SourceText | undefined;
  readonly hunks: readonly Hunk[];
  readonly addedLines: ReadonlySet<number>;
}

export function createFileDiff(
  path: string,
  before: SourceText | undefined,
  after: SourceText | undefined,
  hunks: readonly Hunk[],
): FileDiff {
  const addedLines = new Set<number>();
  for (const { added } of hunks) for (const line of added) addedLines.add(line);
  return { path, before, after, hunks, addedLines };
}
