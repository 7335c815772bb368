import { parentPort, workerData } from 'node:worker_threads';
import type { Tree } from '../../change/tree.js';
import { loadIndex } from '../../csharp/symbols/load-index.js';
import type { RepositoryIndex } from '../../csharp/symbols/repository-index.js';
import { scanBatch, treesToKeepFor } from '../../review/scan.js';
import { openScan } from '../open-scan.js';
import { terminalServices } from '../services.js';
import type { CacheEntry, ScanOrder, ScanSteps, StepRequest } from './protocol.js';

const { givenPaths, config } = workerData as ScanOrder;
const { tree, paths: scannedPaths } = await openScan(givenPaths);
const services = { ...(await terminalServices()), onProgress: undefined };
const kept = treesToKeepFor(scannedPaths);
let index: RepositoryIndex | undefined;

const steps: ScanSteps = {
  async index(paths) {
    const saved: CacheEntry[] = [];
    const setMany = (entries: readonly CacheEntry[]): Promise<void> =>
      Promise.resolve(void saved.push(...entries));
    await loadIndex(await partOf(tree, paths), { ...services, cache: { ...services.cache, setMany } }, kept);
    return saved;
  },
  learn: (entries) => services.cache.setMany(entries),
  async check(paths) {
    index ??= await loadIndex(tree, services);
    return scanBatch({ tree, config, index, kept }, paths, services);
  },
};

async function partOf(whole: Tree, paths: readonly string[]): Promise<Tree> {
  const { entries } = await whole.list();
  const listing = {
    entries: new Map(paths.flatMap((path) => entries.get(path) ?? []).map((entry) => [entry.path, entry])),
  };
  return { list: () => Promise.resolve(listing), read: (wanted) => whole.read(wanted) };
}

function run([step, input]: StepRequest): Promise<unknown> {
  return step === 'learn' ? steps.learn(input) : steps[step](input);
}

// A step that fails is an unhandled rejection, which reaches the main thread as this one's error.
parentPort?.on('message', (request: StepRequest) => {
  void run(request).then((result) => parentPort?.postMessage(result));
});
