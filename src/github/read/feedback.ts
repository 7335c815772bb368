import { decodeSource } from '../../change/encoding.js';
import type { SourceText } from '../../change/source-text.js';
import { readPaths } from '../../change/tree.js';
import type { Services } from '../../core/services.js';
import type { Finding } from '../../finding/finding.js';
import { maskSource } from '../../secrets/mask.js';
import type { FindingMarker } from '../markers.js';
import { codeStateOf, type CodeState } from '../publish/code-marks.js';
import { Session } from '../session.js';
import type { PullRequestTarget } from '../target.js';
import { RepositoryTrees } from '../trees/repository-trees.js';
import { readConversation, readFindingThreads, summariesIn, type Comment } from './comments.js';

/** One of the bot's findings on a pull request, with as much as was just seen of it. */
export interface PostedFinding {
  readonly marker: FindingMarker;
  /** Missing for one that was posted just now, or only in the summary. */
  readonly comment?: Comment;
  /** Present when a review has just reported it. */
  readonly finding?: Finding;
  /** Present when its file was looked at. */
  readonly code?: CodeState;
}

export interface Reception {
  readonly headSha: string;
  readonly isOpen: boolean;
  readonly isMerged: boolean;
  readonly findings: readonly PostedFinding[];
}

/** How the findings were received. It takes two calls, unless the head is another than `comparedHead`. */
export async function readReception(
  target: PullRequestTarget,
  comparedHead: string | undefined,
  services: Services,
): Promise<Reception> {
  const session = await Session.open(target, services.log);
  const { headSha, isOpen, isMerged } = session.pull;
  const threads = await readFindingThreads(session);
  if (headSha === comparedHead) return { headSha, isOpen, isMerged, findings: threads };
  const [summary] = summariesIn(await readConversation(session));
  const posted = [...threads, ...(summary?.marker.followed ?? []).map((marker) => ({ marker }))];
  return { headSha, isOpen, isMerged, findings: await withCodeStates(posted, session, services) };
}

async function withCodeStates(
  posted: readonly PostedFinding[],
  { api, pull }: Session,
  services: Services,
): Promise<PostedFinding[]> {
  const older = posted.filter(({ marker }) => marker.head !== pull.headSha);
  const paths = older.map(({ marker }) => marker.path);
  const head = new RepositoryTrees(api, () => Promise.resolve(paths), services).at(pull.headSha);
  const sources = new Map<string, SourceText>();
  for (const [path, bytes] of paths.length > 0 ? await readPaths(head, paths) : []) {
    const source = decodeSource(path, bytes);
    if (source) sources.set(path, maskSource(source));
  }
  return posted.map((entry) => {
    const { marker, comment } = entry;
    if (marker.head === pull.headSha) return { ...entry, code: 'same' };
    // A file that is gone may only have been renamed. That is for a review to tell.
    const source = sources.get(marker.path);
    return { ...entry, code: source && codeStateOf(marker, source, comment?.line === null) };
  });
}
