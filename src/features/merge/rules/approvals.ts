import type { Account, Facts, Pull } from '../../../facts/facts.ts';
import { lastBaseChange, type Verdict, verdicts } from '../../../facts/people.ts';
import { givenCommands } from './commands/given-commands.ts';
import type { Evidence } from './evidence.ts';
import { followsHead } from './head-time.ts';

// Whether an approval is one of what would be merged, whoever gave it.

export type Staleness = 'earlier-commit' | 'other-change' | 'before-push' | 'earlier-base';

export function approvalsOn(pull: Pull): Verdict[] {
  return verdicts(pull).filter(({ state }) => state === 'APPROVED');
}

/** GitHub can make a review name a later commit, and a page can show an earlier one, so commit and time must agree. */
function whyOfAnotherHead(
  { pull, sameChange }: Facts,
  evidence: Evidence | undefined,
  { commit, at }: Verdict,
): Staleness | undefined {
  if (sameChange?.length) {
    if (!sameChange.some((push) => push.commit === commit)) return 'other-change';
    return sameChange.some((push) => push.at < at) ? undefined : 'other-change';
  }
  if (commit !== pull.head.commit) return 'earlier-commit';
  return evidence && !followsHead(pull, evidence.log, at) ? 'before-push' : undefined;
}

export function whyStale(facts: Facts, evidence: Evidence | undefined, approval: Verdict): Staleness | undefined {
  const isForEarlierBase = approval.at <= lastBaseChange(facts.pull);
  return whyOfAnotherHead(facts, evidence, approval) ?? (isForEarlierBase ? 'earlier-base' : undefined);
}

/** For one that counts: it was given before a push that left the change as it was. */
export function isKept({ pull, sameChange }: Facts, { commit, at }: Verdict): boolean {
  return commit !== pull.head.commit || at <= (sameChange?.[0]?.at ?? -Infinity);
}

/** A maintainer who approves and then says `cancel` no longer lends their word to someone else's command. */
export function hasCancelledSince(facts: Facts, { id }: Account, at: number): boolean {
  return givenCommands(facts).some(
    ({ caller, says, notAfter }) => caller.id === id && says.includes('cancel') && notAfter >= at,
  );
}
