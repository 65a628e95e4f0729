import { ConfigError } from '../../config/yaml-file.ts';
import { GitHubError } from '../../github/errors.ts';
import { runBot } from '../../jobs/run.ts';
import type { Trigger } from '../../jobs/types.ts';
import { RefusedAct, type SimulatedGitHub, startGitHub, type World } from '../github/index.ts';
import { unmetExpectations } from './expectations.ts';
import type { CaseResult, Scene } from './result.ts';
import { type Case, millisecondsOf, type Step } from './schema.ts';

const STEP_MS = 60_000;

/** The bot threw something that it never means to. */
class BotCrash extends Error {}

/** Runs the bot once, as one workflow run would, and returns the errors it reported. */
async function runOnce(github: SimulatedGitHub, repository: string, trigger: Trigger): Promise<string[]> {
  try {
    const report = await runBot({
      apiUrl: github.url,
      token: github.token,
      repository,
      trigger,
      sleep: async (milliseconds) => github.advance(milliseconds),
    });
    const errors = report.pulls.flatMap((pull) => pull.errors.map((error) => `#${pull.number}: ${error}`));
    return report.stopped === undefined ? errors : [...errors, report.stopped];
  } catch (error) {
    if (error instanceof ConfigError || error instanceof GitHubError) return [error.message];
    throw new BotCrash(`the bot crashed: ${error instanceof Error ? error.stack : error}`);
  }
}

async function wakeBot(github: SimulatedGitHub, repository: string, mode: string): Promise<string[]> {
  // Taken in every mode: a sweep stands for a time when these were lost.
  const events = github.takeEvents().map((event): Trigger => ({ kind: 'event', ...event }));
  const triggers: Trigger[] = mode === 'events' ? events : [{ kind: 'sweep', all: mode === 'full-sweep' }];
  const errors: string[] = [];
  for (const trigger of triggers) errors.push(...(await runOnce(github, repository, trigger)));
  return [...new Set(errors)];
}

function act(github: SimulatedGitHub, pull: number, step: Exclude<Step, { kind: 'open' | 'run' }>): unknown {
  switch (step.kind) {
    case 'commit':
      return github.commit(step.with);
    case 'push':
      return github.push(pull, step.with);
    case 'checks':
      return github.checks(pull, step.with);
    case 'checkRun':
      return github.checkRun(pull, step.with);
    case 'comment':
    case 'edit':
      return github[step.kind](pull, step.with);
    case 'review':
      return github.review(pull, step.with);
    case 'label':
    case 'unlabel':
      return github[step.kind](pull, step.with);
    case 'unrequest':
      return github.unrequest(pull, step.with);
    case 'wait':
      return github.advance(millisecondsOf(step.with));
  }
}

async function play(github: SimulatedGitHub, repository: string, pull: number, step: Step): Promise<Scene> {
  const scene: Scene = { step, pull, actions: [], errors: [], dequeued: [] };
  github.advance(STEP_MS);
  if (step.kind === 'open') {
    scene.pull = github.open(step.with);
  } else if (step.kind === 'run') {
    scene.errors = await wakeBot(github, repository, step.with);
    scene.counts = github.takeCounts();
    scene.actions = github.takeBotActions();
    // The queue takes its time, so a case can end with a pull request still in it.
    return scene;
  } else {
    act(github, pull, step);
  }
  const queued = github.pulls().flatMap(({ number, state }) => (state === 'queued' ? [number] : []));
  github.settle();
  scene.dequeued = github.pulls().filter(({ number, state }) => queued.includes(number) && state !== 'queued');
  return scene;
}

/** Plays one case in a fresh world. A step that cannot be taken ends the case and fails it. */
export async function runCase(world: World, { name, steps, expect = {} }: Case): Promise<CaseResult> {
  const github = await startGitHub(world);
  const scenes: Scene[] = [];
  const failures: string[] = [];
  try {
    for (const [index, step] of steps.entries()) {
      try {
        scenes.push(await play(github, world.repository, scenes.at(-1)?.pull ?? 0, step));
      } catch (error) {
        if (!(error instanceof RefusedAct || error instanceof BotCrash)) throw error;
        failures.push(`step ${index + 1} (${step.kind}): ${error.message}`);
        break;
      }
    }
    const pulls = github.pulls();
    if (failures.length === 0 && pulls[0]) failures.push(...unmetExpectations(expect, pulls[0]));
    const runs = scenes.flatMap((scene) => scene.counts ?? []);
    const errors = scenes.flatMap((scene) => scene.errors);
    return { name, passed: failures.length === 0, pulls, runs, failures, errors, scenes };
  } finally {
    await github.close();
  }
}
