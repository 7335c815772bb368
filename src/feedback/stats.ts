import { sumOf } from '../core/collections.js';
import { remembered } from '../core/lazy.js';
import { ACCEPTED, outcomeOf, type Cost, type FindingRecord, type PullRecord } from './record.js';
import type { RepositoryHistory } from './repository-feedback.js';
import { proposalsFrom, type Proposal } from './verdicts.js';

/** Where the tokens of a pull request go on which the model found nothing. */
const NO_FINDING = '(no AI finding)';

const ZERO = {
  findings: 0,
  thumbsUp: 0,
  thumbsDown: 0,
  applied: 0,
  fixed: 0,
  changed: 0,
  dismissed: 0,
  ignored: 0,
  undecided: 0,
  promptTokens: 0,
  completionTokens: 0,
  modelCalls: 0,
};

type Counts = typeof ZERO;

export interface StatsRow extends Readonly<Counts> {
  readonly name: string;
  /** The share of thumbs that are up. Null when there are none. */
  readonly helpfulness: number | null;
  /** The share of decided findings that were acted on. Null when none is decided. */
  readonly acceptance: number | null;
}

export interface Stats {
  readonly pullRequests: number;
  /** Heads that were reviewed. */
  readonly reviews: number;
  readonly total: StatsRow;
  readonly byRepository: readonly StatsRow[];
  readonly byRule: readonly StatsRow[];
  readonly byModel: readonly StatsRow[];
  readonly byPromptVersion: readonly StatsRow[];
  readonly proposals: readonly (Proposal & { readonly repository: string })[];
}

class Tally {
  private readonly counts = new Map<string, Counts>();

  of(name: string): Counts {
    return remembered(this.counts, name, () => ({ ...ZERO }));
  }

  /** Most findings first. */
  get rows(): StatsRow[] {
    return [...this.counts]
      .map(([name, counts]) => rowOf(name, counts))
      .sort(
        (first, second) => second.findings - first.findings || first.name.localeCompare(second.name, 'en'),
      );
  }
}

type Tallies = Readonly<Record<'repository' | 'rule' | 'model' | 'promptVersion', Tally>>;

export async function statsOf(histories: AsyncIterable<RepositoryHistory>): Promise<Stats> {
  const by = { repository: new Tally(), rule: new Tally(), model: new Tally(), promptVersion: new Tally() };
  const total = { ...ZERO };
  const proposals: Stats['proposals'][number][] = [];
  let [pullRequests, reviews] = [0, 0];
  for await (const { repository, pulls, verdicts } of histories) {
    const wholes = [total, by.repository.of(repository)];
    for (const pull of pulls) {
      countFindings(pull, wholes, by);
      countCosts(pull, wholes, by);
    }
    pullRequests += pulls.length;
    reviews += sumOf(pulls, ({ reviewedHeads }) => reviewedHeads.length);
    proposals.push(...proposalsFrom(verdicts).map((proposal) => ({ repository, ...proposal })));
  }
  return {
    pullRequests,
    reviews,
    total: rowOf('Total', total),
    byRepository: by.repository.rows,
    byRule: by.rule.rows,
    byModel: by.model.rows,
    byPromptVersion: by.promptVersion.rows,
    proposals: proposals.sort((first, second) => second.dismissed - first.dismissed),
  };
}

function countFindings({ findings, isMerged }: PullRecord, wholes: readonly Counts[], by: Tallies): void {
  for (const finding of findings) {
    const { source, origin } = finding;
    const ofModel =
      source === 'model' && origin
        ? [by.model.of(origin.name), by.promptVersion.of(origin.version ?? '')]
        : [];
    for (const counts of [...wholes, by.rule.of(ruleNameOf(finding)), ...ofModel]) {
      counts.findings++;
      counts.thumbsUp += finding.thumbsUp;
      counts.thumbsDown += finding.thumbsDown;
      counts[outcomeOf(finding, isMerged)]++;
    }
  }
}

/** Rules cost nothing, so by rule a pull request's tokens are shared evenly among the model's findings on it. */
function countCosts({ findings, costs }: PullRecord, wholes: readonly Counts[], by: Tallies): void {
  const rules = findings.filter(({ source }) => source === 'model').map(ruleNameOf);
  const payers = rules.length > 0 ? rules : [NO_FINDING];
  for (const cost of costs) {
    for (const counts of [...wholes, by.model.of(cost.model), by.promptVersion.of(cost.promptVersion)])
      charge(counts, cost, 1);
    for (const rule of payers) charge(by.rule.of(rule), cost, 1 / payers.length);
  }
}

function charge(counts: Counts, cost: Cost, share: number): void {
  counts.promptTokens += share * cost.promptTokens;
  counts.completionTokens += share * cost.completionTokens;
  counts.modelCalls += share * cost.modelCalls;
}

function ruleNameOf({ source, rule }: FindingRecord): string {
  return `${rule}${{ rule: '', model: ' (AI)', sarif: ' (analyzer)' }[source]}`;
}

function rowOf(name: string, counts: Counts): StatsRow {
  const accepted = sumOf(ACCEPTED, (outcome) => counts[outcome]);
  return {
    name,
    ...counts,
    promptTokens: Math.round(counts.promptTokens),
    completionTokens: Math.round(counts.completionTokens),
    modelCalls: Math.round(counts.modelCalls),
    helpfulness: shareOf(counts.thumbsUp, counts.thumbsDown),
    acceptance: shareOf(accepted, counts.dismissed + counts.ignored),
  };
}

function shareOf(part: number, rest: number): number | null {
  return part + rest === 0 ? null : part / (part + rest);
}
