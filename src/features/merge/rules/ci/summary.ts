import picomatch from 'picomatch';
import type { BranchRules, CiResult, Facts, WorkflowRun } from '../../../../facts/facts.ts';
import { isSkip, jobsOf, latestResults, sourceOf, unsettledRuns } from './latest-results.ts';

export interface CiSummary {
  failed: CiResult[];
  /** Names of checks and workflows that are running, or required and not reported yet. */
  pending: string[];
  /** These go no further until someone approves them, or runs them again. */
  stalled: CiResult[];
  passed: boolean;
}

/** Names such as `build (x86)` are full of glob characters, so only a star makes an entry a pattern. */
function isNamedBy(name: string, entry: string): boolean {
  return name === entry || (entry.includes('*') && picomatch.isMatch(name, entry, { bash: true }));
}

/** A status does not tell its app's id, nor does a private app's check. There GitHub has the last word. */
function satisfies(check: CiResult, { name, app }: BranchRules['checks'][number]): boolean {
  if (!check.run && check.name.toLowerCase() !== name.toLowerCase()) return false;
  if (check.run && check.name !== name) return false;
  return app === undefined || !check.creator || (check.run ? check.creator.id === app : check.creator.isBot);
}

function isRequired({ config, pull }: Facts, check: CiResult): boolean {
  return (
    config.merge.checks.required.some((entry) => isNamedBy(check.name, entry)) ||
    pull.branchRules.checks.some((rule) => satisfies(check, rule))
  );
}

function isOurStatus({ botLogin }: Facts, { name, workflow, creator }: CiResult): boolean {
  // Where GitHub does not say who set it, it may be ours.
  return workflow === undefined && name.startsWith('upkeep/') && (creator?.login ?? botLogin) === botLogin;
}

function isInOwnWorkflow({ ownWorkflow }: Facts, { workflow }: CiResult): boolean {
  return workflow !== undefined && workflow === ownWorkflow;
}

function isIgnored({ config }: Facts, { name, workflow }: CiResult): boolean {
  return picomatch.isMatch(name, config.merge.checks.ignored, { bash: true }) || /^upkeep\b/i.test(workflow ?? '');
}

function counts(facts: Facts, check: CiResult): boolean {
  const { required } = facts.config.merge.checks;
  if (required.includes(check.name) || facts.pull.branchRules.checks.some((rule) => satisfies(check, rule)))
    return true;
  if (isOurStatus(facts, check)) return check.result !== 'success';
  return !isIgnored(facts, check) && (required.length === 0 || isRequired(facts, check));
}

/** Whether a run may yet report a job that counts, or has failed to. */
function runCounts(facts: Facts, run: WorkflowRun, counted: CiResult[], isAnyMissing: boolean): boolean {
  const jobs = jobsOf(facts.pull, run);
  const owesRequired = counted.some(
    (check) =>
      check.run?.workflowId === run.run.workflowId &&
      isRequired(facts, check) &&
      !jobs.some(({ name }) => name === check.name),
  );
  if (owesRequired) return true;
  if (isIgnored(facts, run)) return false;
  if (facts.config.merge.checks.required.length > 0) return isAnyMissing && run.detail === 'needs-approval';
  // A running job speaks for its run, also when it is ignored.
  return !jobs.some(({ result }) => result === 'pending');
}

/** Such a run is about the pull request and not its code, so a labeler is green before any CI has begun. */
export function isChore(check: CiResult): boolean {
  return check.run?.event === 'pull_request_target' || /^pull_request_review/.test(check.run?.event ?? '');
}

function provesNothing(facts: Facts, check: CiResult): boolean {
  if (isOurStatus(facts, check)) return true;
  return !isRequired(facts, check) && (isChore(check) || isIgnored(facts, check));
}

export function summariseCi(facts: Facts): CiSummary {
  const { pull, config } = facts;
  const { required, allowNone } = config.merge.checks;
  const latest = latestResults(pull);
  const checks = latest.filter((check) => !isInOwnWorkflow(facts, check));
  const named = checks.filter((check) => counts(facts, check));
  const missing = [
    ...required.filter((entry) => !named.some(({ name }) => isNamedBy(name, entry))),
    ...pull.branchRules.checks
      .filter((rule) => !latest.some((check) => satisfies(check, rule)))
      .map(({ name }) => name),
  ];
  // A job is skipped when one that it needs has failed, so a skipped required job is as good as the rest of its run.
  const skipping = new Set(named.filter((check) => isSkip(check) && isRequired(facts, check)).map(sourceOf));
  const jobs = [...new Set([...named, ...checks.filter((check) => skipping.has(sourceOf(check)))])];
  const runs = unsettledRuns(pull).filter(
    (run) =>
      !isInOwnWorkflow(facts, run) &&
      (skipping.has(sourceOf(run)) || runCounts(facts, run, named, missing.length > 0)) &&
      !jobs.some((job) => sourceOf(job) === sourceOf(run) && job.result === run.result && job.detail === run.detail),
  );
  const counted = [...jobs, ...runs];
  const failed = counted.filter(({ result }) => result === 'failure');
  const unfinished = counted.filter(({ result }) => result === 'pending');
  const pending = [...new Set([...unfinished.flatMap(({ name, detail }) => (detail ? [] : [name])), ...missing])];
  const stalled = unfinished.filter(({ detail }) => detail);
  // Nothing reported, or everything skipped, is not success.
  const succeeded = allowNone || jobs.some((check) => check.result === 'success' && !provesNothing(facts, check));
  return { failed, pending, stalled, passed: succeeded && failed.length + pending.length + stalled.length === 0 };
}
