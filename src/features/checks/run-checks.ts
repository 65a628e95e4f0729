import { readNote } from '../../core/head-notes.ts';
import { apply, attempt, emptyReport, type Pass } from '../../core/pass.ts';
import type { Session } from '../../core/session.ts';
import type { Facts, Pull } from '../../facts/facts.ts';
import { RESULT_KEY, type Result } from '../../facts/verdicts.ts';
import { failedWith } from '../../github/client/errors.ts';
import { changeReview, RESULT_NAME, setResult } from '../../github/writes/review-writes.ts';
import { memo } from '../../support/memo.ts';
import { baseCheck } from './base.ts';
import type { Check, Outcome } from './check.ts';
import type { Submission } from './memory.ts';
import { applicableChecks, costlyChecks, dueChecks, stampOf, standingMarkers, tipsOf } from './memory.ts';
import { remoteProposal } from './remote-proposal.ts';
import { isChannelBase } from './rules/base.ts';
import { type FindingMarker, planReview } from './rules/keyed-review.ts';
import { describeResult, nextDescription } from './rules/result.ts';

interface Verdict {
  result: Result;
  wrongBase: boolean;
  /** The keys of the findings that fail it. */
  failed: string[];
}

/** One pass through the checks. */
interface Round {
  pass: Pass;
  proposal: Submission;
  /** What stands under each key that was judged in it. */
  judged: Map<string, FindingMarker[]>;
  isComplete: boolean;
}

/** Matches no stamp, so that the checks run again. */
const UNFINISHED = '0';

// Both hang on one snapshot of a pull request, which a sweep shows to the checks up to three times.
const outcomes = new WeakMap<Pull, Map<string, Promise<Outcome>>>();
const verdicts = new WeakMap<Pull, Verdict>();
const unableToReport = new WeakSet<Session>();

function outcomeOf({ facts }: Pass, proposal: Submission, check: Check): Promise<Outcome> {
  const known = outcomes.get(facts.pull) ?? new Map<string, Promise<Outcome>>();
  outcomes.set(facts.pull, known);
  return memo(known, check.key, () =>
    check.run(proposal).catch((error: unknown) => {
      known.delete(check.key);
      throw error;
    }),
  );
}

function proposalOf(pass: Pass, checks: readonly Check[]): Submission | undefined {
  const { state, base } = pass.facts.pull;
  return state === 'open' && base.commit ? { ...remoteProposal(pass, base.commit), checks } : undefined;
}

async function readAhead(pass: Pass, checks: readonly Check[]): Promise<void> {
  const proposal = proposalOf(pass, checks);
  if (!proposal || verdicts.has(pass.facts.pull)) return;
  const due = dueChecks(pass, proposal);
  if (due.length === 0 || (baseCheck.applies(proposal) && (await outcomeOf(pass, proposal, baseCheck)))) return;
  await Promise.allSettled(due.map((check) => outcomeOf(pass, proposal, check)));
}

/** Reads in batches what `runChecks` would read for each. After a failure here, each asks again and reports its own. */
export async function prepareChecks(session: Session, page: readonly Facts[], checks: readonly Check[]): Promise<void> {
  await Promise.allSettled(
    page.map((facts) =>
      readAhead({ session, facts, report: emptyReport(facts.pull.number), wrongBase: false }, checks),
    ),
  );
}

function standing({ pass, judged }: Round, key: string): FindingMarker[] {
  return judged.get(key) ?? standingMarkers(pass.facts, key);
}

function fails(round: Round, { key }: Check): boolean {
  return standing(round, key).some(({ level }) => level === 'error');
}

async function judge(round: Round, check: Check, applies: boolean): Promise<void> {
  const { pass, proposal, judged } = round;
  const { facts, report } = pass;
  const errorsBefore = report.errors.length;
  await attempt(report, async () => {
    const outcome = applies ? await outcomeOf(pass, proposal, check) : undefined;
    if (outcome === 'unknown') return;
    const plan = planReview(facts, check.key, outcome, tipsOf(pass));
    judged.set(check.key, plan.standing ? [plan.standing] : []);
    for (const change of plan.changes) await apply(pass, changeReview(facts.pull, check.key, change));
    if (applies) await check.followUp?.(pass, outcome);
  });
  if (report.errors.length > errorsBefore) round.isComplete = false;
}

async function judgeAll(round: Round): Promise<void> {
  const { pass, proposal } = round;
  const applicable = applicableChecks(proposal);
  const due = dueChecks(pass, proposal);
  const settled = costlyChecks(proposal).filter((check) => !due.includes(check));
  await readAhead(pass, proposal.checks);
  for (const check of proposal.checks) {
    const applies = applicable.includes(check);
    // Against the wrong base, the commits and files are mostly other people's.
    const isMoot = applies && check !== baseCheck && fails(round, baseCheck);
    if (!isMoot && !settled.includes(check)) await judge(round, check, applies);
  }
  for (const { key } of applicable) {
    const level = standing(round, key)[0]?.level;
    const reason = level ? `Its review has the level ${level}.` : 'It found no problem.';
    pass.report.decisions.push({ topic: 'review', subject: `check "${key}"`, holds: level === undefined, reason });
  }
}

/** Without the permission, costly checks run on every pass. That is an error only where the status was asked for. */
async function publish(pass: Pass, commit: string, result: Result, description: string): Promise<void> {
  const { status } = pass.facts.config.checks;
  if (!status && unableToReport.has(pass.session)) return;
  try {
    await apply(pass, setResult(commit, result, description));
  } catch (error) {
    if (status || !failedWith(error, 'forbidden', 'not-found', 'rejected')) throw error;
    if (error.kind !== 'rejected') unableToReport.add(pass.session);
  }
}

async function publishOnHead(round: Round, result: Result): Promise<void> {
  const { pass, proposal, isComplete } = round;
  const { pull, config } = pass.facts;
  const noted = readNote(pass.facts, RESULT_KEY);
  const isWanted = config.checks.status || result === 'failure' || (isComplete && costlyChecks(proposal).length > 0);
  if (!isWanted && noted === undefined) return;
  const stamp = isComplete ? stampOf(pass.facts, proposal, (key) => standing(round, key)) : UNFINISHED;
  const description = nextDescription(noted, pull.number, { stamp, result });
  if (description) await publish(pass, pull.head.commit, result, description);
}

/** The merge rules judge this snapshot, which was read before the result was known. */
function showToMergeRules({ pull, now, config }: Facts, result: Result): void {
  // Unless it may be waited for, a pass is left out, so that a repository without CI is still seen to have none.
  if (result === 'success' && config.merge.checks.required.length + pull.branchRules.checks.length === 0) return;
  const unknown = { workflow: undefined, url: undefined, creator: null, at: undefined };
  pull.ciResults = [
    ...pull.ciResults,
    { ...unknown, name: RESULT_NAME, result, order: now, description: describeResult(result) },
  ];
}

async function reachVerdict(pass: Pass, proposal: Submission): Promise<Verdict> {
  const round: Round = { pass, proposal, judged: new Map(), isComplete: true };
  await judgeAll(round);
  const failed = proposal.checks.filter((check) => fails(round, check)).map(({ key }) => key);
  const result = failed.length > 0 ? 'failure' : round.isComplete ? 'success' : 'pending';
  showToMergeRules(pass.facts, result);
  await attempt(pass.report, () => publishOnHead(round, result));
  const isUndecided = !round.isComplete && !round.judged.has(baseCheck.key) && baseCheck.applies(proposal);
  const wrongBase = isChannelBase(proposal) || isUndecided || standing(round, baseCheck.key).length > 0;
  return { result, wrongBase, failed };
}

/**
 * Brings the keyed reviews and the status up to date, and sets `pass.wrongBase`. Call it before commands are answered.
 * It reports its own failures, and does its work once for the same facts.
 */
export async function runChecks(pass: Pass, checks: readonly Check[]): Promise<void> {
  const { facts, mergeGroup } = pass;
  const proposal = proposalOf(pass, checks);
  if (!proposal) return;
  const verdict = verdicts.get(facts.pull) ?? (await reachVerdict(pass, proposal));
  verdicts.set(facts.pull, verdict);
  pass.wrongBase = verdict.wrongBase;
  if (mergeGroup && facts.config.checks.status) {
    await attempt(pass.report, () => publish(pass, mergeGroup.head, verdict.result, describeResult(verdict.result)));
  }
}

/** For a run about one pull request, whose own result may be a required check. */
export function failJobOnFindings({ facts, report }: Pass): void {
  const failed = verdicts.get(facts.pull)?.failed ?? [];
  if (facts.config.checks.failJob && failed.length > 0)
    report.errors.push(`It fails the checks: ${failed.join(', ')}.`);
}
