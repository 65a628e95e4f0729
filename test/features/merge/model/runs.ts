import type { Trigger } from '../../../../src/core/types.ts';
import { GitHubError } from '../../../../src/github/client/errors.ts';
import { runBot } from '../../../../src/jobs/run.ts';
import { type Answer, badGateway, rateLimited, type SeenRequest } from '../../../../src/simulator/github/index.ts';
import { watchLanding } from './landing.ts';
import { interfere, readClock } from './moves.ts';
import { ciState } from './oracle/checks.ts';
import { permits, takeStock } from './oracle/consent.ts';
import type { Mandate } from './oracle/tree.ts';
import { chance, count, PULL, type Stage } from './stage.ts';
import { REPOSITORY } from './world.ts';

// The real bot, over HTTP, with something going wrong on the way.

const MOST_TRIES = 5;
const DEAD: Answer = { status: 401, body: { message: 'The runner is gone' } };

interface Mishap {
  kind: '502' | 'rate limit' | 'crash' | 'interference';
  /** It strikes the nth write, or the nth request of any kind. */
  onWrite: boolean;
  nth: number;
  after: boolean;
}

interface Run {
  mishap: Mishap | undefined;
  seen: number;
  isDead: boolean;
  firstStep: number;
  /** What was allowed, and for which head, at any moment of this run: a bot cannot know more than it can read. */
  allowed: Map<string, Mandate[]>;
}

function pickMishap(stage: Stage): Mishap | undefined {
  const { random, theme } = stage;
  if (theme.mishaps) return { kind: random.pick(theme.mishaps), onWrite: true, nth: 0, after: chance(stage, 40) };
  if (chance(stage, 40)) return undefined;
  const onWrite = chance(stage, 75);
  const kind = random.pick(['502', 'rate limit', 'crash', 'crash', 'interference'] as const);
  return {
    kind,
    onWrite,
    nth: random.pick(onWrite ? [0, 0, 0, 1, 1, 2, 3] : [0, 1, 2, 3, 4, 5, 6, 7]),
    after: chance(stage, 50),
  };
}

function noteAllowed(stage: Stage, runs: Iterable<Run>): void {
  readClock(stage);
  for (const { allowed } of runs) {
    for (const deed of ['merge', 'arm'] as const) {
      const key = `${deed} ${stage.ledger.head}`;
      allowed.set(key, [...(allowed.get(key) ?? []), ...permits(stage.ledger, deed)]);
    }
  }
}

/** Judges a write by what it did to the pull request, whatever the request looked like. */
function serveAndJudge(stage: Stage, run: Run, serve: () => Answer): Answer {
  const { github, ledger } = stage;
  noteAllowed(stage, [run]);
  const before = github.pull(PULL);
  const answer = serve();
  const after = github.pull(PULL);
  const hasLanded = after.state !== before.state && (after.state === 'merged' || after.state === 'queued');
  const deed = hasLanded ? 'merge' : after.autoMerge && !before.autoMerge ? 'arm' : undefined;
  if (deed) {
    count(stage, hasLanded ? after.state : 'armed');
    stage.story.push(`   the bot: ${deed} ${after.head.slice(0, 7)}`);
    stage.mandates = run.allowed.get(`${deed} ${after.head}`) ?? [];
    if (stage.mandates.length === 0) stage.violations.push({ property: 'consent', detail: `${deed} without consent` });
  }
  if (before.autoMerge && !after.autoMerge && !hasLanded) count(stage, 'disarmed');
  if (before.state === 'queued' && after.state === 'open') {
    count(stage, 'dequeued');
    stage.leftQueue = ledger.time;
    const isRed = ciState(ledger, false) === 'red';
    for (const word of ledger.words) word.spoiled ||= isRed || word.step > run.firstStep;
  }
  if (after.comments.length < before.comments.length) count(stage, 'duplicates removed');
  return answer;
}

function intercept(stage: Stage, runs: Map<string, Run>, request: SeenRequest, serveAsIs: () => Answer): Answer {
  const run = runs.get(request.caller) as Run;
  if (run.isDead) return DEAD;
  count(stage, 'requests');
  if (stage.ledger.policy.hiddenLog && request.path.includes('/activity'))
    return { status: 404, body: { message: 'Not Found' } };
  function serve(): Answer {
    return request.isWrite ? watchLanding(stage, () => serveAndJudge(stage, run, serveAsIs)) : serveAsIs();
  }
  const { mishap } = run;
  if (!mishap || (mishap.onWrite && !request.isWrite) || run.seen++ !== mishap.nth) return serve();
  count(stage, mishap.kind);
  const what = /\{\s*(\w+)/.exec(request.query ?? '')?.[1] ?? request.path;
  stage.story.push(`   ${request.caller}: ${mishap.kind} ${mishap.after ? 'after' : 'before'} ${what}`);
  const answer = mishap.after ? serve() : undefined;
  if (mishap.kind === 'interference') {
    interfere(stage);
    noteAllowed(stage, runs.values());
    return answer ?? serve();
  }
  if (/mergePullRequest|enqueuePullRequest/.test(what) && ++stage.failedMerges >= MOST_TRIES) {
    for (const word of stage.ledger.words) word.spoiled = true;
  }
  run.isDead = mishap.kind === 'crash';
  if (run.isDead) return DEAD;
  return mishap.kind === '502' ? badGateway() : rateLimited(stage.random.pick([5, 600]));
}

async function runOnce(stage: Stage, caller: string, trigger: Trigger, isCalm: boolean): Promise<void> {
  const { github } = stage;
  count(stage, 'runs');
  try {
    const { pulls, stopped } = await runBot({
      ...{ apiUrl: github.url, token: `${github.token}.${caller}`, repository: REPOSITORY, trigger },
      sleep: async (milliseconds) => github.advance(milliseconds),
    });
    const [error = stopped] = pulls.flatMap(({ errors }) => errors);
    if (error && isCalm) stage.violations.push({ property: 'progress', detail: `an error with no fault: ${error}` });
  } catch (error) {
    if (isCalm || !(error instanceof GitHubError)) throw error;
  }
}

/** Runs the bot for all these triggers at once, their requests interleaved in a seeded order. */
export async function runTogether(stage: Stage, triggers: Trigger[], isCalm: boolean): Promise<void> {
  const { github, ledger, random } = stage;
  const runs = new Map<string, Run>();
  for (const index of triggers.keys()) {
    const mishap = isCalm ? undefined : pickMishap(stage);
    runs.set(`run${index}`, { mishap, seen: 0, isDead: false, firstStep: ledger.step, allowed: new Map() });
  }
  const going = new Set(runs.keys());
  const held: { caller: string; release: () => void }[] = [];
  function releaseOne(): void {
    const callers = [...going];
    if (held.length === 0 || !callers.every((caller) => held.some((each) => each.caller === caller))) return;
    const turn = callers.length > 1 ? random.pick(callers) : callers[0];
    held
      .splice(
        Math.max(
          0,
          held.findIndex(({ caller }) => caller === turn),
        ),
        1,
      )[0]
      ?.release();
    releaseOne();
  }
  github.intercept(async (request, serve) => {
    await new Promise<void>((release) => {
      held.push({ caller: request.caller, release });
      releaseOne();
    });
    return intercept(stage, runs, request, serve);
  });
  stage.story.push(`   run: ${triggers.map((trigger) => ('name' in trigger ? trigger.name : 'sweep')).join(' and ')}`);
  if (triggers.length > 1) count(stage, 'two runs at once');
  noteAllowed(stage, runs.values());
  await Promise.all(
    triggers.map((trigger, index) =>
      runOnce(stage, `run${index}`, trigger, isCalm).finally(() => {
        going.delete(`run${index}`);
        releaseOne();
      }),
    ),
  );
  readClock(stage);
  takeStock(ledger);
}
