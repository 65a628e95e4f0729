import type { Person } from '../ownership/types.ts';
import type { Facts, Reviewer } from './facts.ts';

export interface Candidate {
  reviewer: Reviewer;
  /** Why they are a default reviewer. */
  cause: string;
}

export interface ReviewerRuling extends Candidate {
  /** Why they are not asked now. */
  obstacle: string | undefined;
}

export function reviewerName(reviewer: Reviewer): string {
  return reviewer.kind === 'team' ? `team ${reviewer.slug}` : reviewer.login;
}

/** Ids decide where both are known; an owners file gives only logins. */
export function isSameReviewer(one: Reviewer, other: Reviewer): boolean {
  if (one.kind === 'user' && other.kind === 'user' && one.id && other.id) return one.id === other.id;
  return reviewerName(one).toLowerCase() === reviewerName(other).toLowerCase();
}

function asReviewer({ id, login }: Person): Reviewer {
  return { kind: 'user', id, login };
}

/** Maintainers, teams and owners of what is touched, the author aside. */
export function defaultReviewers({ touched, pull, organization }: Facts): Candidate[] {
  const maintainers = touched.packages.flatMap(({ name, named, teams }) => {
    const reviewers = [
      ...named.map(asReviewer),
      ...teams.flatMap(({ slug, members }): Reviewer[] => (slug ? [{ kind: 'team', slug }] : members.map(asReviewer))),
    ];
    return reviewers.map((reviewer) => ({ reviewer, cause: `maintains ${name}` }));
  });
  const owners = touched.owners.flatMap((owner): Candidate[] => {
    const [login = '', slug] = owner.split('/');
    if (slug && login.toLowerCase() !== organization.toLowerCase()) return [];
    return [{ reviewer: slug ? { kind: 'team', slug } : { kind: 'user', login }, cause: 'owns a changed path' }];
  });
  const found: Candidate[] = [];
  for (const candidate of [...maintainers, ...owners]) {
    const taken = [...found.map(({ reviewer }) => reviewer), ...(pull.author ? [asReviewer(pull.author)] : [])];
    if (!taken.some((reviewer) => isSameReviewer(reviewer, candidate.reviewer))) found.push(candidate);
  }
  return found;
}

export function ruleOnReviewers(facts: Facts): ReviewerRuling[] {
  const { pull, config } = facts;
  const candidates = defaultReviewers(facts);
  function obstacleFor(reviewer: Reviewer): string | undefined {
    function isThem(other: Reviewer): boolean {
      return isSameReviewer(reviewer, other);
    }
    if (!config.reviews.enabled) return 'review requests are switched off';
    if (pull.isDraft) return 'it is a draft';
    if (!pull.pathsComplete) return 'it changes more files than GitHub will list';
    if (candidates.length > config.reviews.limit) return `more than ${config.reviews.limit} would be asked`;
    if (pull.requested.some(isThem)) return 'already asked';
    if (pull.reviews.some(({ author }) => author && isThem(asReviewer(author)))) return 'has reviewed';
    // A request that is gone was answered or removed on purpose.
    if (pull.timeline.some((event) => 'reviewer' in event && isThem(event.reviewer))) return 'was asked before';
    return undefined;
  }
  return candidates.map((candidate) => ({ ...candidate, obstacle: obstacleFor(candidate.reviewer) }));
}
