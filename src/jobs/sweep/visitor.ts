import type { Batches } from '../../github/batches.ts';
import { OutOfBudget } from '../../github/budget.ts';
import type { RawPull } from '../../github/pull-schema.ts';
import { pullBatches } from '../../github/read-pull.ts';
import { memo } from '../../memo.ts';
import type { Facts } from '../../rules/facts.ts';
import { needsFreshLook } from '../../rules/merge/index.ts';
import { isInShard, type Shard } from '../../shard.ts';
import { answerCommands } from '../answer-commands.ts';
import { observeMany } from '../observe.ts';
import { attempt, emptyReport, type Pass } from '../pass.ts';
import type { Session } from '../session.ts';
import { doRoutine, lookAfresh } from '../tend-pull.ts';
import { prepareTriage } from '../triage.ts';
import type { PullReport } from '../types.ts';
import type { Allowances } from './allowance.ts';

/** Several pages are observed together, since their files take the same few rounds of requests as one page's. */
export const LARGEST_GROUP = 500;
const SMALLEST_GROUP = 10;
/** Writes are slow. After this long, what is left of a group is read again rather than acted on. */
const FRESH_FOR_MS = 5 * 60_000;
const BASES_KEPT = 4;
const UNCHANGED_EXPLAINED = 100;
const CHANGED_EXPLAINED = 300;

/** Takes a sweep's pull requests through the pipeline in groups, each pull request once. */
export class Visitor {
  readonly #session: Session;
  readonly #allowances: Allowances;
  readonly #shard: Shard;
  readonly #batches: Batches<number, RawPull>;
  readonly #record: (report: PullReport) => void;
  readonly #reports: Map<number, PullReport> = new Map();
  readonly #answered: Set<number> = new Set();
  readonly #done: Set<number> = new Set();
  /** The latest commit of each base branch, the most recently used last. */
  readonly #bases: Map<string, string> = new Map();
  #explained: number = 0;
  /** How many could be finished before writes or their freshness ran out, going by the last group. */
  #pace: number = LARGEST_GROUP;

  constructor(session: Session, allowances: Allowances, shard: Shard, record: (report: PullReport) => void) {
    this.#session = session;
    this.#allowances = allowances;
    this.#shard = shard;
    this.#record = record;
    this.#batches = pullBatches(session.client, session.config.sweep.pageSize);
  }

  /** Answers the commands on these, whatever it costs. Their labels follow as far as the allowance goes. */
  async answer(numbers: readonly number[]): Promise<void> {
    const wanted = this.#pending(numbers).filter((number) => !this.#answered.has(number));
    while (wanted.length > 0 && !this.#allowances.isOutOfTime) {
      const group = wanted.splice(0, this.#groupSize);
      const readAt = this.#session.client.githubTime;
      const page = await this.#answerAll(await this.#allowances.unlimited(() => this.#observe(group)));
      try {
        await this.#allowances.within(0.5, () => this.#finishAll(page, readAt));
      } catch (error) {
        if (!(error instanceof OutOfBudget)) throw error;
      }
    }
  }

  /** Throws `OutOfBudget` when the allowance ends. Given the same list again, it carries on. */
  async visit(numbers: readonly number[]): Promise<void> {
    for (let left = this.#pending(numbers); left.length > 0; left = this.#pending(left)) {
      const page = await this.#observe(left.slice(0, this.#groupSize));
      const readAt = this.#session.client.githubTime;
      const doneBefore = this.#done.size;
      try {
        await this.#finishAll(await this.#answerAll(page), readAt);
      } finally {
        const finished = this.#done.size - doneBefore;
        this.#pace = finished < page.length ? Math.max(finished, this.#session.config.sweep.pageSize) : this.#pace * 2;
        this.#pace = Math.min(this.#pace, LARGEST_GROUP);
      }
    }
  }

  get #groupSize(): number {
    return Math.max(SMALLEST_GROUP, Math.min(this.#pace, this.#allowances.pullsAffordable));
  }

  #pending(numbers: readonly number[]): number[] {
    return [...new Set(numbers)].filter((number) => isInShard(number, this.#shard) && !this.#done.has(number));
  }

  #reportOf(number: number): PullReport {
    return memo(this.#reports, number, () => {
      const report = emptyReport(number);
      this.#record(report);
      return report;
    });
  }

  #fail(number: number, error: Error): void {
    this.#reportOf(number).errors.push(error.message);
    this.#done.add(number);
  }

  async #observe(numbers: readonly number[]): Promise<Facts[]> {
    this.#dropOldTrees();
    const raws: RawPull[] = [];
    for (const [number, raw] of await this.#batches.read(numbers)) {
      if (raw instanceof Error) this.#fail(number, raw);
      else raws.push(raw);
    }
    const page: Facts[] = [];
    for (const [number, facts] of await observeMany(this.#session, raws)) {
      if (facts instanceof Error) this.#fail(number, facts);
      else page.push(facts);
    }
    for (const facts of page) this.#noteBase(facts);
    return page;
  }

  /** Returns the facts to go on with: newer ones where there was a command. */
  async #answerAll(page: readonly Facts[]): Promise<Facts[]> {
    const session = this.#session;
    const latest: Facts[] = [];
    for (const listed of page) {
      const { number } = listed.pull;
      if (this.#answered.has(number) || !needsFreshLook(listed)) {
        latest.push(listed);
        continue;
      }
      if (this.#allowances.isOutOfTime) throw new OutOfBudget('time', 'The time limit is reached.');
      const report = this.#reportOf(number);
      await attempt(report, () =>
        this.#allowances.unlimited(async () => {
          const facts = await lookAfresh(session, number);
          latest.push(facts);
          this.#noteBase(facts);
          await answerCommands({ session, facts, report, wrongBase: false });
        }),
      );
      this.#answered.add(number);
      if (latest.at(-1)?.pull.number !== number) this.#done.add(number);
      // Each merge moves the base, and each base holds its own copy of the maintainer list.
      this.#dropOldTrees();
    }
    return latest;
  }

  async #finishAll(page: readonly Facts[], readAt: number): Promise<void> {
    const session = this.#session;
    const open = page.filter(({ pull }) => pull.state === 'open' && !this.#reports.get(pull.number)?.outcome);
    // Should this fail, each pull request asks for itself, and reports its own failure.
    await attempt({ errors: [] }, () => prepareTriage(session, open));
    for (const facts of page) {
      const { number } = facts.pull;
      const pass: Pass = { session, facts, report: this.#reportOf(number), wrongBase: false };
      // Nothing is waiting here, but the checklist explains the pull request, and an unreadable team is reported.
      if (!this.#answered.has(number)) await attempt(pass.report, () => answerCommands(pass));
      await doRoutine(pass);
      this.#done.add(number);
      this.#slim(pass.report);
      if (session.client.githubTime - readAt > FRESH_FOR_MS) return;
    }
  }

  #slim(report: PullReport): void {
    const room = report.changes.length > 0 ? CHANGED_EXPLAINED : UNCHANGED_EXPLAINED;
    if (this.#explained < room) this.#explained++;
    else report.decisions = [];
  }

  #noteBase({ pull: { base } }: Facts): void {
    this.#bases.delete(base.branch);
    if (base.commit) this.#bases.set(base.branch, base.commit);
  }

  #dropOldTrees(): void {
    const { trees, repository } = this.#session;
    const kept = [repository.defaultBranch.commit, ...[...this.#bases.values()].slice(-BASES_KEPT)];
    for (const commit of trees.keys()) if (!kept.includes(commit)) trees.delete(commit);
  }
}
