import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { SourceText } from '../../change/source-text.js';
import type { Tree } from '../../change/tree.js';
import type { Config } from '../../config/schema.js';
import { sumOf } from '../../core/collections.js';
import type { Services } from '../../core/services.js';
import { isCSharpPath } from '../../csharp/syntax/parse.js';
import type { Report } from '../../review/report.js';
import { batchesOf, joinScans } from '../../review/scan.js';
import type { ScanOrder, ScanSteps, StepRequest } from './protocol.js';

/** Below this a thread costs more to start and warm up than it saves. */
const MIN_FILES_PER_THREAD = 250;
/** Each holds the whole index. */
const MAX_THREADS = 8;
/** Syntax trees live for a whole batch, and in a small nursery would be copied again and again. */
const YOUNG_GENERATION_MB = 192;

type Batch = readonly string[];

interface ScanThread extends ScanSteps {
  stop(): Promise<unknown>;
}

export function threadsFor(paths: readonly string[], { enabled }: Config): number {
  const worthwhile = Math.floor(paths.filter(isCSharpPath).length / MIN_FILES_PER_THREAD);
  return enabled ? Math.min(worthwhile, availableParallelism(), MAX_THREADS) : 0;
}

/** The same report as `scan`'s. The threads share out the indexing, swap their results, and share out the checking. */
export async function scanInThreads(
  order: ScanOrder,
  tree: Tree,
  paths: readonly string[],
  threadCount: number,
  { onProgress }: Services,
): Promise<Report> {
  const threads = Array.from({ length: threadCount }, () => startThread(order));
  const lastThreadOf = new Map<Batch, ScanThread>();
  const share = async <Result>(
    activity: string,
    batches: readonly Batch[],
    step: (thread: ScanThread, batch: Batch) => Promise<Result>,
  ): Promise<Result[]> => {
    const waiting = [...batches];
    const results: Result[] = [];
    const total = sumOf(batches, ({ length }) => length);
    let done = 0;
    await whenAllHaveEnded(
      threads.map(async (thread) => {
        // A thread still holds the trees of the files that it indexed, so it takes those first.
        const take = (): Batch | undefined => {
          const own = waiting.findIndex((each) => lastThreadOf.get(each) === thread);
          return own < 0 ? waiting.shift() : waiting.splice(own, 1)[0];
        };
        for (let batch = take(); batch; batch = take()) {
          lastThreadOf.set(batch, thread);
          results[batches.indexOf(batch)] = await step(thread, batch);
          onProgress?.(activity, (done += batch.length), total);
        }
      }),
    );
    return results;
  };

  try {
    const scanned = new Set(paths);
    const { entries } = await tree.list();
    const batches = batchesOf(paths);
    const otherCode = [...entries.keys()].filter((path) => isCSharpPath(path) && !scanned.has(path));
    const indexed = await share('Indexing', [...batches, ...batchesOf(otherCode)], (thread, batch) =>
      thread.index(batch.filter(isCSharpPath)),
    );
    await whenAllHaveEnded(threads.map((thread) => thread.learn(indexed.flat())));
    const report = joinScans(
      await share('Checking', batches, (thread, batch) => thread.check(batch)),
      order.config,
    );
    const sources = [...report.maskedSources].map(
      ([path, { text }]) => [path, new SourceText(path, text)] as const,
    );
    return { ...report, maskedSources: new Map(sources) };
  } finally {
    await Promise.all(threads.map((thread) => thread.stop()));
  }
}

/** Waits for all before it throws: stopping a thread inside the native parser would abort the process. */
async function whenAllHaveEnded(work: readonly Promise<void>[]): Promise<void> {
  await Promise.allSettled(work);
  await Promise.all(work);
}

function startThread(workerData: ScanOrder): ScanThread {
  const worker = new Worker(new URL('scan-thread.js', import.meta.url), {
    workerData,
    resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
  });
  const ask = async <Result>(...request: StepRequest): Promise<Result> => {
    worker.postMessage(request);
    const [result] = (await once(worker, 'message')) as [Result];
    return result;
  };
  return {
    index: (paths) => ask('index', paths),
    learn: (entries) => ask('learn', entries),
    check: (paths) => ask('check', paths),
    stop: () => worker.terminate(),
  };
}
