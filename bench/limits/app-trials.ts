import { request } from 'node:http';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { Zip, ZipDeflate, zipSync } from 'fflate';
import { pack } from 'tar-stream';
import { z } from 'zod';
import { type Deployment, NO_MODEL } from '../../tools/stand-in/deployment.js';
import type { Files } from '../../tools/stand-in/git-repository.js';
import type { PullRequest, Repository } from '../../tools/stand-in/github.js';
import { findingsOn, summariesOn } from '../../tools/stand-in/posted.js';
import { range } from '../benchmark.js';
import { MEGABYTE, prepared, withRepository } from '../server/harness.js';
import { BASE, FAULTY, FAULTY_RULE, type Observed, type Trial } from './trial.js';

const BLANKS = Buffer.alloc(MEGABYTE, ' ');

interface Fed extends Pick<Observed, 'ms' | 'told'> {
  /** Holds `FAULTY`. */
  readonly pull: PullRequest;
}

type Feed = (deployment: Deployment, repository: Repository) => Promise<Fed>;

export const APP_TRIALS: readonly Trial[] = [
  {
    input: 'A webhook of 1 GB',
    cause: '413 The body is larger than 25 MB',
    run: inApp(hugeWebhook({ 'content-length': String(1000 * MEGABYTE) })),
  },
  {
    input: 'The same, with no content-length',
    cause: '413 The body is larger than 25 MB',
    run: inApp(hugeWebhook({})),
  },
  {
    input: 'A zip of 200 MB',
    cause: 'larger than the limit of 50 MB',
    run: inApp(artifacts(() => [Buffer.alloc(200 * MEGABYTE)])),
  },
  {
    input: 'A zip that expands to 250 MB',
    cause: 'expands past the limit of 50 MB',
    run: inApp(artifacts(() => [zipOfBlanks(250)])),
  },
  {
    input: 'A zip of 10,000 logs',
    cause: 'limit of 1000 logs',
    run: inApp(artifacts(() => [zipSync(numbered(10_000, (at) => [`${at}.sarif`, new Uint8Array()]))])),
  },
  {
    input: '50 artifacts',
    cause: '10 such artifacts at most',
    run: inApp(artifacts(() => range(50).map(emptyLogZip))),
  },
  {
    input: 'An archive that expands to 8 GB',
    cause: 'expands past 2 GB',
    run: inApp(hugeArchive),
  },
  {
    input: '6,000 changed files',
    cause: '3,001 more changed files',
    run: inApp((deployment, repository) =>
      review(
        deployment,
        repository,
        numbered(6000, (at) => [`notes/${at}.txt`, 'A note\n']),
      ),
    ),
  },
  {
    input: "A model's reply of 200 MB",
    cause: 'larger than the limit of 4 MB',
    run: inApp(hugeReply, { hasModel: true }),
  },
];

/** Each input gets new processes, so that the peak is its own. Their start is not timed. */
function inApp(feed: Feed, { hasModel = false } = {}): Trial['run'] {
  return (nodeOptions) => {
    const variables = { ...(!hasModel && NO_MODEL), NODE_OPTIONS: nodeOptions };
    const setUp = { store: 'SQLite', roles: ['web', 'worker'], variables, files: BASE } as const;
    return withRepository(setUp, async (deployment, directory) => {
      const { pull, ms, told } = await feed(deployment, deployment.github.addRepository(directory));
      const statuses = await Promise.all(deployment.processes.map((app) => app.stop('SIGTERM')));
      const isFound = findingsOn(pull).some(({ rule }) => rule === FAULTY_RULE);
      const wentOn = isFound && statuses.every((status) => status === 0);
      return { ms, told, wentOn, output: deployment.output };
    });
  };
}

/** Times the App from the webhooks of an act on GitHub until it is idle, or its worker has died. */
async function timed(deployment: Deployment, act: () => Promise<PullRequest>): Promise<Fed> {
  const { github, worker } = deployment;
  const [pull, events] = await prepared(github, act);
  const startedAt = performance.now();
  for (const event of events) await github.webhooks.deliver(event);
  await Promise.race([deployment.idle(), worker.exited]);
  return { pull, ms: performance.now() - startedAt, told: summariesOn(pull).join() };
}

function review(deployment: Deployment, repository: Repository, files: Files = {}): Promise<Fed> {
  return timed(deployment, () => repository.openPull({ head: { ...FAULTY, ...files } }));
}

function hugeWebhook(headers: Readonly<Record<string, string>>): Feed {
  return async (deployment, repository) => {
    const startedAt = performance.now();
    const told = await postGigabyte(`${deployment.web.url}/api/github/webhooks`, headers);
    const ms = performance.now() - startedAt;
    return { ...(await review(deployment, repository)), ms, told };
  };
}

/** Sends until there is an answer, and gives its status and text. */
function postGigabyte(url: string, headers: Readonly<Record<string, string>>): Promise<string> {
  const sending = request(url, {
    method: 'POST',
    headers: {
      'content-type': 'application/json',
      'x-github-delivery': 'huge',
      'x-github-event': 'ping',
      'x-hub-signature-256': 'sha256=0',
      ...headers,
    },
  });
  const body = Readable.from(range(1000).map(() => BLANKS));
  body.pipe(sending);
  return new Promise((resolve) => {
    sending.on('error', ({ message }) => resolve(message));
    sending.on('response', (response) => {
      body.unpipe(sending);
      resolve(text(response).then((answer) => `${response.statusCode ?? ''} ${answer}`));
    });
  });
}

function artifacts(zips: () => Uint8Array[]): Feed {
  return async (deployment, repository) => {
    const { pull } = await review(deployment, repository);
    return timed(deployment, async () => {
      const named = zips().map((zip, at) => [`sarif-${at}`, zip] as const);
      await repository.completeWorkflow(pull, Object.fromEntries(named));
      return pull;
    });
  };
}

/** A read of many files goes to the archive first. Its refusal is for the operator, since no file is lost. */
async function hugeArchive(deployment: Deployment, repository: Repository): Promise<Fed> {
  const tar = pack();
  tar.entry({ name: 'shop/huge.bin', size: 8000 * MEGABYTE });
  const header = z.instanceof(Buffer).parse(await new Promise((resolve) => tar.once('data', resolve)));
  // Gzip allows one member after another.
  const member = gzipSync(Buffer.alloc(10 * MEGABYTE));
  const content = Buffer.concat([gzipSync(header), ...range(800).map(() => member)]);
  deployment.github.faults.intercept(/\/tarball\//, () => ({ content }), Infinity);
  const files = numbered(100, (at) => [`Part${at}.cs`, `class Part${at} { }\n`]);
  return { ...(await review(deployment, repository, files)), told: deployment.output };
}

function hugeReply(deployment: Deployment, repository: Repository): Promise<Fed> {
  const body = JSON.stringify({ choices: [{ message: { content: ' '.repeat(200 * MEGABYTE) } }] });
  deployment.model.script = () => ({ status: 200, body });
  return review(deployment, repository);
}

function numbered<Value>(count: number, entryOf: (at: number) => [string, Value]): Record<string, Value> {
  return Object.fromEntries(range(count).map(entryOf));
}

function emptyLogZip(): Uint8Array {
  return zipSync({ 'a.sarif': Buffer.from('{"version":"2.1.0","runs":[]}') });
}

function zipOfBlanks(megabytes: number): Uint8Array {
  const pieces: Uint8Array[] = [];
  const zip = new Zip((error, piece) => {
    if (error) throw error;
    pieces.push(piece);
  });
  const log = new ZipDeflate('a.sarif', { level: 1 });
  zip.add(log);
  for (const at of range(megabytes)) log.push(BLANKS, at === megabytes - 1);
  zip.end();
  return Buffer.concat(pieces);
}
