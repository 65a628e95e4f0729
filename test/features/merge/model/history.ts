import type { Trigger } from '../../../../src/core/types.ts';
import { passAll, report } from './ci.ts';
import { moveNamed, play, wait } from './moves.ts';
import { ciState } from './oracle/checks.ts';
import { owed, permits, rightsNeeded } from './oracle/consent.ts';
import { runTogether } from './runs.ts';
import { chance, count, openStage, type Property, PULL, type Stage } from './stage.ts';
import { sayMerge } from './talk.ts';
import { TEST_MERGE_MINUTES } from './world.ts';

export type Outcome = Pick<Stage, 'story' | 'violations' | 'tally'>;

const SWEEP: Trigger = { kind: 'sweep', all: false };

function demand(stage: Stage, holds: boolean, property: Property, detail: string): void {
  if (!holds) stage.violations.push({ property, detail });
}

function replies({ github }: Stage): { answers: string; state: string }[] {
  const own = github
    .pull(PULL)
    .allComments.filter(({ author, editors }) => [author, ...editors].every((login) => login === github.bot));
  return own.flatMap(
    ({ body }) =>
      /upkeep:v1 (\{"answers".*\})/
        .exec(body)
        ?.slice(1)
        .map((json) => JSON.parse(json)) ?? [],
  );
}

/** Any event so far may arrive now, again or never. */
async function wakeBot(stage: Stage, events: Trigger[]): Promise<void> {
  events.push(...stage.github.takeEvents().map((event): Trigger => ({ kind: 'event', ...event })));
  function pickTrigger(): Trigger {
    return chance(stage, 20) ? SWEEP : stage.random.pick(chance(stage, 70) ? events.slice(-3) : events);
  }
  await runTogether(stage, chance(stage, 25) ? [pickTrigger(), pickTrigger()] : [pickTrigger()], false);
}

/** What GitHub would still merge for us needs consent too, once the bot has had a look. */
async function sweepCalmly(stage: Stage): Promise<void> {
  await runTogether(stage, [SWEEP], true);
  const { state, autoMerge } = stage.github.pull(PULL);
  demand(stage, state !== 'queued' || permits(stage.ledger, 'stay queued').length > 0, 'consent', 'left in the queue');
  demand(stage, !autoMerge || permits(stage.ledger, 'arm').length > 0, 'consent', 'auto-merge left armed');
}

async function calmDown(stage: Stage): Promise<void> {
  const { github, ledger } = stage;
  if (chance(stage, stage.theme.passes ?? (ciState(ledger, false) === 'red' ? 50 : 90))) play(stage, passAll);
  if (ledger.policy.slowTestMerge) {
    await sweepCalmly(stage);
    play(stage, wait(TEST_MERGE_MINUTES * 60_000));
  }
  if (chance(stage, 70)) play(stage, wait(3 * 3_600_000));
  const debts = owed(ledger);
  await sweepCalmly(stage);
  const { state, comments } = github.pull(PULL);
  if (debts.length > 0) count(stage, 'commands owed');
  demand(stage, debts.length === 0 || state !== 'open', 'progress', `step ${debts[0]?.step} was not carried out`);
  const answered = replies(stage).map(({ answers }) => answers);
  demand(stage, new Set(answered).size === answered.length, 'replies', 'a duplicate reply');
  const wasCommanded = debts.some(({ means }) => means === 'merge');
  demand(stage, !wasCommanded || comments.length > 0, 'replies', 'a command without a reply');
  if (!chance(stage, 12)) return;
  // A second look settles what the first one's merge made stale, and a third must find nothing left to say.
  await sweepCalmly(stage);
  const isPromising = replies(stage).some((reply) => ['waiting', 'queued'].includes(reply.state));
  demand(stage, github.pull(PULL).state !== 'merged' || !isPromising, 'replies', 'a reply still waits after the merge');
  github.takeBotActions();
  await sweepCalmly(stage);
  const [deed] = github.takeBotActions();
  demand(stage, deed === undefined, 'replies', `a sweep of unchanged state ${deed?.text}`);
}

/** Plays the history that this seed stands for. `teamwork` switches on every key that widens who may merge. */
export async function playHistory(seed: number, teamwork: boolean = false): Promise<Outcome> {
  const stage = await openStage(seed, teamwork);
  const { github, random } = stage;
  try {
    const events: Trigger[] = [];
    if (chance(stage, stage.theme.status ?? 85)) play(stage, report(random.pick(['success', 'pending'] as const)));
    const { plots, moves } = stage.theme;
    for (const name of plots ? random.pick(plots) : []) {
      play(stage, moveNamed(name));
      if (chance(stage, 20)) await wakeBot(stage, events);
    }
    const steps = plots ? 0 : 2 + random.below(moves ? 4 : 7);
    const commandAt = random.below(Math.min(steps, 3) || 1);
    for (let step = 0; step < steps && github.pull(PULL).state !== 'merged'; step++) {
      play(stage, step === commandAt && chance(stage, stage.theme.command ?? 95) ? sayMerge : undefined);
      if (step >= commandAt && chance(stage, stage.theme.mishaps ? 60 : 35)) await wakeBot(stage, events);
    }
    await calmDown(stage);
    play(stage, moveNamed('settle'));
    if (github.pull(PULL).state === 'merged')
      for (const right of rightsNeeded(stage.ledger, stage.mandates)) count(stage, right);
    if (stage.ledger.policy.nested && stage.ledger.traits.has('seed')) count(stage, 'nested changes');
    if (stage.violations.length > 0) stage.story.push(...github.pull(PULL).comments);
    return { story: stage.story, violations: stage.violations, tally: stage.tally };
  } finally {
    await github.close();
  }
}
