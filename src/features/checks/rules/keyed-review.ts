import * as z from 'zod';
import { isOurs } from '../../../facts/actors.ts';
import type { Facts, Review } from '../../../facts/facts.ts';
import { readMarkerLine, withMarkerLine } from '../../../facts/marker-line.ts';
import type { ReviewChange } from '../../../facts/verdicts.ts';
import { digestOf } from '../../../support/digest.ts';
import { describeFinding, FIXED, REPLACED } from '../wording/review.ts';
import { type Finding, LEVELS, levelOf, type Problem } from './finding.ts';

const MOST_IDS = 1000;

const marker = z.object({
  finding: z.string(),
  /** Left out once a comment, which cannot be dismissed, no longer applies. */
  level: z.enum(LEVELS).optional(),
  /** Of the text, so that the review is edited only when there is something new to say. */
  digest: z.string().optional(),
  ids: z.array(z.string()).default([]),
  /** For a finding that may pass: where the branches stood. */
  tips: z.string().optional(),
});
export type FindingMarker = z.infer<typeof marker>;

export interface KeyedReview {
  review: Review;
  marker: FindingMarker;
}

export interface ReviewPlan {
  /** What stands once the changes are made; undefined when nothing does. */
  standing: FindingMarker | undefined;
  changes: ReviewChange[];
}

type Reviewed = Pick<Facts, 'pull' | 'botLogin'>;

function withMarker(text: string, content: FindingMarker): string {
  return withMarkerLine(text, content);
}

/** Oldest first. Whoever can edit one of them can also dismiss it, so an edit gains nobody anything. */
function reviewsFor({ pull, botLogin }: Reviewed, key: string): KeyedReview[] {
  return pull.reviews.flatMap((review) => {
    const found = isOurs(review.author, botLogin) ? readMarkerLine(review.body, marker) : undefined;
    return found?.finding === key ? [{ review, marker: found }] : [];
  });
}

export function standingReviews(facts: Reviewed, key: string): KeyedReview[] {
  return reviewsFor(facts, key).filter(({ review, marker }) => review.state !== 'DISMISSED' && marker.level);
}

/** The problems that someone other than the bot has dismissed. */
export function waivedIds(facts: Reviewed, key: string): string[] {
  const { pull, botLogin } = facts;
  const ownDoing = pull.timeline.flatMap((event) =>
    event.kind === 'review-dismissed' && isOurs(event.actor, botLogin) ? [event.reviewId] : [],
  );
  return reviewsFor(facts, key)
    .filter(({ review }) => review.state === 'DISMISSED' && !ownDoing.includes(review.id))
    .flatMap(({ marker }) => marker.ids);
}

function idOf({ id, level }: Problem): string {
  return digestOf([id, level]);
}

function retire({ review, marker }: KeyedReview, message: string): ReviewChange {
  if (review.state === 'CHANGES_REQUESTED') return { kind: 'dismiss', review, message };
  return { kind: 'edit', review, body: withMarker(message, { finding: marker.finding, ids: [] }) };
}

/** How to make the reviews under one key say what was found. `tips` is kept with a finding that may pass. */
export function planReview(facts: Reviewed, key: string, found: Finding | undefined, tips: string): ReviewPlan {
  const standing = standingReviews(facts, key);
  const waived = new Set(waivedIds(facts, key));
  const problems = found?.problems.filter((each) => !waived.has(idOf(each))) ?? [];
  if (!found || problems.length === 0) {
    return { standing: undefined, changes: standing.map((each) => retire(each, FIXED)) };
  }
  const finding = { ...found, problems };
  const level = levelOf(finding);
  // GitHub refuses a request for changes on one's own pull request.
  const requestsChanges = level !== 'note' && !isOurs(facts.pull.author, facts.botLogin);
  const text = describeFinding(finding, level, requestsChanges);
  const ids = [...new Set(problems.map(idOf))].slice(0, MOST_IDS);
  const wanted = { finding: key, level, digest: digestOf([text, ids]), ids, tips: found.mayPass ? tips : undefined };
  const body = withMarker(text, wanted);
  const state = requestsChanges ? 'CHANGES_REQUESTED' : 'COMMENTED';
  // The latest is kept, as only an account's latest verdict counts on GitHub.
  const kept = [...reviewsFor(facts, key), ...standing].findLast(({ review }) => review.state === state);
  const changes = standing.filter(({ review }) => review !== kept?.review).map((each) => retire(each, REPLACED));
  if (!kept) changes.unshift({ kind: 'post', body, requestsChanges });
  else if (kept.marker.digest !== wanted.digest || kept.marker.level !== level) {
    changes.unshift({ kind: 'edit', review: kept.review, body });
  }
  return { standing: wanted, changes };
}
