import { z } from 'zod';
import type { Cache } from '../../core/cache.js';
import { chunk } from '../../core/collections.js';
import type { Finding } from '../../finding/finding.js';
import { isRefusal, orRefusal, unlessMissing } from '../errors.js';
import { isGated } from '../gate.js';
import type { Session } from '../session.js';
import { annotationsOf, notYetOn } from './annotations.js';
import type { Verdict } from './verdict.js';

const NAME = 'ai-reviewer';
const ANNOTATIONS_PER_REQUEST = 50;
const NOT_REVIEWED = 'Not reviewed';
const GATE_STAYS_SHUT =
  'Since `failOn` is set, this check fails until a review goes through. Re-run it to try again.';

const runSchema = z.object({
  id: z.coerce.number(),
  name: z.string(),
  status: z.string(),
  conclusion: z.string().nullish(),
  app: z.object({ slug: z.string().optional() }).nullish(),
  output: z.object({ annotations_count: z.number().optional() }).nullish(),
});

type Run = z.output<typeof runSchema>;

/** The head's one check run. Where GitHub refuses it, the review goes on without, and `refusal` says why. */
export class CheckRun {
  refusal: string | undefined;
  private known: Promise<Run | undefined> | undefined;

  /** @param cache Remembers the run in progress, for the job that follows one which died. */
  constructor(
    private readonly session: Session,
    private readonly cache: Cache,
  ) {}

  /** GitHub never takes a completed run back to "in progress": it keeps its verdict until the next one. */
  start(): Promise<void> {
    return this.unlessRefused(async (run) => {
      if (run?.status === 'completed') return;
      const id = await this.save({ status: 'in_progress' });
      await this.cache.setMany([[this.cacheKey, `${id} ${this.session.pull.headSha}`]]);
    });
  }

  complete({ conclusion, title, summary }: Verdict, findings: readonly Finding[]): Promise<void> {
    return this.unlessRefused(async (run) => {
      const all = annotationsOf(findings);
      const missing = run?.output?.annotations_count ? await notYetOn(this.session, run.id, all) : all;
      const batches = chunk(missing, ANNOTATIONS_PER_REQUEST);
      for (const annotations of batches.slice(0, -1))
        await this.save({ output: { title, summary, annotations } });
      await this.save({
        status: 'completed',
        conclusion,
        output: { title, summary, annotations: batches.at(-1) },
      });
      await this.cache.setMany([[this.cacheKey, '']]);
    });
  }

  /**
   * For a review that went wrong. Branch protection passes a neutral run, so one that gates merging fails. A head
   * that an earlier review failed stays failed.
   */
  giveUp(cause: string): Promise<void> {
    return this.unlessRefused(async (run) => {
      const gates = await isGated(this.cache, this.session.pull);
      const conclusion = gates || run?.conclusion === 'failure' ? 'failure' : 'neutral';
      const summary = gates ? `${cause}\n\n${GATE_STAYS_SHUT}` : cause;
      await this.complete({ conclusion, title: NOT_REVIEWED, summary }, []);
    });
  }

  /** For a review that is not wanted: ends a run that is in progress, and starts none. */
  abandon(summary: string): Promise<void> {
    return this.unlessRefused(async (run) => {
      if (run && run.status !== 'completed')
        await this.complete({ conclusion: 'neutral', title: NOT_REVIEWED, summary }, []);
    });
  }

  private get cacheKey(): string {
    return `check-run:${this.session.pull.number}`;
  }

  private async unlessRefused(work: (run: Run | undefined) => Promise<void>): Promise<void> {
    if (this.refusal !== undefined) return;
    this.known ??= this.endRunOfEarlierHead().then(() => this.find());
    const result = await orRefusal(this.known.then(work));
    if (!isRefusal(result)) return;
    this.refusal = result.message;
    this.session.log.warn({ cause: result.message }, 'Going on without a check run');
  }

  private async save(fields: Readonly<Record<string, unknown>>): Promise<number> {
    const { api, pull } = this.session;
    const run = await this.known;
    if (run) {
      await api.write('PATCH', '/check-runs/{id}', { id: run.id, ...fields });
      return run.id;
    }
    const parameters = { name: NAME, head_sha: pull.headSha, ...fields };
    const id = await api.create('/check-runs', parameters, async () => (await this.find())?.id);
    this.known = Promise.resolve({ id, name: NAME, status: 'in_progress' });
    return id;
  }

  private async find(): Promise<Run | undefined> {
    const { api, pull, login } = this.session;
    const listed = await unlessMissing(
      api.get(
        '/commits/{sha}/check-runs',
        { sha: pull.headSha, check_name: NAME },
        z.object({ check_runs: z.array(runSchema) }),
      ),
    );
    return listed?.check_runs.find(
      ({ name, app }) => name === NAME && (!app?.slug || `${app.slug}[bot]` === login),
    );
  }

  private async endRunOfEarlierHead(): Promise<void> {
    const { api, pull, log } = this.session;
    const [remembered = ''] = await this.cache.getMany([this.cacheKey]);
    const [id, sha] = remembered.split(' ');
    if (!id || sha === pull.headSha) return;
    const output = { title: NOT_REVIEWED, summary: 'A newer commit was pushed.' };
    const result = await orRefusal(
      api.write('PATCH', '/check-runs/{id}', { id, status: 'completed', conclusion: 'neutral', output }),
    );
    if (isRefusal(result))
      log.warn({ cause: result.message }, 'The check run of an earlier head was not ended');
    await this.cache.setMany([[this.cacheKey, '']]);
  }
}
