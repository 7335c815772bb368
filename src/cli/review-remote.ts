import { InputError } from '../core/errors.js';
import { countOf } from '../core/words.js';
import { emptyReport } from '../review/report.js';
import { configOverride, usable } from './choose-config.js';
import { chooseModel } from './choose-model.js';
import type { ReviewOptions } from './options.js';
import { printReport } from './print-report.js';
import { parsePullRequestName, reviewWithToken } from './pull-request.js';
import { readNamedSarifFiles } from './sarif-files.js';
import { terminalServices } from './services.js';
import { say } from './terminal.js';

export async function reviewRemote(pullRequest: string, options: ReviewOptions): Promise<void> {
  const name = parsePullRequestName(pullRequest);
  const override = await configOverride(options);
  const { model, prompts } = await chooseModel(options);
  const services = { ...(await terminalServices()), model, sarif: await readNamedSarifFiles(options.sarif) };
  const outcome = await reviewWithToken(name, { post: options.post ?? false, override }, services);
  if (outcome.status === 'declined')
    return printReport(emptyReport([{ level: 'info', message: outcome.reason }]), options, prompts);
  const { report, config, publication } = outcome;
  usable(config);
  await printReport(report, options, prompts, publication?.open);
  if (!publication) return;
  for (const refusal of publication.refusals) say(refusal);
  if (!publication.isSummaryPosted) throw new InputError('The review could not be posted.');
  say(`Posted ${countOf(publication.newComments, 'new comment')}; the summary is up to date.`);
}
