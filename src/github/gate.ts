import type { Config } from '../config/schema.js';
import type { Cache } from '../core/cache.js';
import type { PullRequest } from './read/pull-request.js';

/** Notes whether the base branch sets `failOn`, for a failure in which its config cannot be read. */
export async function rememberGate(cache: Cache, pull: PullRequest, config: Config): Promise<void> {
  if (config.problems.length === 0) await cache.setMany([[keyOf(pull), config.failOn ?? '']]);
}

/** Whether the check run gates merging, by the last config of the base branch that could be read. */
export async function isGated(cache: Cache, pull: PullRequest): Promise<boolean> {
  const [failOn] = await cache.getMany([keyOf(pull)]);
  return Boolean(failOn);
}

function keyOf({ baseBranch }: PullRequest): string {
  return `fail-on:${baseBranch}`;
}
