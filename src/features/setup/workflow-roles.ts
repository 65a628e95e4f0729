import { minimatch } from 'minimatch';
import type { Config } from '../../config/schema.ts';
import { BACKPORT_ACTION, RELAY_NAME } from './conventions.ts';
import { tends, usesIn } from './uses.ts';
import { type Job, runsUpkeep, type Step, stepsOf, type Workflow } from './workflow-files.ts';

// What the repository's other workflows are for. These are guesses from their text, so they only steer advice
// and what upkeep listens to, and never which checks count.

const COURTESIES = /stale|welcome|greet|first-interaction|comment|add-to-project|semantic-pull|pr-title/i;
const PLUMBING = /^actions\/(checkout|create-github-app-token)@/;

function scriptOf(step: Step): string {
  return `${step.run ?? ''}\n${step.with?.script ?? ''}`;
}

function labels(step: Step): boolean {
  return /label/i.test(step.uses) || /--add-label\b|\baddLabels\b/.test(scriptOf(step));
}

function pings(step: Step): boolean {
  return (
    /reviewer|request-review|review-request|auto-assign|component-owners/i.test(step.uses) ||
    /--add-reviewer\b|\brequest(ed_r|R)eviewers\b/.test(scriptOf(step)) ||
    /reviewers?\.(py|sh|js)\b/.test(step.run ?? '')
  );
}

export function backports({ uses }: Step): boolean {
  return uses.startsWith(BACKPORT_ACTION);
}

export function installsNix(step: Step): boolean {
  return /install-nix|[nl]ix-(quick-)?install|setup-nix|determinate-nix|nixos\.org\/nix\/install/i.test(
    `${step.uses}\n${scriptOf(step)}`,
  );
}

function isOurs(workflow: Workflow): boolean {
  return workflow.name === RELAY_NAME || stepsOf(workflow).some(runsUpkeep);
}

/** Under `pull_request_target` a pinger may well run Nix, but only to find out whom to ask. */
function isChore({ on }: Workflow, { steps }: Job): boolean {
  const triage = steps.filter((step) => labels(step) || pings(step));
  if (triage.length > 0 && !on.pull_request && !on.push) return true;
  const work = steps.filter(({ uses }) => !PLUMBING.test(uses));
  return work.length > 0 && work.every((step) => triage.includes(step) || COURTESIES.test(step.uses));
}

/** Whether it tests the head of a pull request. One that only labels, pings or greets is green on any change. */
export function isCi(workflow: Workflow): boolean {
  if (isOurs(workflow) || Object.values(workflow.jobs).every((job) => isChore(workflow, job))) return false;
  const { push, pull_request, pull_request_target } = workflow.on;
  const onEveryBranch = push && !push.branches && (!push.tags || push['branches-ignore']);
  const onNewHeads = [pull_request, pull_request_target].some(
    (event) => event && (event.types?.includes('synchronize') ?? true),
  );
  return onNewHeads || Boolean(onEveryBranch);
}

/** The CI whose end is worth a job. Where each required check is found by name, that is only the CI that has one. */
export function awaitedCi(workflows: readonly Workflow[], config: Config | undefined): Workflow[] {
  const ci = workflows.filter(isCi);
  const required = config?.merge.checks.required ?? [];
  if (required.length === 0 || !required.every((name) => ci.some(({ text }) => text.includes(name)))) return ci;
  const comparing = `/${config?.comparison.workflow}`;
  return ci.filter(({ path, text }) => path.endsWith(comparing) || required.some((name) => text.includes(name)));
}

function onPulls(workflow: Workflow): boolean {
  const { pull_request, pull_request_target, workflow_call } = workflow.on;
  return Boolean(pull_request ?? pull_request_target ?? workflow_call) && !isOurs(workflow);
}

export function isLabeler(workflow: Workflow): boolean {
  return onPulls(workflow) && stepsOf(workflow).some(({ uses }) => /labeler/i.test(uses));
}

export function isPinger(workflow: Workflow): boolean {
  return onPulls(workflow) && stepsOf(workflow).some(pings);
}

/** Of packages, as against a lock file or a generated list. The work is often in a script, so the name counts too. */
export function isUpdater(workflow: Workflow): boolean {
  if (!workflow.on.schedule || isOurs(workflow)) return false;
  const tools = /nix-update|nixpkgs-update|nvfetcher|update\.nix|renovate/;
  if (stepsOf(workflow).some((step) => tools.test(`${step.uses}\n${scriptOf(step)}`))) return true;
  const title = `${workflow.name} ${workflow.path}`;
  const isNarrow = /flake|lock|maintainer|readme|docs|changelog/i.test(title) && !/package|pkgs/i.test(title);
  return /update|upgrade|bump/i.test(title) && !isNarrow;
}

function startsOnPush({ on: { push } }: Workflow, branch: string): boolean {
  if (!push) return false;
  const last = (push.branches ?? push['branches-ignore'])?.findLast((pattern) =>
    // In a workflow, `**` crosses slashes wherever it stands.
    minimatch(branch.replaceAll('/', ':'), pattern.replace(/^!/, '').replaceAll('/', ':')),
  );
  const isListed = last !== undefined && !last.startsWith('!');
  if (push.branches) return isListed;
  return push['branches-ignore'] ? !isListed : !(push.tags ?? push['tags-ignore']);
}

/** Those that a person's merge into the branch starts, and upkeep's does not, since it has a workflow's token. */
export function missedAfterMerge(workflows: readonly Workflow[], branch: string): Workflow[] {
  const merging = usesIn(workflows).filter((use) => tends(use) && use.isOwnToken);
  if (merging.length === 0) return [];
  const isBackported = merging.every(({ workflow }) => stepsOf(workflow).some(backports));
  return workflows.filter((workflow) => {
    if (isOurs(workflow) || (isBackported && stepsOf(workflow).some(backports))) return false;
    const { pull_request, pull_request_target, workflow_run } = workflow.on;
    return (
      startsOnPush(workflow, branch) ||
      workflow_run?.workflows?.includes(RELAY_NAME) ||
      [pull_request, pull_request_target].some((event) => event?.types?.includes('closed'))
    );
  });
}
