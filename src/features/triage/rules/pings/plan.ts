import type { Facts, Reviewer } from '../../../../facts/facts.ts';
import type { Reach, User } from '../../../../facts/organization.ts';
import type { Person } from '../../../../map/types.ts';
import {
  asReviewer,
  type Candidate,
  defaultReviewers,
  distinct,
  hasOptedOut,
  isAuthor,
  isSameReviewer,
  reviewerName,
} from './candidates.ts';
import { mayHaveLostMention, pastObstacle } from './history.ts';
import { isIdle } from './idle.ts';

/** What has been learned from GitHub so far. Undefined is "not asked yet". */
export interface Known {
  reach(user: User): Reach | undefined;
  members(slug: string): Person[] | 'unreadable' | undefined;
  isRefused(reviewer: Reviewer): boolean;
  /** A person's latest push. */
  pushedAt(): number | undefined;
}

export interface Ping extends Candidate {
  action: 'request' | 'mention' | 'none';
  /** Why they are not asked to review now. */
  obstacle?: string;
}

export interface PingPlan {
  pings: Ping[];
  /** How many would have been pinged, when that is too many. */
  overCap: number | undefined;
  /** The plan holds only once these have been looked up. */
  lacking: { users: User[]; teams: string[] };
}

// This far past the cap, looking up hundreds of accounts would hardly ever change the answer.
const HOPELESSLY_OVER = 50;

function blocked(candidate: Candidate, obstacle: string): Ping {
  return { ...candidate, action: 'none', obstacle };
}

/** Why nobody at all is pinged, and no request is withdrawn. */
export function whyHandsOff({ config, pull }: Facts, wrongBase: boolean): string | undefined {
  if (!config.reviews.enabled) return 'review requests are switched off';
  if (wrongBase) return 'the base branch is wrong';
  return pull.pathsComplete ? undefined : 'it changes more files than GitHub will list';
}

function whyNotYet(facts: Facts, known: Known): string | undefined {
  if (facts.pull.isDraft) return 'it is a draft';
  const { idleDays } = facts.config.reviews;
  return isIdle(facts, known.pushedAt()) ? `no person has acted on it for ${idleDays} days` : undefined;
}

function personalObstacle(facts: Facts, reviewer: Reviewer): string | undefined {
  if (isAuthor(facts, reviewer)) return 'is the author';
  return hasOptedOut(facts, reviewer) ? 'has opted out' : pastObstacle(facts, reviewer);
}

function mayMention({ config, pull, botLogin }: Facts): boolean {
  return config.reviews.mention && !mayHaveLostMention(pull, botLogin) && !pull.isLocked;
}

function pingUser(facts: Facts, known: Known, candidate: Candidate, reach: Reach): Ping {
  if (reach === null) return blocked(candidate, 'the account does not exist');
  const today = { ...candidate, reviewer: asReviewer(reach) };
  const obstacle = personalObstacle(facts, today.reviewer);
  if (obstacle) return blocked(today, obstacle);
  if (reach.isCollaborator && !known.isRefused(today.reviewer)) return { ...today, action: 'request' };
  const why = reach.isCollaborator ? 'GitHub refused the request' : 'GitHub only asks collaborators';
  return { ...today, action: mayMention(facts) ? 'mention' : 'none', obstacle: why };
}

export function planPings(facts: Facts, known: Known, wrongBase: boolean): PingPlan {
  const lacking: PingPlan['lacking'] = { users: [], teams: [] };
  function pingsFor(candidate: Candidate): Ping[] {
    const { reviewer, cause } = candidate;
    const obstacle = personalObstacle(facts, reviewer);
    if (obstacle) return [blocked(candidate, obstacle)];
    if (reviewer.kind === 'user') {
      const reach = known.reach(reviewer);
      if (reach === undefined) lacking.users.push(reviewer);
      return reach === undefined ? [] : [pingUser(facts, known, candidate, reach)];
    }
    if (!known.isRefused(reviewer)) return [{ ...candidate, action: 'request' }];
    const members = candidate.members ?? known.members(reviewer.slug);
    if (members === undefined) lacking.teams.push(reviewer.slug);
    const instead = (Array.isArray(members) ? members : []).flatMap((member) =>
      pingsFor({ reviewer: asReviewer(member), cause: `is in ${reviewerName(reviewer)}, which ${cause}` }),
    );
    return [blocked(candidate, 'GitHub refused the request'), ...instead];
  }
  const { limit } = facts.config.reviews;
  const tooMany = `more than ${limit} would be pinged`;
  const candidates = defaultReviewers(facts);
  const general = whyHandsOff(facts, wrongBase) ?? whyNotYet(facts, known);
  if (general || candidates.length > limit + HOPELESSLY_OVER) {
    const pings = candidates.map((candidate) => blocked(candidate, general ?? tooMany));
    return { pings, overCap: general ? undefined : candidates.length, lacking };
  }
  // Someone can be both a maintainer, by id, and an owner, by login. An obstacle under either name counts.
  const all = candidates.flatMap(pingsFor);
  const pings = distinct([...all.filter(({ action }) => action === 'none'), ...all]);
  const fresh = pings.filter(({ action }) => action !== 'none').length;
  const pending = facts.pull.requested.filter((asked) =>
    pings.some(({ reviewer }) => isSameReviewer(asked, reviewer)),
  ).length;
  if (fresh === 0 || fresh + pending <= limit) return { pings, overCap: undefined, lacking };
  const held = pings.map((ping) => (ping.action === 'none' ? ping : blocked(ping, tooMany)));
  return { pings: held, overCap: fresh + pending, lacking };
}
