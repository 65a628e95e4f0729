import { LONGEST_NOTE, writeNote } from '../../core/head-notes.ts';
import { apply, attempt, type Pass } from '../../core/pass.ts';
import type { Account, Facts, Listed, Pull, Reviewer } from '../../facts/facts.ts';
import { withTriageMarker } from '../../facts/triage-marker.ts';
import { failedWith } from '../../github/client/errors.ts';
import { postComment, requestReviews, withdrawRequests } from '../../github/writes/triage-writes.ts';
import { observePushForPings } from './last-push.ts';
import { observeListed } from './listed.ts';
import {
  knownTo,
  lookUpReviewers,
  lookUpTeams,
  notedRefusals,
  REFUSED_NOTE,
  REFUSED_PREFIX,
} from './look-up-reviewers.ts';
import { memoryOf } from './memory.ts';
import { observeRebuilds } from './rebuilds.ts';
import { rebuildLabels } from './rules/labels/rebuilds.ts';
import { asReviewer, isAuthor, reviewerKey, reviewerName } from './rules/pings/candidates.ts';
import { type Known, type Ping, type PingPlan, planPings } from './rules/pings/plan.ts';
import { planWithdrawals } from './rules/pings/withdrawals.ts';
import { wordMention, wordOverCap } from './wording/triage.ts';

// Each step returns the facts as its writes leave them, so that labels follow in the same pass.

const MOST_DECISIONS = 100;

function ourselves({ botLogin }: Facts): Account {
  return { id: 0, login: botLogin, isBot: true };
}

function withPull(facts: Facts, changes: Partial<Pull>): Facts {
  return { ...facts, pull: { ...facts.pull, ...changes } };
}

function withRequests(facts: Facts, kind: 'requested' | 'unrequested', reviewers: Reviewer[]): Facts {
  const { requested, timeline } = facts.pull;
  const events = reviewers.map((reviewer) => ({ kind, reviewer, at: facts.now, actor: ourselves(facts) }));
  return withPull(facts, {
    requested:
      kind === 'requested' ? [...requested, ...reviewers] : requested.filter((one) => !reviewers.includes(one)),
    timeline: [...timeline, ...events],
  });
}

/** If the comparison cannot be read, the map's people are still asked. */
async function withListed(pass: Pass): Promise<Facts> {
  const { facts } = pass;
  let listed: Listed = { people: [], teams: [], isAwaited: true };
  // Where there are labels for rebuilds, their step meets the same failure and reports it.
  await attempt(rebuildLabels(facts.config).length > 0 ? { errors: [] } : pass.report, () =>
    observeRebuilds(pass).then(() => {}),
  );
  await attempt(pass.report, async () => {
    listed = await observeListed(pass);
  });
  return { ...facts, touched: { ...facts.touched, listed } };
}

async function withdraw(pass: Pass, facts: Facts, known: Known): Promise<Facts> {
  const { session, report, wrongBase } = pass;
  await lookUpTeams(session, planWithdrawals(facts, known, wrongBase).lackingTeams);
  const { requests } = planWithdrawals(facts, known, wrongBase);
  if (requests.length === 0) return facts;
  const reviewers = requests.map(({ reviewer }) => reviewer);
  await apply(pass, withdrawRequests(facts.pull.number, reviewers));
  for (const { reviewer, reason } of requests) {
    const subject = reviewerName(reviewer);
    report.decisions.push({ topic: 'review', subject, holds: false, reason: `${reason}; request withdrawn` });
  }
  return withRequests(facts, 'unrequested', reviewers);
}

/** Returns those whom GitHub accepted. One bad name fails a whole batch, so it is then split. */
async function request(pass: Pass, reviewers: Reviewer[], refused: Set<string>): Promise<Reviewer[]> {
  const [only] = reviewers;
  if (!only) return [];
  try {
    await apply(pass, requestReviews(pass.facts.pull.number, reviewers));
    return reviewers;
  } catch (error) {
    if (!failedWith(error, 'rejected', 'not-found')) throw error;
    if (reviewers.length === 1) {
      const name = reviewerName(only).toLowerCase();
      refused.add(name);
      // A cause that lies in the team holds for every pull request of this run.
      if (only.kind === 'team' && /collaborator|resolve/i.test(error.message))
        memoryOf(pass.session).refusedTeams.add(name);
      return [];
    }
    // People were looked up beforehand, so a team is the likelier culprit.
    const users = reviewers.filter(({ kind }) => kind === 'user');
    const apart = users.length < reviewers.length ? reviewers.filter(({ kind }) => kind === 'team') : users;
    const accepted = apart === users ? [] : await request(pass, users, refused);
    for (const reviewer of apart) accepted.push(...(await request(pass, [reviewer], refused)));
    return accepted;
  }
}

async function mention(pass: Pass, facts: Facts, pings: Ping[]): Promise<Facts> {
  const users = pings.flatMap(({ action, reviewer }) =>
    action === 'mention' && reviewer.kind === 'user' ? [reviewer] : [],
  );
  if (users.length === 0) return facts;
  const logins = users.map(({ login }) => login);
  const body = withTriageMarker(wordMention(logins), { mentioned: users.flatMap(({ id }) => id ?? []) });
  await apply(pass, postComment(facts.pull.number, body, `mention ${logins.join(', ')}`));
  const comment = {
    id: 0,
    nodeId: '',
    author: ourselves(facts),
    body,
    at: facts.now,
    editedByOthers: false,
    editedAt: undefined,
    revisions: [],
  };
  return withPull(facts, { comments: [...facts.pull.comments, comment] });
}

async function noteRefusals(pass: Pass, pings: Ping[], known: Known): Promise<void> {
  const names = pings.flatMap(({ reviewer }) =>
    known.isRefused(reviewer) ? [reviewerName(reviewer).toLowerCase()] : [],
  );
  const noted = notedRefusals(pass.facts);
  if (names.every((name) => noted.has(name))) return;
  const kept = [...new Set([...noted, ...names])];
  while (REFUSED_PREFIX.length + kept.join(', ').length > LONGEST_NOTE) kept.pop();
  await writeNote(pass, REFUSED_NOTE, REFUSED_PREFIX + kept.join(', '));
}

function record({ report, facts }: Pass, { pings, overCap }: PingPlan, asked: Reviewer[]): void {
  if (overCap !== undefined) report.notices.push(wordOverCap(overCap, facts.config.reviews.limit));
  const askedNow = new Set(asked.map(reviewerKey));
  for (const { reviewer, cause, action, obstacle } of pings.slice(0, MOST_DECISIONS)) {
    const holds = askedNow.has(reviewerKey(reviewer));
    const reason = holds ? cause : `${cause}; ${action === 'mention' ? 'mentioned instead' : 'not asked'}: ${obstacle}`;
    report.decisions.push({ topic: 'review', subject: reviewerName(reviewer), holds, reason });
  }
}

/** A request to a team reaches each of its members. */
async function foretell({ session, facts, report }: Pass, pings: Ping[], known: Known): Promise<void> {
  for (const { reviewer, members } of pings) {
    if (reviewer.kind === 'team' && !members && !known.members(reviewer.slug))
      await lookUpTeams(session, [reviewer.slug]);
    const people = reviewer.kind === 'team' ? (members ?? known.members(reviewer.slug)) : [];
    const reached = [reviewer, ...(Array.isArray(people) ? people.map(asReviewer) : [])];
    const names = reached.filter((someone) => !isAuthor(facts, someone)).map(reviewerName);
    report.pinged = [...new Set([...(report.pinged ?? []), ...names])];
  }
}

/** Withdraws, requests and mentions. Returns the facts as that leaves them. */
export async function ping(pass: Pass): Promise<Facts> {
  const { session, wrongBase } = pass;
  const refused = notedRefusals(pass.facts);
  const known = knownTo(session, pass.facts, refused);
  let facts = await withdraw(pass, await withListed(pass), known);
  const asked: Reviewer[] = [];
  // Each round either asks someone or learns something: of a push, or a refusal that puts a team's members in its place.
  for (;;) {
    if (!wrongBase) await lookUpReviewers(session, [{ facts, known }]);
    const plan = planPings(facts, known, wrongBase);
    const due = plan.pings.filter(({ action }) => action !== 'none');
    if (due.length > 0 && (await observePushForPings(pass))) continue;
    if (session.options.dryRun) await foretell(pass, due, known);
    const wanted = plan.pings.flatMap(({ action, reviewer }) => (action === 'request' ? [reviewer] : []));
    const accepted = await request(pass, wanted, refused);
    asked.push(...accepted);
    facts = withRequests(facts, 'requested', accepted);
    if (accepted.length < wanted.length) continue;
    record(pass, plan, asked);
    await noteRefusals(pass, plan.pings, known);
    return mention(pass, facts, plan.pings);
  }
}
