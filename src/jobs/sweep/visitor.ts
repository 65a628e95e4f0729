import { observeMany, type Priority } from '../../core/observe/observe.ts';
import { attempt, emptyReport, type Pass } from '../../core/pass.ts';
import { useShelf } from '../../core/reading-allowance.ts';
import type { Session } from '../../core/session.ts';
import { NoRoom, Shelf } from '../../core/shelf.ts';
import type { PullReport } from '../../core/types.ts';
import type { Facts } from '../../facts/facts.ts';
import { prepareChecks, runChecks } from '../../features/checks/index.ts';
import { needsFreshLook, orRefuseAloud, refuseAloud } from '../../features/merge/index.ts';
import { prepareRebuilds, prepareTriage } from '../../features/triage/index.ts';
import type { Batches } from '../../github/client/batches.ts';
import { OutOfBudget } from '../../github/client/budget.ts';
import type { RawPull } from '../../github/pulls/pull-schema.ts';
import { pullBatches } from '../../github/pulls/read-pull.ts';
import { memo } from '../../support/memo.ts';
import { isInShard, type Shard } from '../../support/shard.ts';
import { CHECKS } from '../checks.ts';
import { NEEDS } from '../needs.ts';
import { checkAndAnswer, doRoutine, lookAfresh } from '../tend-pull.ts';
import type { Allowances } from './allowance.ts';
import { Backlog } from './backlog.ts';
import { hasWaitingCommand } from './find-commands.ts';

/** Several pages are observed together, since their files take the same few rounds of requests as one page's. */
export const LARGEST_GROUP = 500;
const SMALLEST_GROUP = 10;
/** Writes are slow. After this long, what is left of a group is checked for changes before it is acted on. */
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
  readonly #backlog: Backlog;
  readonly #record: (report: PullReport) => void;
  readonly #reports: Map<number, PullReport> = new Map();
  readonly #answered: Set<number> = new Set();
  readonly #done: Set<number> = new Set();
  /** Their files are too large to be held beside others'. */
  readonly #bulky: Set<number> = new Set();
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
    this.#backlog = new Backlog(session);
    this.#batches = pullBatches(session.client, session.config.sweep.pageSize);
  }

  /** Answers the commands on these, whatever it costs. Their labels follow as far as the allowance goes. */
  async answer(numbers: readonly number[]): Promise<void> {
    let wanted = this.#pending(numbers).filter((number) => !this.#answered.has(number));
    while (wanted.length > 0 && !this.#allowances.isOutOfTime) {
      const group = this.#nextGroup(wanted);
      const hadRoom = await this.#ifRoom(() => this.#answerGroup(group));
      wanted = this.#pending(wanted).filter((number) => !(hadRoom && group.includes(number)));
    }
  }

  /** Throws `OutOfBudget` when the allowance ends. Given the same list again, it carries on. */
  async visit(numbers: readonly number[]): Promise<void> {
    for (let left = this.#pending(numbers); left.length > 0; left = this.#pending(left)) {
      await this.#ifRoom(() => this.#visitGroup(left));
    }
  }

  async #answerGroup(group: readonly number[]): Promise<void> {
    const readAt = this.#session.client.githubTime;
    const page = await this.#allowances.unlimited(async () => {
      const listed = await this.#observe(group);
      await this.#checkFirst(listed);
      return this.#answerAll(listed);
    });
    try {
      await this.#allowances.within(0.5, () => this.#finishAll(page, readAt));
    } catch (error) {
      if (!(error instanceof OutOfBudget)) throw error;
    }
  }

  async #visitGroup(left: readonly number[]): Promise<void> {
    const waiting = await this.#backlog.take(left);
    const { page, readAt = this.#session.client.githubTime } =
      waiting.length > 0 ? { page: waiting } : await this.#observeCommandsFirst(this.#nextGroup(left));
    const doneBefore = this.#done.size;
    try {
      await this.#allowances.unlimited(() => this.#checkFirst(page.filter(hasWaitingCommand)));
      await this.#finishAll(await this.#answerAll(page), readAt);
    } finally {
      const finished = this.#done.size - doneBefore;
      this.#pace = finished < page.length ? Math.max(finished, this.#session.config.sweep.pageSize) : this.#pace * 2;
      this.#pace = Math.min(this.#pace, LARGEST_GROUP);
      // One that was begun may have been written to, and is read again.
      for (const facts of page) if (!this.#reports.has(facts.pull.number)) this.#backlog.keep(facts);
    }
  }

  /** False where the group was given up. One more of it is then known to be bulky. */
  async #ifRoom(work: () => Promise<void>): Promise<boolean> {
    try {
      await work();
      return true;
    } catch (error) {
      if (!(error instanceof NoRoom)) throw error;
      this.#backlog.clear();
      return false;
    }
  }

  /** The bulky ones come last, and one at a time. */
  #nextGroup(left: readonly number[]): number[] {
    const others = left.filter((number) => !this.#bulky.has(number));
    return others.length > 0 ? others.slice(0, this.#groupSize) : left.slice(0, 1);
  }

  get #groupSize(): number {
    const worthReading = this.#backlog.pays ? LARGEST_GROUP : this.#pace;
    return Math.max(SMALLEST_GROUP, Math.min(worthReading, this.#allowances.pullsAffordable));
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

  async #fail(number: number, error: Error): Promise<void> {
    this.#reportOf(number).errors.push(error.message);
    this.#done.add(number);
    await refuseAloud(this.#session, this.#reportOf(number), error);
  }

  /** No head, however costly to read, stands between a command and its answer. */
  async #observeCommandsFirst(numbers: readonly number[]): Promise<{ page: Facts[]; readAt?: number }> {
    const { client, config, repository } = this.#session;
    const latest = new Map<number, Facts>();
    let readAt: number | undefined;
    const listed = await this.#observe(numbers, {
      includes: (pull) =>
        !this.#answered.has(pull.number) && hasWaitingCommand({ pull, config, botLogin: repository.botLogin }),
      serve: async (urgent) => {
        readAt = client.githubTime;
        await this.#allowances.unlimited(async () => {
          await prepareRebuilds(this.#session, urgent);
          await this.#checkFirst(urgent);
        });
        for (const facts of await this.#answerAll(urgent)) latest.set(facts.pull.number, facts);
      },
    });
    const left = listed.filter(({ pull }) => !this.#done.has(pull.number));
    return { page: left.map((facts) => latest.get(facts.pull.number) ?? facts), readAt };
  }

  async #observe(numbers: readonly number[], first?: Priority): Promise<Facts[]> {
    this.#dropOldTrees();
    useShelf(this.#session, numbers.length > 1 ? new Shelf(this.#bulky) : undefined);
    const askedAt = this.#session.client.githubTime;
    const raws: RawPull[] = [];
    const { config, people } = this.#session;
    const teams = [config.teams.committers, config.teams.maintainers].filter((slug) => slug !== null);
    this.#batches.carry(config.merge.enabled ? people.teamsRider(teams) : undefined);
    for (const [number, raw] of await this.#batches.read(numbers)) {
      if (raw instanceof Error) await this.#fail(number, raw);
      else raws.push(raw);
    }
    this.#backlog.startGroup(raws, askedAt);
    const page: Facts[] = [];
    for (const [number, facts] of await observeMany(this.#session, NEEDS, raws, first)) {
      if (facts instanceof Error) await this.#fail(number, facts);
      else page.push(facts);
    }
    for (const facts of page) this.#noteBase(facts);
    await prepareRebuilds(this.#session, page);
    return page;
  }

  #passOf(facts: Facts): Pass {
    return { session: this.#session, facts, report: this.#reportOf(facts.pull.number), wrongBase: false };
  }

  /** A merge may be waiting for our own checks. */
  async #checkFirst(listed: readonly Facts[]): Promise<void> {
    const tended = await this.#session.options.giveWay?.();
    const page = listed.filter(({ pull }) => !tended?.has(pull.number));
    await prepareChecks(this.#session, page, CHECKS);
    for (const facts of page)
      await attempt(this.#reportOf(facts.pull.number), () => runChecks(this.#passOf(facts), CHECKS));
  }

  async #answerAll(page: readonly Facts[]): Promise<Facts[]> {
    const latest: (Facts | undefined)[] = [];
    for (const listed of page) {
      await this.#session.options.giveWay?.();
      latest.push(await this.#answerIfDue(listed));
    }
    return latest.filter((facts) => facts !== undefined);
  }

  /** Returns the facts to go on with: newer ones where there was a command, and none if they could not be read. */
  async #answerIfDue(listed: Facts): Promise<Facts | undefined> {
    const { number } = listed.pull;
    if (this.#answered.has(number) || !needsFreshLook(listed)) return listed;
    if (this.#allowances.isOutOfTime) throw new OutOfBudget('time', 'The time limit is reached.');
    let fresh: Facts | undefined;
    await attempt(this.#reportOf(number), () =>
      this.#allowances.unlimited(async () => {
        fresh = await orRefuseAloud(this.#session, this.#reportOf(number), () => lookAfresh(this.#session, number));
        this.#noteBase(fresh);
        await checkAndAnswer(this.#passOf(fresh));
      }),
    );
    this.#answered.add(number);
    if (!fresh) this.#done.add(number);
    return fresh;
  }

  async #finishAll(page: readonly Facts[], readAt: number): Promise<void> {
    const session = this.#session;
    const open = page.filter(({ pull }) => pull.state === 'open' && !this.#reports.get(pull.number)?.outcome);
    await prepareChecks(session, open, CHECKS);
    // Should this fail, each pull request asks for itself, and reports its own failure.
    await attempt({ errors: [] }, () => prepareTriage(session, open));
    for (const facts of page) {
      const report = this.#reportOf(facts.pull.number);
      const tended = await session.options.giveWay?.();
      if (!tended?.has(report.number)) await attempt(report, () => this.#finish(facts));
      this.#done.add(report.number);
      this.#slim(report);
      if (session.client.githubTime - readAt > FRESH_FOR_MS) return;
    }
  }

  async #finish(listed: Facts): Promise<void> {
    // The result of the checks can make a command due.
    await runChecks(this.#passOf(listed), CHECKS);
    const facts = await this.#answerIfDue(listed);
    if (!facts) return;
    const pass = this.#passOf(facts);
    // Where nothing was due, the checklist still explains the pull request, and an unreadable team is reported.
    await (this.#answered.has(facts.pull.number) ? runChecks(pass, CHECKS) : checkAndAnswer(pass));
    await doRoutine(pass);
  }

  #slim(report: PullReport): void {
    const room = report.changes.length > 0 ? CHANGED_EXPLAINED : UNCHANGED_EXPLAINED;
    if (this.#explained < room) this.#explained++;
    else report.decisions = [];
  }

  /** Each merge moves the base, and each of its commits holds a copy of the maintainer list. */
  #noteBase({ pull: { base } }: Facts): void {
    const before = this.#bases.get(base.branch);
    const { trees, repository } = this.#session;
    if (before && before !== base.commit && before !== repository.defaultBranch.commit) trees.delete(before);
    this.#bases.delete(base.branch);
    if (base.commit) this.#bases.set(base.branch, base.commit);
  }

  /** Frees the heads of the last group, and all but the bases used last. */
  #dropOldTrees(): void {
    const { trees, repository } = this.#session;
    const kept = [repository.defaultBranch.commit, ...[...this.#bases.values()].slice(-BASES_KEPT)];
    for (const commit of trees.keys()) if (!kept.includes(commit)) trees.delete(commit);
  }
}
