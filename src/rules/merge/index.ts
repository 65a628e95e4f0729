import type { Config } from '../../config/schema.ts';
import { consentLifetime, pullRows } from '../checklist.ts';
import type { Account, Facts, Pull, Touched } from '../facts.ts';
import { openCommands } from '../open-commands.ts';
import { possibleMergers, verdicts } from '../people.ts';

// What the rest of upkeep may ask of the merge rules.

export { consentLifetime } from '../checklist.ts';
export { mayHoldCommand } from '../command.ts';

export function longestWait(facts: Pick<Facts, 'config'>): number {
  return consentLifetime(facts);
}

/** Something may merge or must be answered, so these facts are too old to act on unless just read. */
export function needsFreshLook(facts: Facts): boolean {
  return openCommands(facts).length > 0;
}

/** Some maintainer could merge it by command. */
export function isEligible(facts: Facts): boolean {
  if (!facts.config.merge.enabled || 'unreadable' in facts.standing) return false;
  return pullRows(facts, facts.standing).every(({ holds }) => holds) && possibleMergers(facts).length > 0;
}

/** Those of whom the rules ask whether they are committers. */
export function peopleWhoMatter(pull: Pull, _touched: Pick<Touched, 'packages'>, _config: Config): Account[] {
  return [pull.author, ...verdicts(pull).map(({ author }) => author)].filter((account) => account !== null);
}
