import { failedWith } from '../github/errors.ts';
import { requestReviews } from '../github/writes.ts';
import type { Reviewer } from '../rules/facts.ts';
import { isSameReviewer, type ReviewerRuling, reviewerName, ruleOnReviewers } from '../rules/reviewers.ts';
import { apply, type Pass } from './pass.ts';

/** The list's login may be stale, and by now someone else's, so the id is looked up. */
async function resolve({ session: { people } }: Pass, ruling: ReviewerRuling): Promise<ReviewerRuling> {
  const { reviewer } = ruling;
  if (ruling.obstacle || reviewer.kind === 'team') return ruling;
  const login = reviewer.id === undefined ? reviewer.login : await people.currentLogin(reviewer.id);
  if (!login) return { ...ruling, obstacle: 'the account was deleted' };
  const obstacle = (await people.isCollaborator(login)) ? undefined : 'GitHub only asks collaborators';
  return { ...ruling, reviewer: { ...reviewer, login }, obstacle };
}

/** Returns those whom GitHub refused. One bad name fails a whole batch, so it is then split. */
async function request(pass: Pass, reviewers: Reviewer[]): Promise<Reviewer[]> {
  try {
    await apply(pass, requestReviews(pass.facts.pull, reviewers));
    return [];
  } catch (error) {
    if (!failedWith(error, 'rejected')) throw error;
    if (reviewers.length === 1) return reviewers;
    const refused: Reviewer[] = [];
    for (const reviewer of reviewers) refused.push(...(await request(pass, [reviewer])));
    return refused;
  }
}

/** Returns whether anyone was asked. */
export async function askReviewers(pass: Pass): Promise<boolean> {
  const rulings: ReviewerRuling[] = [];
  for (const ruling of ruleOnReviewers(pass.facts)) {
    const resolved = await resolve(pass, ruling);
    if (!rulings.some(({ reviewer }) => isSameReviewer(reviewer, resolved.reviewer))) rulings.push(resolved);
  }
  const wanted = rulings.flatMap(({ reviewer, obstacle }) => (obstacle ? [] : [reviewer]));
  const refused = wanted.length > 0 ? await request(pass, wanted) : [];
  for (const { reviewer, cause, obstacle } of rulings) {
    const why = refused.includes(reviewer) ? 'GitHub refused the request' : obstacle;
    const reason = why ? `${cause}; not asked: ${why}` : cause;
    pass.report.decisions.push({ topic: 'review', subject: reviewerName(reviewer), holds: !why, reason });
  }
  return wanted.length > refused.length;
}
