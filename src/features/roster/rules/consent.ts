import picomatch from 'picomatch';
import type { RosterConfig } from '../../../config/sections/roster.ts';
import { isOurs } from '../../../facts/actors.ts';
import type { Facts, Pull, Reviewer } from '../../../facts/facts.ts';
import { verdicts } from '../../../facts/people.ts';
import { triageMarkers } from '../../../facts/triage-marker.ts';
import type { Team } from '../../../map/types.ts';
import { type Problem, problem } from '../../checks/index.ts';
import { asReviewer, hasOptedOut, pingedAt } from '../../triage/index.ts';
import { CONSENT } from '../wording/consent.ts';
import type { Listed, TeamChange } from './lists.ts';

// Whose word a change to the lists waits for.

export const REMOVAL_KEY = 'maintainer-removal';
export const DAY = 86_400_000;

/** The author, and those who approve this very head. Sorted. */
export function consenting(pull: Pull): number[] {
  const approvals = verdicts(pull).filter(({ state, commit }) => state === 'APPROVED' && commit === pull.head.commit);
  return [...approvals.map(({ author }) => author.id), ...(pull.author ? [pull.author.id] : [])].sort();
}

export function objecting(pull: Pull): number[] {
  return verdicts(pull)
    .flatMap(({ state, author }) => (state === 'CHANGES_REQUESTED' ? [author.id] : []))
    .sort();
}

/** Those who were in it, or for a new team those who are put in it. */
export function teamToAsk({ before, after }: TeamChange): Team[] {
  const team = before ?? after;
  return team ? [team] : [];
}

/** Whether it is closed is read from before the change, which therefore cannot open it. */
export function additionProblems(config: RosterConfig, change: TeamChange, consent: ReadonlySet<number>): Problem[] {
  const { name, before, after } = change;
  const { additions, closed } = config.teams;
  if (!before || !after || before.members.length === 0) return [];
  if (!before.source?.saysClosed && !picomatch.isMatch(name, closed)) return [];
  const added = after.members.filter(({ id }) => !before.members.some((member) => member.id === id));
  if ((added.length === 0 && (after.complete || !before.complete)) || before.members.some(({ id }) => consent.has(id)))
    return [];
  return problem(
    additions,
    `${name} ${added.map(({ id }) => id).sort()}`,
    CONSENT.closedTeam(name, added, before.members),
  );
}

function isLongAgo({ config, now }: Facts, time: number | undefined): boolean {
  return time !== undefined && now - time >= config.roster.removalDays * DAY;
}

/** A request from before the removal was announced was about something else. */
function wasAnnouncedLongAgo(facts: Facts): boolean {
  const first = facts.pull.reviews.find(
    ({ author, body }) => isOurs(author, facts.botLogin) && body.includes(`{"finding":"${REMOVAL_KEY}"`),
  );
  return isLongAgo(facts, first?.at);
}

function hasHadTime(facts: Facts, reviewer: Reviewer): boolean {
  return wasAnnouncedLongAgo(facts) && (hasOptedOut(facts, reviewer) || isLongAgo(facts, heardAt(facts, reviewer)));
}

/** Someone who has reviewed is not asked again, but has evidently seen it. */
function heardAt(facts: Facts, reviewer: Reviewer): number | undefined {
  const id = reviewer.kind === 'user' ? reviewer.id : undefined;
  return pingedAt(facts, reviewer) ?? facts.pull.reviews.find(({ author }) => author?.id === id)?.at;
}

/** Changes whenever someone's time to answer runs out, and needs no knowledge of who is removed. */
export function waitsOver(facts: Facts): unknown {
  if (!wasAnnouncedLongAgo(facts)) return false;
  const { timeline, comments, reviews } = facts.pull;
  const moments = [...timeline.filter(({ kind }) => kind === 'requested'), ...triageMarkers(comments, facts.botLogin)];
  const answers = reviews.filter(({ author }) => !isOurs(author, facts.botLogin));
  return [...moments, ...answers].filter(({ at }) => isLongAgo(facts, at)).length;
}

export function removalProblems(facts: Facts, person: Listed): Problem[] {
  const { removal, removalDays } = facts.config.roster;
  const { id, handle } = person;
  if (consenting(facts.pull).includes(id)) return [];
  if (objecting(facts.pull).includes(id)) return problem(removal, `objects ${id}`, CONSENT.objects(handle));
  if (hasHadTime(facts, asReviewer(person))) return [];
  return problem(removal, `waits ${id}`, CONSENT.waits(handle, removalDays));
}
