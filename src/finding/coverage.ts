export type SkipReason =
  | 'generated'
  | 'ignored'
  | 'binary'
  | 'unsupported'
  | 'unreadable'
  | 'too-large'
  | 'too-deep'
  | 'parse-timeout'
  // For these the rules still ran; only the model did not see the code.
  | 'no-ai'
  | 'sensitive'
  | 'budget'
  | 'model-failed';

/** The file is kept from the model on purpose, and not by a limit or a failure. */
export const EXCLUDED_FROM_MODEL: readonly SkipReason[] = ['generated', 'ignored', 'no-ai', 'sensitive'];

/** A file, or one member of it, that was not reviewed in full. "Not reviewed" is never "clean". */
export interface Skipped {
  readonly path: string;
  readonly reason: SkipReason;
  readonly member?: string;
  /** Plain text, such as the limit that was passed. */
  readonly detail?: string;
}

/** Something that readers of the review should know, as plain text in which `backticks` mark code. */
export interface Notice {
  /** `problem`: a part of the review that should have run did not, so the review is not a success. */
  readonly level: 'info' | 'problem';
  readonly message: string;
}
