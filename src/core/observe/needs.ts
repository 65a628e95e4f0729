import type { Config } from '../../config/schema.ts';
import type { Account, Pull, Touched } from '../../facts/facts.ts';
import type { Session } from '../session.ts';

/** What the features will ask of a snapshot. Each answer only decides what is worth a request. */
export interface Needs {
  /** Such a text's edits are read, and its author's place in the teams. */
  mayHoldCommand(body: string, prefix: string): boolean;
  /** Such a description's edits are read. */
  describesStop(description: string, config: Config): boolean;
  /** Of whom it must be known whether they are committers. */
  peopleWhoMatter(pull: Pull, touched: Touched, config: Config): Account[];
  /** Files of the base that are fetched along with the packages. */
  baseFiles(pull: Pull, config: Config): string[];
  /** Runs beside the other reads, so that its own share their requests. */
  readAhead(session: Session, pull: Pull): Promise<unknown>;
}

export function holdsCommand(needs: Needs, { comments, reviews }: Pull, { command }: Config): boolean {
  return [...comments, ...reviews].some(({ body }) => needs.mayHoldCommand(body, command));
}

/** One reading of pull requests. */
export interface Look {
  session: Session;
  needs: Needs;
  /** Reads all that a merge may depend on. */
  isExact: boolean;
}
