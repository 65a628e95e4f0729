import type { Config } from '../../config/schema.ts';
import type { Pass } from '../../core/pass.ts';
import type { History } from '../../facts/history.ts';
import type { Tree } from '../../map/tree.ts';
import type { ProposedChange } from './rules/change.ts';
import type { Finding } from './rules/finding.ts';

/** A change, with the means to read more of it. Reads made side by side share requests across a sweep's page. */
export interface Proposal extends ProposedChange {
  /** The files as they would land: the test merge, or else the head. */
  tree: Tree;
  /** The tip of the base branch. */
  baseTree: Tree;
  /** The files that `tree` differs from by this change alone. Costs a request when there is no test merge. */
  treeBefore(): Promise<Tree>;
  history: History;
  /** Undefined under `upkeep check`. For reading only: a check also runs ahead of its pass. */
  pass: Pass | undefined;
}

/** `unknown` leaves the review as it is. */
export type Outcome = Finding | undefined | 'unknown';

export interface Check {
  /** Names its review. */
  key: string;
  /** From the data at hand. A check that does not apply has its review cleared. */
  applies(proposal: Proposal): boolean;
  run(proposal: Proposal): Promise<Outcome>;
  /** True when `run` costs no request: it then runs on every pass. Otherwise it runs once for a head and base. */
  isFree?(proposal: Proposal): boolean;
  /** Whatever else the outcome rests on, such as who has approved. The check runs again when this JSON changes. */
  dependsOn?(proposal: Proposal): unknown;
  /** Further writes, through `apply`, after each run. */
  followUp?(pass: Pass, finding: Finding | undefined): Promise<void>;
  /** For `upkeep check`, where nothing has changed: judges the files as they are. */
  audit?(tree: Tree, config: Config): Promise<Finding | undefined>;
}
