import type { Facts } from '../../../facts/facts.ts';
import { lastBaseChange } from '../../../facts/people.ts';
import { HOUR, LONGEST_DELAY, type MergeCommand } from './commands/command.ts';
import type { GivenCommand } from './commands/given-commands.ts';
import type { Evidence } from './evidence.ts';
import { followsHead } from './head-time.ts';

export type ConsentFault = 'other-commit' | 'pushed-since' | 'base-changed' | 'reopened' | 'unproven';

/** How long a command waits once it is due. */
export function consentLifetime({ config }: Pick<Facts, 'config'>): number {
  return config.merge.checks.timeoutHours * HOUR;
}

/** How long any command can wait, delays and freezes included. */
export function longestWait(facts: Pick<Facts, 'config'>): number {
  return LONGEST_DELAY + consentLifetime(facts);
}

/** Why the command is not for what would be merged. GitHub's clocks count whole seconds, so a tie proves no order. */
export function consentFault(
  { pull }: Facts,
  { log }: Evidence,
  { at, reviewed, isApproval }: GivenCommand,
  { commit }: MergeCommand,
): ConsentFault | undefined {
  const [lastPush] = log.pushes;
  if (lastBaseChange(pull) >= at) return 'base-changed';
  if (pull.timeline.some((event) => event.kind === 'reopened' && event.at > at)) return 'reopened';
  if (lastPush && lastPush.at > at) return 'pushed-since';
  if (commit && commit !== pull.head.commit) return 'other-commit';
  // A person typed the hash of a command; that of an approval is GitHub's word.
  if (commit) return !isApproval || followsHead(pull, log, at) ? undefined : 'unproven';
  if (reviewed && reviewed.commit !== pull.head.commit) return 'other-commit';
  return lastPush?.commit === pull.head.commit && lastPush.at < at ? undefined : 'unproven';
}
