import type { Account, Facts } from '../../../../facts/facts.ts';
import { possibleMergers } from '../../../../facts/people.ts';
import { isCommitter, mayCancel } from '../roles.ts';
import { answeredAs, type GivenCommand } from './given-commands.ts';

// Holds, cancellations, and commands that replace others. A tie on GitHub's clock goes to whatever stops the merge.

/** An acknowledged hold stays, or the author could shake it off by touching other packages for a while. */
export function isHold(facts: Facts, given: GivenCommand): boolean {
  if (given.command.kind !== 'hold') return false;
  const state = answeredAs(given);
  return state === 'holding' || (state !== 'refused' && state !== 'done' && mayCancel(facts, given.caller));
}

function mayLift(facts: Facts, account: Account, hold: GivenCommand): boolean {
  // A broken configuration may not say truly who is a committer.
  return account.id === hold.caller.id || (!facts.configFault && isCommitter(facts, account));
}

export function liftedBy(facts: Facts, all: GivenCommand[], hold: GivenCommand): GivenCommand | undefined {
  return all.find(
    (given) => given.says.includes('unhold') && given.at > hold.notAfter && mayLift(facts, given.caller, hold),
  );
}

export function holdsInForce(facts: Facts, all: GivenCommand[]): GivenCommand[] {
  return all.filter((given) => isHold(facts, given) && !liftedBy(facts, all, given));
}

export function cancels(facts: Facts, cancel: GivenCommand, merge: GivenCommand): boolean {
  if (!cancel.says.includes('cancel') || cancel.notAfter < merge.at) return false;
  return cancel.caller.id === merge.caller.id || answeredAs(cancel) === 'done' || mayCancel(facts, cancel.caller);
}

/** By `cancel`, or by switching off GitHub's auto-merge, which takes write access or authorship. */
export function cancelledBy(facts: Facts, all: GivenCommand[], merge: GivenCommand): Account | undefined {
  const cancel = all.find((given) => cancels(facts, given, merge));
  const disarming = facts.pull.timeline.find(
    ({ kind, at, actor }) => kind === 'auto-merge-disabled' && at >= merge.at && actor?.isBot === false,
  );
  return cancel?.caller ?? disarming?.actor ?? undefined;
}

/** A caller's later merge command replaces their earlier one, and a maintainer's `merge after` outranks approvals. */
export function isReplaced(facts: Facts, all: GivenCommand[], merge: GivenCommand): boolean {
  const mergers = possibleMergers(facts);
  return all.some((other, index) => {
    if (other === merge || other.isApproval || other.command.kind !== 'merge') return false;
    const isLater = index > all.indexOf(merge);
    if (!merge.isApproval) return isLater && other.caller.id === merge.caller.id;
    const isLive = isLater || answeredAs(other) !== 'refused';
    return isLive && mergers.some(({ id }) => id === other.caller.id);
  });
}
