import type { Finding } from '../../finding/finding.js';
import { NO_USAGE } from '../../model/outcome.js';
import { encodeMarker, type SummaryMarker } from '../markers.js';
import type { Summary } from '../read/comments.js';
import { shortHash } from './code-marks.js';
import type { ListedFinding } from './listed.js';
import type { ReviewedHead } from './reviewed-head.js';

const MAX_REMEMBERED_FINDINGS = 1000;
/** What the summary's text leaves of GitHub's 65,536 characters, less a status line. */
const MAX_MARKER_LENGTH = 15_000;

/** For a summary that tells of no review yet. */
export const BLANK_SUMMARY: SummaryMarker = {
  kind: 'summary',
  head: '',
  listed: [],
  newlyListed: 0,
  followed: [],
  usage: NO_USAGE,
};

export function isListedIn(summary: Summary | undefined, { fingerprint }: Finding): boolean {
  return summary?.marker.listed.includes(shortHash(fingerprint)) ?? false;
}

/** The same head again gets the same marker, and so the same summary, even when the cache made it free. */
export function summaryMarkerOf(
  { sha, report }: ReviewedHead,
  listed: readonly Finding[],
  followed: readonly ListedFinding[],
  earlier: Summary | undefined,
): SummaryMarker {
  const sameHead = earlier?.marker.head === sha ? earlier.marker : BLANK_SUMMARY;
  const addedCount = listed.filter((finding) => !isListedIn(earlier, finding)).length;
  return fitted({
    kind: 'summary',
    head: sha,
    listed: listed
      .slice(0, MAX_REMEMBERED_FINDINGS)
      .map(({ fingerprint }) => shortHash(fingerprint))
      .sort(),
    newlyListed: Math.min(listed.length, sameHead.newlyListed + addedCount),
    usage: report.usage.modelCalls === 0 ? sameHead.usage : report.usage,
    followed: followed.slice(0, MAX_REMEMBERED_FINDINGS).map(({ marker }) => marker),
  });
}

function fitted(marker: SummaryMarker): SummaryMarker {
  const { followed } = marker;
  if (followed.length === 0 || encodeMarker(marker).length <= MAX_MARKER_LENGTH) return marker;
  return fitted({ ...marker, followed: followed.slice(0, Math.floor(followed.length * 0.8)) });
}
