import { readNote } from '../../core/head-notes.ts';
import type { Session } from '../../core/session.ts';
import type { Facts } from '../../facts/facts.ts';
import { failedWith } from '../../github/client/errors.ts';
import { readReach } from '../../github/people/reach.ts';
import type { Person } from '../../map/types.ts';
import { knownPush } from './last-push.ts';
import { memoryOf } from './memory.ts';
import { reviewerKey, reviewerName } from './rules/pings/candidates.ts';
import { type Known, planPings } from './rules/pings/plan.ts';

export const REFUSED_NOTE = 'refused';
export const REFUSED_PREFIX = 'No review can be requested from: ';

/** The names, in lower case, that GitHub has refused for this head. */
export function notedRefusals(facts: Facts): Set<string> {
  return new Set(readNote(facts, REFUSED_NOTE)?.slice(REFUSED_PREFIX.length).split(', '));
}

export function knownTo(session: Session, facts: Facts, refused: ReadonlySet<string>): Known {
  const memory = memoryOf(session);
  return {
    reach: (user) => memory.reach.get(reviewerKey(user)),
    members: (slug) => memory.members.get(slug.toLowerCase()),
    pushedAt: () => knownPush(facts),
    isRefused(reviewer) {
      const name = reviewerName(reviewer).toLowerCase();
      return refused.has(name) || memory.refusedTeams.has(name);
    },
  };
}

async function readMembers({ people }: Session, slug: string): Promise<Person[] | 'unreadable'> {
  try {
    const members: Person[] = [];
    for (const id of await people.teamMembers(slug)) {
      // Reading the team brought the logins along.
      const login = await people.currentLogin(id);
      if (login) members.push({ id, login });
    }
    return members;
  } catch (error) {
    if (failedWith(error, 'forbidden', 'not-found')) return 'unreadable';
    throw error;
  }
}

export async function lookUpTeams(session: Session, slugs: readonly string[]): Promise<void> {
  const { members } = memoryOf(session);
  for (const slug of new Set(slugs.map((each) => each.toLowerCase())))
    members.set(slug, await readMembers(session, slug));
}

/** Where the token may not even ask, the request itself will tell. */
async function canRequest({ people }: Session, login: string): Promise<boolean> {
  try {
    return await people.isCollaborator(login);
  } catch (error) {
    if (failedWith(error, 'forbidden')) return true;
    throw error;
  }
}

/** Learns, in batches, all that the plans for these pull requests lack. */
export async function lookUpReviewers(
  session: Session,
  cases: readonly { facts: Facts; known: Known }[],
): Promise<void> {
  function lacking(): ReturnType<typeof planPings>['lacking'][] {
    return cases.map(({ facts, known }) => planPings(facts, known, false).lacking);
  }
  let lacks = lacking();
  const teams = lacks.flatMap((lack) => lack.teams);
  if (teams.length > 0) {
    await lookUpTeams(session, teams);
    lacks = lacking();
  }
  const users = new Map(lacks.flatMap((lack) => lack.users).map((user) => [reviewerKey(user), user]));
  // A stale login would cost a second request.
  const current = [...users.values()].map((user) => ({
    ...user,
    login: (user.id && session.people.knownLogin(user.id)) || user.login,
  }));
  const reaches = await readReach(session.client, current, (login) => canRequest(session, login));
  for (const [index, key] of [...users.keys()].entries()) memoryOf(session).reach.set(key, reaches[index] ?? null);
}
