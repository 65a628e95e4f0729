import type { BotAction, Counts, PullSummary } from '../github/index.ts';
import type { Step } from './schema.ts';

/** One step and what came of it. */
export interface Scene {
  step: Step;
  /** The latest pull request, or 0 before the first. */
  pull: number;
  actions: BotAction[];
  /** What the bot reported as going wrong. */
  errors: string[];
  /** The pull requests that the merge queue let go of after this step. */
  dequeued: PullSummary[];
  counts?: Counts;
}

export interface CaseResult {
  name: string;
  passed: boolean;
  pulls: PullSummary[];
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
