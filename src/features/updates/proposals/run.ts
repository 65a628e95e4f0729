import { endsTheRun, type Writer } from '../../../core/pass.ts';
import type { Session } from '../../../core/session.ts';
import type { PullReport } from '../../../core/types.ts';
import { type BranchPull, type History, openPullIn } from '../../../facts/own-branch.ts';
import { failedWith, GitHubError } from '../../../github/client/errors.ts';
import type { Selection } from '../plan/select.ts';
import type { BaseSetting } from '../rules/base.ts';
import type { Outcome } from '../types.ts';
import type { Rivals } from './rivals.ts';
import type { ProposalReport } from './types.ts';

/** Checks, pings and labels a pull request that was just opened or refreshed. */
export type Welcome = (session: Session, report: PullReport) => Promise<void>;

/** What the steps of one update sweep share. */
export interface Run {
  session: Session;
  report: ProposalReport;
  setting: BaseSetting;
  /** What a person has asked for by name overrules what earlier pull requests say. */
  selection: Selection;
  repositoryId: string;
  rivals: Rivals;
  welcome: Welcome;
  /** By package. At first it holds those that have an update branch. */
  histories: Map<string, History | GitHubError>;
  /** Of every package that has been worked through. */
  outcomes: Outcome[];
  /** Whether another package's script may have written what was handed over for this one. */
  isExposed: (name: string) => boolean;
  /** GitHub's clock, which also goes on while no request is made. */
  now: () => number;
  startedAt: number;
  /** GitHub refused something that every further update would need too. */
  isHalted: boolean;
  /** Other runs have taken the places that `maxOpen` left. */
  isFull: boolean;
  /** Values that no log, reason or commit may show. */
  secrets: string[];
}

/** The open pull request from a package's update branch, as far as that could be read. */
export function openPullOf({ histories }: Run, name: string): BranchPull | undefined {
  const history = histories.get(name);
  return history instanceof GitHubError ? undefined : history && openPullIn(history);
}

export function ownOpenPull(run: Run, name: string): BranchPull | undefined {
  const open = openPullOf(run, name);
  return open?.author === run.setting.botLogin ? open : undefined;
}

/** Runs some writes, and records each under a subject even if a later one fails. */
export async function writing<T>(run: Run, subject: string, work: (writer: Writer) => Promise<T>): Promise<T> {
  const changes: string[] = [];
  try {
    return await work({ session: run.session, report: { changes } });
  } finally {
    run.report.changes.push(...changes.map((change) => ({ subject, change })));
  }
}

const SETTING_HINT =
  ' Allow it under Settings > Actions > General > Workflow permissions, or give upkeep the token of an App.';

/** A failure on GitHub's side is the run's, not the package's. */
export function noteFailure(run: Run, subject: string, error: unknown): void {
  const message = error instanceof Error ? error.message : String(error);
  if (endsTheRun(error) || failedWith(error, 'forbidden')) run.isHalted = true;
  const hint = error instanceof GitHubError && /not permitted to create/i.test(message) ? SETTING_HINT : '';
  if (failedWith(error, 'rate-limit')) run.report.paused ??= message;
  else run.report.errors.push(`${subject}: ${message}${hint}`);
}

export async function attempting(run: Run, subject: string, work: (writer: Writer) => Promise<void>): Promise<void> {
  await writing(run, subject, work).catch((error: unknown) => noteFailure(run, subject, error));
}
