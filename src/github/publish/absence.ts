import { EXCLUDED_FROM_MODEL, type SkipReason } from '../../finding/coverage.js';
import type { FindingMarker } from '../markers.js';
import type { ReviewedHead } from './reviewed-head.js';

/** The team took the file out of the review. */
const EXCLUDED: readonly SkipReason[] = ['generated', 'ignored'];
const RULE_GAPS: readonly SkipReason[] = ['binary', 'unreadable', 'too-large', 'too-deep', 'parse-timeout'];
const MODEL_GAPS: readonly SkipReason[] = ['budget', 'model-failed'];

/**
 * What it means that this review no longer has a finding that was posted. It is `unknown`, and the finding
 * stays open, unless whoever raised it has looked at that code again.
 */
export function explainAbsence(posted: FindingMarker, head: ReviewedHead): 'fixed' | 'withdrawn' | 'unknown' {
  const { report, files, entries } = head;
  if (head.config.problems.length > 0) return 'unknown';
  const file =
    files.get(posted.path) ?? [...files.values()].find(({ previousPath }) => previousPath === posted.path);
  const path = file?.path ?? posted.path;
  const isUntouched = entries.get(path)?.blobId === posted.blobId;
  const gone = isUntouched ? 'withdrawn' : 'fixed';
  if (file?.status === 'removed') return 'fixed';
  if (!file) {
    // The code may live on under another name, where the model has not been.
    const mayHaveMoved =
      posted.source === 'model' && report.skipped.some(({ reason }) => MODEL_GAPS.includes(reason));
    return head.hasUnlistedFiles || mayHaveMoved ? 'unknown' : gone;
  }
  const exclusions = posted.source === 'model' ? EXCLUDED_FROM_MODEL : EXCLUDED;
  if (report.skipped.some((skip) => skip.path === path && exclusions.includes(skip.reason)))
    return 'withdrawn';
  // A review that lacks a part, such as some of its index, may only have overlooked it.
  if (isUntouched && report.notices.some(({ level }) => level === 'problem')) return 'unknown';
  return wasLookedAt({ ...posted, path }, head) ? gone : 'unknown';
}

function wasLookedAt(posted: FindingMarker, { sha, report }: ReviewedHead): boolean {
  const { source, rule, path, member, origin } = posted;
  const skips = report.skipped.filter((skip) => skip.path === path);
  const wasRead = !skips.some(({ reason }) => RULE_GAPS.includes(reason));
  switch (source) {
    case 'rule':
      return wasRead && !report.rules.failedRules.includes(rule);
    case 'model': {
      const isJudged = report.model?.reviewed.some((seen) => seen.path === path && seen.member === member);
      // A member that was cut to fit the budget is both judged and skipped.
      const gaps = isJudged ? skips.filter((skip) => skip.member === member) : skips;
      return report.model !== undefined && gaps.length === 0;
    }
    case 'sarif':
      // On the commit where it was found, a log that lacks it is another build's.
      return wasRead && posted.head !== sha && (report.rules.analyzers ?? []).includes(origin?.name ?? '');
  }
}
