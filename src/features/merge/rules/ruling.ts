import type { Account, Facts } from '../../../facts/facts.ts';
import {
  type Checklist,
  checklistFor,
  commonRows,
  jointRows,
  mayCall,
  type Row,
  withoutEarlierObjections,
  withoutOwnObjection,
} from './checklist.ts';
import type { MergeCommand, Slip, Verb } from './commands/command.ts';
import { answeredAs, type GivenCommand, givenCommands } from './commands/given-commands.ts';
import { openCommands } from './commands/open-commands.ts';
import { cancelledBy, cancels, holdsInForce, isHold, isReplaced, liftedBy } from './commands/stops.ts';
import { consentFault, consentLifetime } from './consent.ts';
import type { Evidence } from './evidence.ts';
import { type Request, takesJointConsent } from './joint-consent.ts';
import { maintainsAny, mayCancel } from './roles.ts';

/** What becomes of one command. `land` turns into `merged`, `queued` or `rejected` once GitHub has answered. */
export type Ruling =
  | ({ kind: 'land' | 'waiting' | 'refused' } & Checklist)
  | { kind: 'merged' | 'queued' | 'closed' | 'replaced' | 'withdrawn' | 'switched-off' | 'holding' | 'help' }
  | { kind: 'ejected'; reason: string | undefined }
  | { kind: 'blocked' | 'rejected'; cause: string; remedy?: string | undefined }
  | { kind: 'cancelled' | 'lifted'; by: Account }
  | { kind: 'cancel'; ended: Account[]; isHolder: boolean }
  | { kind: 'unhold'; lifted: boolean; remaining: Account[] }
  | { kind: 'status'; rows: Row[]; waiting: Account[] }
  | { kind: 'not-allowed'; verb: 'hold' | 'cancel' }
  | { kind: 'hint'; verb: Verb; slip: Slip };

function unreadable(facts: Facts, given: GivenCommand, cause: string): Ruling {
  const delay = given.command.kind === 'merge' ? given.command.delay : 0;
  return { kind: facts.now > given.at + delay + consentLifetime(facts) ? 'rejected' : 'blocked', cause };
}

/** Whoever or whatever took it out of the queue is not overruled. */
function ejection({ pull }: Facts, given: GivenCommand): Ruling | undefined {
  if (pull.queue === 'entered') return undefined;
  const left = pull.timeline.findLast(({ kind, at }) => kind === 'left-queue' && at >= given.at);
  // The reply is written first, so it alone does not show that there ever was an entry.
  const joined = pull.timeline.some(({ kind, at }) => kind === 'joined-queue' && at >= given.at);
  if (!left && !(joined && answeredAs(given) === 'queued')) return undefined;
  const reason = left?.kind === 'left-queue' ? left.reason : undefined;
  // The timeline can tell of the merge a moment before the state does.
  return reason?.toLowerCase() === 'merged' ? { kind: 'queued' } : { kind: 'ejected', reason };
}

/** A command outlasts a check that fails after it. An approval outlasts any, as nobody would think of repeating one. */
function awaitsRerun(given: GivenCommand, row: Row): boolean {
  if (row.kind !== 'checks') return false;
  return given.isApproval || answeredAs(given) === 'waiting' || row.failed.every(({ at = 0 }) => at > given.at);
}

function judge(facts: Facts, given: GivenCommand, checklist: Checklist): Ruling {
  const unmet = checklist.rows.filter(({ state }) => state !== 'met');
  if (unmet.some(({ kind }) => kind === 'consent')) return { kind: 'refused', ...checklist };
  const ejected = ejection(facts, given);
  if (ejected) return ejected;
  if (facts.pull.queue === 'entered') {
    // The queue runs checks of its own, and takes as long as it takes.
    const stays = unmet.every(
      ({ kind, state }) => kind === 'lapsed' || kind === 'test-merge' || (kind === 'checks' && state === 'waits'),
    );
    if (stays) return { kind: 'queued' };
    if (answeredAs(given) === 'queued') return { kind: 'refused', ...checklist };
  }
  const ends = unmet.some((row) => row.state === 'fails' && !awaitsRerun(given, row));
  return { kind: ends ? 'refused' : unmet.length > 0 ? 'waiting' : 'land', ...checklist };
}

/** `ofOthers` gives the rows that rest on other people's word, where the caller's own does not cover every package. */
function ruleOnMerge(
  facts: Facts,
  evidence: Evidence,
  given: GivenCommand,
  command: MergeCommand,
  ofOthers: () => Row[],
): Ruling {
  const { standing } = facts;
  const all = givenCommands(facts);
  const self = all.find(({ nodeId }) => nodeId === given.nodeId) ?? given;
  if (isReplaced(facts, all, self)) return { kind: 'replaced' };
  const by = cancelledBy(facts, all, given);
  if (facts.configFault) {
    if (by) return { kind: 'cancelled', by };
    const cause = facts.configFault;
    return answeredAs(given) === 'queued' ? { kind: 'rejected', cause } : unreadable(facts, given, cause);
  }
  if ('unreadable' in standing) return by ? { kind: 'cancelled', by } : unreadable(facts, given, standing.unreadable);
  const checklist = checklistFor(facts, standing, evidence, given, command);
  checklist.rows = withoutEarlierObjections(facts, checklist.rows, jointCommands(facts, evidence));
  if (checklist.rows.some((row) => row.kind === 'caller' && row.state === 'met' && row.unmaintained.length > 0)) {
    checklist.rows.push(...ofOthers());
  }
  // A push switches auto-merge off in the pusher's name, and the push is the better explanation.
  const isVoid = checklist.rows.some(({ kind, state }) => kind === 'consent' && state === 'fails');
  return by && !isVoid ? { kind: 'cancelled', by } : judge(facts, given, checklist);
}

function waitingMerges(facts: Facts): GivenCommand[] {
  return openCommands(facts).filter(({ command }) => command.kind === 'merge');
}

function isDue({ now }: Facts, { notAfter }: GivenCommand, { delay }: MergeCommand): boolean {
  return delay === 0 || now >= notAfter + delay;
}

/** The commands by which maintainers ask for this head together, whatever else stands in their way. */
function jointCommands(facts: Facts, evidence: Evidence): GivenCommand[] {
  if (!takesJointConsent(facts)) return [];
  return waitingMerges(facts).filter(
    (given) =>
      given.command.kind === 'merge' &&
      maintainsAny(facts, given.caller) &&
      isDue(facts, given, given.command) &&
      !consentFault(facts, evidence, given, given.command) &&
      !cancelledBy(facts, givenCommands(facts), given),
  );
}

function isAlive({ kind }: Ruling): boolean {
  return kind === 'land' || kind === 'waiting' || kind === 'queued';
}

/** The commands that count towards joint consent: those that would stand if the other packages had theirs. */
export function requestsOf(facts: Facts, evidence: Evidence): Request[] {
  if (!takesJointConsent(facts)) return [];
  return waitingMerges(facts).flatMap((given) => {
    const { command, caller } = given;
    if (command.kind !== 'merge' || !maintainsAny(facts, caller)) return [];
    const request = { caller, isDue: isDue(facts, given, command) };
    return isAlive(ruleOnMerge(facts, evidence, given, command, () => [])) ? [request] : [];
  });
}

/** The caller's own delay has a row of its own. */
function jointRowsFor(facts: Facts, evidence: Evidence, { caller }: GivenCommand): Row[] {
  const others = requestsOf(facts, evidence).filter((request) => request.caller.id !== caller.id);
  return jointRows(facts, evidence, [{ caller, isDue: true }, ...others]);
}

function notAllowed(facts: Facts, given: GivenCommand, verb: 'hold' | 'cancel'): Ruling {
  // The caller may be a committer, and a final refusal would lose their word.
  const cause = 'unreadable' in facts.standing ? facts.standing.unreadable : facts.configFault;
  if (cause) return unreadable(facts, given, cause);
  return { kind: 'not-allowed', verb };
}

function ruleOnHold(facts: Facts, given: GivenCommand): Ruling {
  if (!isHold(facts, given)) return notAllowed(facts, given, 'hold');
  const by = liftedBy(facts, givenCommands(facts), given)?.caller;
  return by ? { kind: 'lifted', by } : { kind: 'holding' };
}

function ruleOnUnhold(facts: Facts, given: GivenCommand): Ruling {
  const all = givenCommands(facts);
  const lifted = all.some((hold) => isHold(facts, hold) && liftedBy(facts, all, hold)?.nodeId === given.nodeId);
  return { kind: 'unhold', lifted, remaining: holdsInForce(facts, all).map(({ caller }) => caller) };
}

function ruleOnCancel(facts: Facts, given: GivenCommand): Ruling {
  const ended = waitingMerges(facts).filter((merge) => cancels(facts, given, merge));
  const isHolder = holdsInForce(facts, givenCommands(facts)).some(({ caller }) => caller.id === given.caller.id);
  if (mayCancel(facts, given.caller)) return { kind: 'cancel', ended: ended.map(({ caller }) => caller), isHolder };
  return notAllowed(facts, given, 'cancel');
}

function ruleOnStatus(facts: Facts, evidence: Evidence, given: GivenCommand): Ruling {
  if ('unreadable' in facts.standing) return unreadable(facts, given, facts.standing.unreadable);
  const waiting = waitingMerges(facts)
    .filter((merge) => isAlive(ruleOn(facts, evidence, merge)))
    .map(({ caller }) => caller);
  const joint = jointRows(facts, evidence, requestsOf(facts, evidence));
  const callers = waiting.length === 0 && mayCall(facts, given.caller) ? [given.caller] : waiting;
  const common = commonRows(facts, facts.standing, evidence);
  const opposed = withoutEarlierObjections(facts, common, jointCommands(facts, evidence));
  const rows = withoutOwnObjection(opposed, (opponent) => callers.some(({ id }) => id === opponent.id));
  return { kind: 'status', rows: [...rows, ...joint], waiting };
}

export function ruleOn(facts: Facts, evidence: Evidence, given: GivenCommand): Ruling {
  const { command } = given;
  if (facts.pull.state !== 'open') return { kind: facts.pull.state };
  if (!facts.config.merge.enabled) return { kind: 'switched-off' };
  if (facts.configFault && (command.kind === 'status' || command.kind === 'unhold')) {
    return unreadable(facts, given, facts.configFault);
  }
  switch (command.kind) {
    case 'merge':
      return ruleOnMerge(facts, evidence, given, command, () => jointRowsFor(facts, evidence, given));
    case 'hold':
      return ruleOnHold(facts, given);
    case 'unhold':
      return ruleOnUnhold(facts, given);
    case 'cancel':
      return ruleOnCancel(facts, given);
    case 'status':
      return ruleOnStatus(facts, evidence, given);
    case 'help':
      return { kind: 'help' };
    case 'near-miss':
      return { kind: 'hint', verb: command.verb, slip: command.slip };
  }
}

/** GitHub's auto-merge waits only for the checks that branch rules require, so nothing else may be awaited. */
export function mayArm({ config, pull }: Facts, ruling: Ruling): boolean {
  if (!config.merge.autoMerge || pull.queue === 'entered') return false;
  if (ruling.kind !== 'waiting' && ruling.kind !== 'land') return false;
  const required = pull.branchRules.checks.map(({ name }) => name);
  return ruling.rows.every((row) => {
    if (row.state !== 'waits' || row.kind !== 'checks') return row.state === 'met';
    return row.pending.length > 0 && row.stalled.length === 0 && row.pending.every((name) => required.includes(name));
  });
}
