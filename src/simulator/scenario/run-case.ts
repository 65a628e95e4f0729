import { RefusedAct, type SimulatedGitHub, startGitHub, type World } from '../github/index.ts';
import { Disturbances } from './disturbances.ts';
import { type Expectation, unmetExpectations } from './expectations.ts';
import { type Latest, perform } from './perform.ts';
import type { CaseResult, Scene } from './result.ts';
import type { Case } from './schema.ts';
import { millisecondsOf, type RunMode, type Step } from './step-schema.ts';
import { BotCrash, wakeBot } from './wake-bot.ts';
import { worldOf } from './worlds.ts';

const STEP_MS = 60_000;
/** A queue builds each entry again, so people have time to cancel, and a case can end with one still in it. */
const QUEUE_MS = 60 * STEP_MS;

/** One case being played. */
class Play {
  readonly scenes: Scene[] = [];
  readonly #github: SimulatedGitHub;
  readonly #repository: string;
  readonly #latest: Latest = { pull: 0, item: 0 };
  readonly #disturbances: Disturbances;

  constructor(github: SimulatedGitHub, repository: string) {
    this.#github = github;
    this.#repository = repository;
    this.#disturbances = new Disturbances((step) => perform(github, this.#latest, step));
    github.intercept((request, serve) => this.#disturbances.intercept(request, serve));
  }

  /** Returns what the step expected in vain. */
  async take(step: Step): Promise<string[]> {
    const github = this.#github;
    const scene: Scene = { step, item: this.#latest.item, actions: [], errors: [], settled: [] };
    if (step.kind === 'expect') return this.unmet(step.with, step.on);
    if (step.kind === 'fault' || step.kind === 'meanwhile') {
      this.#disturbances.add(step);
      this.scenes.push(scene);
      return [];
    }
    github.advance(STEP_MS);
    if (step.kind === 'run') await this.#run(scene, step.with);
    else if (step.kind === 'wait') github.advance(millisecondsOf(step.with));
    else scene.item = perform(github, this.#latest, step);
    if (step.kind !== 'run') scene.settled = github.settle(QUEUE_MS);
    this.scenes.push(scene);
    if (step.kind === 'run') this.#disturbances.finishRun();
    return [];
  }

  unmet(expect: Expectation, on?: number): string[] {
    const lastRun = this.scenes.findLast(({ counts }) => counts) ?? { errors: [] };
    return unmetExpectations(expect, this.#github, lastRun, on);
  }

  async #run(scene: Scene, mode: RunMode): Promise<void> {
    const github = this.#github;
    // What a step did in the bot's name is not this run's doing.
    github.takeBotActions();
    scene.errors = await wakeBot(github, this.#repository, mode);
    scene.counts = github.takeCounts();
    scene.actions = github.takeBotActions();
    const pull = github.pulls().at(-1)?.number ?? 0;
    if (pull > this.#latest.pull) Object.assign(this.#latest, { pull, item: pull });
  }
}

async function failuresOf(play: Play, { steps, expect = {} }: Case): Promise<string[]> {
  const failures: string[] = [];
  let place = '';
  try {
    for (const [index, step] of steps.entries()) {
      place = `step ${index + 1} (${step.kind})`;
      for (const unmet of await play.take(step)) failures.push(`${place}: ${unmet}`);
    }
    place = 'expect';
    return [...failures, ...play.unmet(expect)];
  } catch (error) {
    if (!(error instanceof RefusedAct || error instanceof BotCrash)) throw error;
    return [...failures, `${place}: ${error.message}`];
  }
}

/** Plays one case in a fresh world. A step that cannot be taken ends the case and fails it. */
export async function runCase(shared: World, each: Case): Promise<CaseResult> {
  const world = worldOf(shared, each);
  const github = await startGitHub(world);
  try {
    const play = new Play(github, world.repository);
    const failures = await failuresOf(play, each);
    const { scenes } = play;
    const runs = scenes.flatMap((scene) => scene.counts ?? []);
    const errors = scenes.flatMap((scene) => scene.errors);
    const items = { pulls: github.pulls(), issues: github.issues() };
    return { name: each.name, passed: failures.length === 0, ...items, runs, failures, errors, scenes };
  } finally {
    await github.close();
  }
}
