import type { BotAction, Counts, IssueSummary, PullSummary, Settled } from '../github/index.ts';
import type { Step } from './step-schema.ts';

/** One step and what came of it. */
export interface Scene {
  step: Step;
  /** The pull request or issue that it acted on, or 0. */
  item: number;
  actions: BotAction[];
  /** What the bot reported as going wrong. */
  errors: string[];
  /** The pull requests that auto-merge or the merge queue moved after this step. */
  settled: Settled[];
  counts?: Counts;
}

export interface CaseResult {
  name: string;
  passed: boolean;
  pulls: PullSummary[];
  issues: IssueSummary[];
  runs: Counts[];
  /** Why it did not pass. */
  failures: string[];
  /** The bot's own errors. They fail nothing, since a case may be about one. */
  errors: string[];
  scenes: Scene[];
}
