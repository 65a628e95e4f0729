import { ConfigError } from '../../config/yaml-file.ts';
import { runBot } from '../../jobs/run.ts';
import type { Trigger } from '../../jobs/types.ts';
import { type Acts, acts, runQueue } from '../github/acts.ts';
import type { Counts } from '../github/meter.ts';
import { type Model, Refusal, type World } from '../github/model.ts';
import { type SimulatedGitHub, startGitHub } from '../github/server.ts';
import { type PullSummary, summarise, unmet } from './expect.ts';
import type { Case, Step } from './load.ts';
import { tellBotActions, tellStep } from './story.ts';

const UNITS: Record<string, number> = { m: 60_000, h: 3_600_000, d: 86_400_000 };

export interface CaseResult {
  name: string;
  passed: boolean;
  failures: string[];
  pulls: PullSummary[];
  runs: (Counts & { errors: string[] })[];
  story: string[];
}

/** Returns what went wrong for the bot, which is part of the story and no fault of the scenario. */
async function letBotRun({ url, token, model }: SimulatedGitHub, run: Step['run']): Promise<string[]> {
  const events = model.events.splice(0).map((event): Trigger => ({ kind: 'event', ...event }));
  const triggers: Trigger[] = run === 'events' ? events : [{ kind: 'sweep', all: run === 'full-sweep' }];
  async function sleep(milliseconds: number): Promise<void> {
    model.time += milliseconds;
  }
  const errors: string[] = [];
  for (const trigger of triggers) {
    try {
      const report = await runBot({ apiUrl: url, token, repository: model.world.repository, trigger, sleep });
      errors.push(...report.pulls.flatMap((pull) => pull.errors), ...(report.stopped ? [report.stopped] : []));
    } catch (error) {
      errors.push((error as Error).message);
    }
  }
  return [...new Set(errors)];
}

/** Plays any step but `run`, a simulated minute after the one before. */
export function playStep(model: Model, step: Step): void {
  model.time += 60_000;
  if (step.wait) model.time += Number.parseInt(step.wait, 10) * (UNITS[step.wait.slice(-1)] ?? 0);
  function play<Name extends keyof Acts>(name: Name, given: Partial<Acts>[Name]): void {
    if (given) acts[name](model, given as Acts[Name]);
  }
  for (const name of Object.keys(acts) as (keyof Acts)[]) play(name, step[name]);
}

export async function playCase(world: World, { name, steps, expect }: Case): Promise<CaseResult> {
  const github = await startGitHub(world);
  const { model, meter } = github;
  const runs: CaseResult['runs'] = [];
  const story: string[] = [];
  let place = 0;
  try {
    for (const step of steps) {
      place++;
      playStep(model, step);
      // The queue takes a step's time, so that a case can see a pull request in it.
      runQueue(model);
      story.push(tellStep(step));
      if (!step.run) continue;
      const errors = await letBotRun(github, step.run);
      runs.push({ ...meter.takeCounts(), errors });
      story.push(...tellBotActions(model.botActions.splice(0)), ...errors.map((error) => `  error: ${error}`));
    }
    const pulls = model.pulls.map(summarise);
    const failures = unmet(expect, pulls[0]);
    return { name, passed: failures.length === 0, failures, pulls, runs, story };
  } catch (error) {
    throw error instanceof Refusal ? new ConfigError(`case "${name}", step ${place}: ${error.message}`) : error;
  } finally {
    await github.close();
  }
}
