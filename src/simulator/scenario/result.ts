import type { SimulatedGitHub } from '../github/index.ts';
import type { Step } from './schema.ts';

export type PullState = ReturnType<SimulatedGitHub['pulls']>[number];
export type Counts = ReturnType<SimulatedGitHub['takeCounts']>;
export type BotAction = ReturnType<SimulatedGitHub['takeBotActions']>[number];

/** One step and what came of it. */
export interface Scene {
  step: Step;
  /** The latest pull request, or 0 before the first. */
  pull: number;
  actions: BotAction[];
  /** What the bot reported as going wrong. */
  errors: string[];
  /** The pull requests that the merge queue let go of after this step. */
  dequeued: PullState[];
  counts?: Counts;
}

export interface CaseResult {
  name: string;
  passed: boolean;
  pulls: PullState[];
  runs: Counts[];
  /** Why it did not pass. */
  failures: string[];
  /** The bot's own errors. They fail nothing, since a case may be about one. */
  errors: string[];
  scenes: Scene[];
}

/** A comment as a reader sees it. */
export function withoutMarkers(body: string): string {
  return body.replaceAll(/<!-- upkeep:.*?-->/gs, '').trim();
}
