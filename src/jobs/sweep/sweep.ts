import { setFlagsFromString } from 'node:v8';
import { attempt } from '../../core/pass.ts';
import type { Session } from '../../core/session.ts';
import type { RunReport } from '../../core/types.ts';
import { rememberAllLabels, tendIssues } from '../../features/triage/index.ts';
import { OutOfBudget } from '../../github/client/budget.ts';
import { LISTED_AT_ONCE } from '../../github/lists/list-pulls.ts';
import { latestClosed } from '../../github/lists/list-talk.ts';
import { readPart } from '../../github/repository/repository.ts';
import type { Survey } from '../../github/repository/survey.ts';
import { isInShard, WHOLE } from '../../support/shard.ts';
import { Allowances } from './allowance.ts';
import { listRecent, listRotation, ownWrites, type Recent, wasChangedByOthers } from './choose.ts';
import { closedWithLooseEnds, findCommands } from './find-commands.ts';
import { turnAt } from './turn.ts';
import { LARGEST_GROUP, Visitor } from './visitor.ts';

interface Sweep {
  session: Session;
  survey: Survey | undefined;
  all: boolean;
  report: RunReport;
  allowances: Allowances;
  visitor: Visitor;
  startedAt: number;
}

interface Stage {
  /** Of what is left when its turn comes. */
  share: number;
  /** Called again after running out, it carries on. */
  work(): Promise<void>;
}

/** How many the rotation takes, over all shards. */
function countDue({ session, all }: Sweep): number {
  return all ? Infinity : session.config.sweep.rotation * (session.options.shard ?? WHOLE).count;
}

/** A group's commands are answered before anything else is written, so a single group needs no search for them. */
function fitsOneGroup(sweep: Sweep): boolean {
  const total = sweep.survey?.open.totalCount ?? Infinity;
  const isAffordable = sweep.allowances.pullsAffordable >= 2 * Math.max(total, LISTED_AT_ONCE);
  return total <= Math.min(LARGEST_GROUP, countDue(sweep)) && isAffordable;
}

async function answerWaitingCommands(sweep: Sweep): Promise<void> {
  const { session, survey, visitor, report } = sweep;
  if (!session.config.merge.enabled) return;
  // The later stages answer every command they come across, so a failure here costs only time.
  await attempt(report, async () => {
    if (!fitsOneGroup(sweep)) for await (const numbers of findCommands(session)) await visitor.answer(numbers);
  });
  await attempt(report, async () => {
    await visitor.answer(
      closedWithLooseEnds(session, survey?.closed ?? (await readPart(session.client, latestClosed))),
    );
  });
}

/** GitHub limits writes by the hour but tells nobody the count, so what earlier runs wrote is read off the timelines. */
function countEarlierWrites({ session, startedAt }: Sweep, { pulls }: Recent): void {
  const { client, repository, options } = session;
  const own = pulls.filter(({ number }) => isInShard(number, options.shard ?? WHOLE));
  client.budget.recordWrites(
    own.flatMap((pull) => ownWrites(pull, repository.botLogin)).filter((at) => at <= startedAt),
  );
}

/** With memory to spare, V8 lets the heap grow to four times what is in use, and each group leaves much behind. */
function collectGarbageSooner(): void {
  setFlagsFromString('--heap-growing-percent=30');
}

function stagesOf(sweep: Sweep, recent: Recent): Stage[] {
  const { session, survey, all, report, visitor } = sweep;
  const { shard = WHOLE } = session.options;
  const turn = turnAt(sweep.startedAt);
  const count = countDue(sweep);
  const changed = recent.pulls
    .filter((pull) => wasChangedByOthers(pull, session.repository.botLogin))
    .map(({ number }) => number);
  const isAllDue = count >= recent.total;
  let rotation: number[] | undefined;
  async function inTurn(): Promise<number[]> {
    rotation ??= await listRotation(session, recent, count, turn, survey?.numbers);
    return rotation;
  }
  async function visitChanged(): Promise<void> {
    // Where everything is due anyway, one list makes fuller groups than two.
    await visitor.visit(isAllDue ? [...changed, ...(await inTurn())] : changed);
  }
  async function visitIssues(): Promise<void> {
    if (survey?.openIssues === 0) return;
    const done = new Set(report.issues.map(({ number }) => number));
    const includes = (number: number): boolean => isInShard(number, shard) && !done.has(number);
    await attempt(report, async () => {
      for await (const issue of tendIssues(session, { all, includes, turn })) {
        report.issues.push(issue);
        for (const number of (await session.options.giveWay?.()) ?? []) done.add(number);
      }
    });
  }
  return [
    { share: isAllDue && survey?.openIssues === 0 ? 1 : 1 / 2, work: visitChanged },
    { share: 1 / 3, work: visitIssues },
    { share: 1, work: async () => visitor.visit(await inTurn()) },
  ];
}

async function shortfallOf({ allowances }: Sweep, share: number, stage: Stage): Promise<OutOfBudget | undefined> {
  try {
    await allowances.within(share, stage.work);
    return undefined;
  } catch (error) {
    if (error instanceof OutOfBudget) return error;
    throw error;
  }
}

/** Every stage has its share first. Those that ran out then get what the others left, and may wait for more writes. */
async function runStages(sweep: Sweep, stages: Stage[]): Promise<void> {
  const unfinished: { stage: Stage; shortfall: OutOfBudget | undefined }[] = [];
  for (const stage of stages) unfinished.push({ stage, shortfall: await shortfallOf(sweep, stage.share, stage) });
  for (let { stage, shortfall } of unfinished) {
    while (shortfall) {
      if (shortfall.lacking === 'writes' && !(await sweep.allowances.awaitWrites())) throw shortfall;
      shortfall = await shortfallOf(sweep, 1, stage);
      if (shortfall && shortfall.lacking !== 'writes') throw shortfall;
    }
  }
}

/** Waiting commands, then what changed, then issues, then a turn of the rotation. Throws when it has to stop early. */
export async function runSweep(
  session: Session,
  survey: Survey | undefined,
  all: boolean,
  report: RunReport,
): Promise<void> {
  const { client, config, options } = session;
  const { shard = WHOLE } = options;
  client.writers = shard.count;
  const allowances = new Allowances(session, shard, all ? config.sweep.fullMinutes : config.sweep.minutes);
  const visitor = new Visitor(session, allowances, shard, (pull) => report.pulls.push(pull));
  const sweep: Sweep = { session, survey, all, report, allowances, visitor, startedAt: client.githubTime };
  if (survey?.labels) rememberAllLabels(session, survey.labels);
  await answerWaitingCommands(sweep);
  const recent = await allowances.within(1, () => listRecent(session, survey?.open));
  countEarlierWrites(sweep, recent);
  if (recent.total > LARGEST_GROUP) collectGarbageSooner();
  await runStages(sweep, stagesOf(sweep, recent));
}
