import { isOurs } from '../../../../facts/actors.ts';
import type { Facts, Reviewer } from '../../../../facts/facts.ts';
import {
  asReviewer,
  defaultReviewers,
  hasOptedOut,
  isSameReviewer,
  knowsEveryone,
  touchesRoster,
} from './candidates.ts';
import { hasCommented, hasReviewed, requestEvents } from './history.ts';
import { type Known, whyHandsOff } from './plan.ts';

export interface Withdrawals {
  requests: { reviewer: Reviewer; reason: string }[];
  /** Teams whose members must be known before a request can be said to have no cause. */
  lackingTeams: string[];
}

function isOursAndUnanswered(facts: Facts, reviewer: Reviewer): boolean {
  const events = requestEvents(facts, reviewer);
  const isOnlyOurs = events.length > 0 && events.every(({ actor }) => isOurs(actor, facts.botLogin));
  return isOnlyOurs && !hasReviewed(facts, reviewer) && !hasCommented(facts, reviewer);
}

/** Our own unanswered requests whose cause is certainly gone. */
export function planWithdrawals(facts: Facts, known: Known, wrongBase: boolean): Withdrawals {
  const plan: Withdrawals = { requests: [], lackingTeams: [] };
  const ours = facts.pull.requested.filter((reviewer) => isOursAndUnanswered(facts, reviewer));
  if (ours.length === 0 || whyHandsOff(facts, wrongBase)) return plan;
  const candidates = defaultReviewers(facts);
  // A member may have been asked in place of their team.
  function mayBeInATeam(user: Reviewer): boolean {
    const answers = candidates.map(({ reviewer, members }) => {
      if (reviewer.kind !== 'team') return false;
      const people = members ?? known.members(reviewer.slug);
      if (people === undefined) plan.lackingTeams.push(reviewer.slug);
      return !Array.isArray(people) || people.some((member) => isSameReviewer(asReviewer(member), user));
    });
    return answers.includes(true);
  }
  const knowsCauses = knowsEveryone(facts) && !touchesRoster(facts) && !facts.touched.listed?.isAwaited;
  for (const reviewer of ours) {
    const listed = candidates.find((candidate) => isSameReviewer(candidate.reviewer, reviewer));
    if (hasOptedOut(facts, reviewer) || (listed && hasOptedOut(facts, listed.reviewer))) {
      plan.requests.push({ reviewer, reason: 'has opted out' });
    } else if (!listed && knowsCauses && !(reviewer.kind === 'user' && mayBeInATeam(reviewer))) {
      plan.requests.push({ reviewer, reason: 'looks after nothing that it touches now' });
    }
  }
  return plan;
}
