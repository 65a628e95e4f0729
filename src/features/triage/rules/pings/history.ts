import { isOurs } from '../../../../facts/actors.ts';
import type { Facts, Reviewer, TimelineEvent } from '../../../../facts/facts.ts';
import type { Item } from '../../../../facts/issue.ts';
import { triageMarkers } from '../../../../facts/triage-marker.ts';
import { asReviewer, isSameReviewer } from './candidates.ts';

// What the timeline says has already passed between a pull request and one reviewer.

// GitHub can hand a team's request on to some of its members at once, in the name of whoever asked.
const HANDED_ON_WITHIN_MS = 5000;

export function requestEvents({ pull }: Facts, reviewer: Reviewer): TimelineEvent[] {
  return pull.timeline.filter((event) => 'reviewer' in event && isSameReviewer(event.reviewer, reviewer));
}

function isRequested({ pull }: Facts, reviewer: Reviewer): boolean {
  return pull.requested.some((other) => isSameReviewer(other, reviewer));
}

export function hasReviewed({ pull }: Facts, reviewer: Reviewer): boolean {
  return pull.reviews.some(({ author }) => author && isSameReviewer(asReviewer(author), reviewer));
}

export function hasCommented({ pull }: Facts, reviewer: Reviewer): boolean {
  return pull.comments.some(({ author }) => author && isSameReviewer(asReviewer(author), reviewer));
}

function mentionedAt({ pull, botLogin }: Facts, reviewer: Reviewer): number | undefined {
  const id = reviewer.kind === 'user' ? reviewer.id : undefined;
  if (id === undefined) return undefined;
  return triageMarkers(pull.comments, botLogin).find((each) => 'mentioned' in each && each.mentioned.includes(id))?.at;
}

/** A comment of ours that someone else deleted may have been the mention, which must not come back. */
export function mayHaveLostMention({ timeline }: Item, botLogin: string): boolean {
  return timeline.some(
    (event) => event.kind === 'comment-deleted' && isOurs(event.author, botLogin) && !isOurs(event.actor, botLogin),
  );
}

function wasWithdrawn(events: TimelineEvent[], reviewer: Reviewer): boolean {
  const [last, before] = events.toReversed();
  if (last?.kind !== 'unrequested') return false;
  return reviewer.kind === 'user' || !before || last.at - before.at > HANDED_ON_WITHIN_MS;
}

/** Why what has happened so far rules out a ping. Only a request that we withdrew ourselves may be made again. */
export function pastObstacle(facts: Facts, reviewer: Reviewer): string | undefined {
  if (isRequested(facts, reviewer)) return 'already asked';
  if (hasReviewed(facts, reviewer)) return 'has reviewed';
  const events = requestEvents(facts, reviewer);
  if (events.some(({ kind, actor }) => kind === 'unrequested' && !isOurs(actor, facts.botLogin))) {
    return 'someone removed the request';
  }
  if (events.length > 0 && !wasWithdrawn(events, reviewer)) return 'was asked before';
  return mentionedAt(facts, reviewer) === undefined ? undefined : 'was mentioned before';
}

/** When the ping that still stands was sent. Asking again does not move it. */
export function pingedAt(facts: Facts, reviewer: Reviewer): number | undefined {
  const events = requestEvents(facts, reviewer);
  const withdrawal = events.findLastIndex(
    ({ actor }, index) => isOurs(actor, facts.botLogin) && wasWithdrawn(events.slice(0, index + 1), reviewer),
  );
  return events.slice(withdrawal + 1).find(({ kind }) => kind === 'requested')?.at ?? mentionedAt(facts, reviewer);
}
