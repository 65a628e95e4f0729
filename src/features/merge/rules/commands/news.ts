import type { Account, Facts, TimelineEvent } from '../../../../facts/facts.ts';
import { hasLabel } from '../../../../facts/labels.ts';
import type { Row } from '../checklist.ts';
import type { ConsentFault } from '../consent.ts';
import type { Evidence } from '../evidence.ts';
import type { Ruling } from '../ruling.ts';
import type { GivenCommand } from './given-commands.ts';
import { ENDED, type PostedReply } from './replies.ts';

// An edit notifies nobody. These rules say what a caller who was promised a merge must hear of by a new comment.

/** Who brought something about. Empty where nobody did, or it is not known who. */
type Doers = (Account | null)[];

function lastTo({ pull }: Facts, isMeant: (event: TimelineEvent) => boolean): Doers {
  const event = pull.timeline.findLast(isMeant);
  return event ? [event.actor] : [];
}

function lastWho(facts: Facts, did: TimelineEvent['kind']): Doers {
  return lastTo(facts, ({ kind }) => kind === did);
}

function behindFault(facts: Facts, { log }: Evidence, since: number, fault: ConsentFault | undefined): Doers {
  if (fault === 'base-changed' || fault === 'reopened') return lastWho(facts, fault);
  return log.pushes.flatMap(({ at, by }) => (at > since ? [by] : []));
}

function behindRow(facts: Facts, evidence: Evidence, since: number, row: Row): Doers {
  switch (row.kind) {
    case 'consent':
      return behindFault(facts, evidence, since, row.fault);
    case 'ready':
      return facts.pull.conflicts ? [] : lastWho(facts, 'drafted');
    case 'unopposed':
      return row.opponents;
    case 'held':
      return row.holders;
    case 'title':
      return lastWho(facts, 'attended');
    case 'labels':
      return row.labels.flatMap((name) => lastTo(facts, (event) => 'label' in event && hasLabel([event.label], name)));
    default:
      return [];
  }
}

/** Lost consent explains whatever else fails with it. Only in the queue does a mere wait end a command. */
function endingRows(rows: Row[]): Row[] {
  const failing = rows.filter(({ state }) => state === 'fails');
  const consent = failing.filter(({ kind }) => kind === 'consent');
  const waiting = rows.filter(({ kind, state }) => state === 'waits' && kind !== 'checks');
  // A check that failed during the wait has been told of, and would not have ended it.
  const others = failing.filter(({ kind }) => kind !== 'checks');
  return [consent, others, failing].find((some) => some.length > 0) ?? waiting;
}

function unlessBy(login: string, ...causes: Doers[]): string[] {
  const isOwn = (doers: Doers): boolean => doers.length > 0 && doers.every((doer) => doer?.login === login);
  return causes.length > 0 && causes.every(isOwn) ? [] : [ENDED];
}

/** A wait that will not end by itself. Holds and labels are someone's to lift, and an unreadable team is an admin's. */
function callsForAction(row: Row): string[] {
  if (row.kind === 'branch-rule') return [row.rule];
  if (row.kind === 'joint' && row.state === 'waits') return [row.kind];
  if (row.kind !== 'checks') return [];
  return [...(row.failed.length > 0 ? ['failed'] : []), ...(row.stalled.length > 0 ? ['stalled'] : [])];
}

/** The causes in this ruling that the caller has to know of. What they did themselves, they know. */
export function newsIn(facts: Facts, evidence: Evidence, given: GivenCommand, ruling: Ruling): string[] {
  if (given.command.kind !== 'merge') return [];
  const { login } = given.caller;
  switch (ruling.kind) {
    case 'waiting':
      return ruling.rows.flatMap(callsForAction);
    case 'refused':
      return unlessBy(login, ...endingRows(ruling.rows).map((row) => behindRow(facts, evidence, given.at, row)));
    case 'ejected':
      return unlessBy(login, lastWho(facts, 'left-queue'));
    case 'closed':
      return unlessBy(login, lastWho(facts, 'closed'));
    case 'cancelled':
      return unlessBy(login, [ruling.by]);
    case 'rejected':
    case 'switched-off':
      return [ENDED];
    default:
      return [];
  }
}

/** The same for a reply whose command is gone. Deleting one's own comment leaves no event. */
export function newsOfLoss(facts: Facts, { comment, marker }: PostedReply, login: string): string[] {
  const { state, description, comments, reviews, timeline } = facts.pull;
  if (state !== 'open') return state === 'closed' ? unlessBy(login, lastWho(facts, 'closed')) : [];
  const since = marker.at ?? comment.at;
  const review = reviews.find(({ nodeId }) => nodeId === marker.answers);
  const message = review ?? [description, ...comments].find((each) => each?.nodeId === marker.answers);
  if (!message) {
    const isOthersDeed = timeline.some(
      (event) =>
        event.kind === 'comment-deleted' &&
        event.at >= since &&
        event.author?.login === login &&
        event.actor?.login !== login,
    );
    return isOthersDeed ? [ENDED] : [];
  }
  if (message.editedByOthers) return [ENDED];
  if ((message.editedAt ?? 0) > since) return [];
  const dismissers = lastTo(facts, (event) => event.kind === 'review-dismissed' && event.reviewId === review?.id);
  const isSuperseded = reviews.some(
    ({ author, at, state }) => author?.login === login && at > since && state !== 'COMMENTED',
  );
  return isSuperseded ? [] : unlessBy(login, dismissers);
}
