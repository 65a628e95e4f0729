import type { Account, Facts } from '../../../../facts/facts.ts';
import { consentLifetime } from '../consent.ts';
import { isSteward, mayCancel } from '../roles.ts';
import { mergesOnApproval, openOrphans } from '../updates.ts';
import { commandKey, DAY, verbOf } from './command.ts';
import { answeredAs, type GivenCommand, givenCommands } from './given-commands.ts';
import { parseCommands } from './parse-commands.ts';
import { isAboutMerging, isFinal, type PostedReply, readReplies } from './replies.ts';
import { isReplaced, liftedBy } from './stops.ts';

// On one pull request, those who have no say in it get so many answers each, and so many between them.
const ANSWERS_PER_GUEST = 3;
const ANSWERS_TO_GUESTS = 10;

export interface OpenCommand extends GivenCommand {
  /** The caller's answers are rationed. */
  isGuest: boolean;
}

function repeatsSlip(all: GivenCommand[], given: GivenCommand): boolean {
  if (given.command.kind !== 'near-miss' || given.reply) return false;
  const key = commandKey(given.command);
  return all
    .slice(0, all.indexOf(given))
    .some(
      ({ caller, command, at }) => caller.id === given.caller.id && commandKey(command) === key && given.at - at < DAY,
    );
}

function isUnsettledMerge({ command, reply, isAnswered }: GivenCommand): boolean {
  return command.kind === 'merge' && !(isAnswered && reply && isFinal(reply));
}

/** What is said in passing is answered only if its writer has a say and it matters, and a hint at it is given once. */
function isIdleTalk(facts: Facts, all: GivenCommand[], given: GivenCommand): boolean {
  const { command, caller } = given;
  if (!command.isAside) return false;
  const verb = verbOf(command);
  if (!(verb === 'merge' ? isSteward(facts, caller) : mayCancel(facts, caller))) return true;
  if (command.kind === 'cancel') return !all.some((merge) => isUnsettledMerge(merge) && merge.at <= given.notAfter);
  if (command.kind !== 'near-miss') return false;
  return all.some((other, index) => {
    if (other === given || other.caller.id !== caller.id || verbOf(other.command) !== verb) return false;
    const isLater = index > all.indexOf(given);
    // A later command shows that they found the words by themselves.
    if (other.command.kind !== 'near-miss') return isLater;
    return other.reply !== undefined || (!isLater && given.at - other.at < DAY);
  });
}

/** One that never got a reply and is long past would only be noise, as on the first sweep of a repository. */
function isWorthAnswering(facts: Facts, all: GivenCommand[], given: GivenCommand): boolean {
  const { pull, botLogin, now } = facts;
  const { command, notAfter } = given;
  const delay = command.kind === 'merge' ? command.delay : 0;
  if (now - notAfter - delay > 2 * consentLifetime(facts) || repeatsSlip(all, given)) return false;
  if (isIdleTalk(facts, all, given) || (given.isApproval && facts.configFault)) return false;
  if (pull.state === 'open') return !(given.isApproval && isReplaced(facts, all, given));
  // A run that merged and then died still owes its reply.
  return command.kind === 'merge' && pull.mergedBy?.login === botLogin && given.at <= (pull.closedAt ?? 0);
}

function isOpen(facts: Facts, all: GivenCommand[], given: GivenCommand): boolean {
  if (!given.reply || !given.isAnswered) return isWorthAnswering(facts, all, given);
  if (answeredAs(given) !== 'holding') return !isFinal(given.reply);
  return facts.pull.state === 'open' && liftedBy(facts, all, given) !== undefined;
}

/** The commands that are owed an answer or are still waiting, oldest first. */
export function openCommands(facts: Facts): OpenCommand[] {
  const all = givenCommands(facts);
  const answered = [...readReplies(facts).byCommand.values()].flatMap(({ marker: { guest, round = 1 } }) =>
    guest === undefined ? [] : Array<number>(Math.min(Math.max(round, 1), ANSWERS_PER_GUEST)).fill(guest),
  );
  return all.flatMap((given) => {
    if (!isOpen(facts, all, given)) return [];
    // With merging switched off, only promises that were made before are seen to their end.
    if (!facts.config.merge.enabled && !given.isAnswered) return [];
    if (given.isAnswered) return [{ ...given, isGuest: given.reply?.marker.guest !== undefined }];
    if (isSteward(facts, given.caller)) return [{ ...given, isGuest: false }];
    // Strangers must not use up the answers of someone who may merge an orphan.
    const mayBeEntitled = given.command.kind === 'merge' && openOrphans(facts).length > 0;
    if (answered.length >= ANSWERS_TO_GUESTS && !mayBeEntitled) return [];
    if (answered.filter((id) => id === given.caller.id).length >= ANSWERS_PER_GUEST) return [];
    answered.push(given.caller.id);
    return [{ ...given, isGuest: true }];
  });
}

/** Replies that still promise something, though their command was deleted, edited away or dismissed. */
export function strandedReplies(facts: Facts): PostedReply[] {
  // With a broken configuration, the command may only seem to be gone.
  if (facts.configFault) return [];
  const all = givenCommands(facts);
  const spokenFor = [...all.filter(({ isAnswered }) => isAnswered), ...openCommands(facts)].map(({ nodeId }) => nodeId);
  return [...readReplies(facts).byCommand.values()].filter(
    (reply) =>
      !isFinal(reply) &&
      !spokenFor.includes(reply.marker.answers) &&
      (facts.pull.state === 'open' || isAboutMerging(reply)),
  );
}

/** The run that queued it may have died before replying, and the command, or its caller's say, be gone since. */
function mayHaveLostCommand(facts: Facts): boolean {
  const { pull, config } = facts;
  const since = pull.timeline.findLast(({ kind }) => kind === 'joined-queue')?.at ?? Infinity;
  function hasSay(author: Account | null): boolean {
    return author === null || isSteward(facts, author) || openOrphans(facts).length > 0;
  }
  function hasCommand({ body }: { body: string | undefined }): boolean {
    return body === undefined || parseCommands(body, config.command).some(({ kind }) => kind === 'merge');
  }
  return (
    givenCommands(facts).some(({ command, at, reply }) => command.kind === 'merge' && !reply && at <= since) ||
    pull.timeline.some((event) => event.kind === 'comment-deleted' && event.at >= since && hasSay(event.author)) ||
    [...pull.comments, ...pull.reviews].some(
      ({ author, editedAt, revisions }) => (editedAt ?? 0) >= since && hasSay(author) && revisions.some(hasCommand),
    ) ||
    (mergesOnApproval(facts) && pull.reviews.some(({ author }) => hasSay(author)))
  );
}

/**
 * Where GitHub holds a merge on our behalf. Other workflows may share our account, so it is taken for ours only
 * on a pull request where someone with a say asked us to merge.
 */
export function handedOver(facts: Facts): 'queue' | 'auto-merge' | undefined {
  const { pull, botLogin } = facts;
  const isQueued = pull.queue === 'entered' && pull.queuedBy?.login === botLogin;
  if (pull.state !== 'open' || (!isQueued && pull.autoMerge?.by?.login !== botLogin)) return undefined;
  const wasAsked =
    givenCommands(facts).some(({ command, caller }) => command.kind === 'merge' && isSteward(facts, caller)) ||
    [...readReplies(facts).byCommand.values()].some(
      (reply) => isAboutMerging(reply) && (reply.marker.guest === undefined || !isFinal(reply)),
    );
  if (!wasAsked && !(isQueued && mayHaveLostCommand(facts))) return undefined;
  return isQueued ? 'queue' : 'auto-merge';
}
