import { minimatch } from 'minimatch';
import type { Config } from '../../../config/schema.ts';
import type { Tree } from '../../../map/tree.ts';
import {
  LIVE_VARIABLE,
  type Permissions,
  PREPARE_PERMISSIONS,
  READ_TEAMS,
  RELAY_NAME,
  rosterPermissions,
  TEND_PERMISSIONS,
  UPDATE_PERMISSIONS,
  WATCH_INPUT,
} from '../conventions.ts';
import { fileNames, type OwnerTeams, someOf } from '../pitfalls.ts';
import { levelOf, makesUpdates, proposesUpdates, tends, type Use, usesIn } from '../uses.ts';
import { asWorkflowPattern, lacksBundle, type Workflow, type WorkflowFiles } from '../workflow-files.ts';
import { awaitedCi, isCi, missedAfterMerge } from '../workflow-roles.ts';
import { slowRef } from './bundle.ts';
import { about, type Finding, found } from './finding.ts';
import { checkUpdateJobs } from './update-jobs.ts';

const { ok, fault, warning, unchecked } = about('workflows');
const permissions = about('permissions');

export const USE_AN_APP = "Pass an App's token as the input token; upkeep init --app <slug> writes such workflows.";

const WRITE_ANEW = "Delete upkeep's workflows, and run upkeep init again with your options.";

/** What the workflows must fit. */
export interface Setting {
  tree: Tree;
  /** Undefined when it is invalid. */
  config: Config | undefined;
  owning: OwnerTeams | undefined;
  defaultBranch: string;
}

function neededBy(use: Use, { config, owning }: Setting): Permissions {
  if (use.task === 'roster') return rosterPermissions(config?.roster);
  if (use.task === 'prepare') return PREPARE_PERMISSIONS;
  if (!tends(use) && !proposesUpdates(use)) return {};
  // With the workflow's token, the teams of an owners file get a finding of their own.
  const hasTeams = Boolean(config?.teams.committers ?? config?.teams.maintainers) || (owning?.isMap && !use.isOwnToken);
  return { ...(tends(use) ? TEND_PERMISSIONS : UPDATE_PERMISSIONS), ...(hasTeams && READ_TEAMS) };
}

function checkOwnerTeams(use: Use, owning: OwnerTeams | undefined): Finding | undefined {
  if (!owning || !use.isOwnToken || !tends(use)) return undefined;
  const text = `${owning.file} names teams that the token of ${use.workflow.path} cannot read: ${someOf(owning.teams)}.`;
  return owning.isMap
    ? permissions.fault(`${text} Their members cannot merge.`, USE_AN_APP)
    : permissions.warning(`${text} upkeep cannot ask their members to review.`, USE_AN_APP);
}

function checkPermissions(use: Use, setting: Setting): Finding[] {
  const { path } = use.workflow;
  const needed = Object.entries(neededBy(use, setting));
  const isOpen = needed.length > 0 && levelOf(use, 'contents') === undefined;
  const lacking = needed.map(([scope, [level]]) => {
    if (use.isOwnToken && ['members', 'administration'].includes(scope)) {
      return permissions.fault(`The configuration needs teams, which the token of ${path} cannot read.`, USE_AN_APP);
    }
    const line = `${use.isOwnToken ? '' : 'permission-'}${scope}: ${level}`;
    return (
      ![undefined, 'write', level].includes(levelOf(use, scope)) &&
      permissions.fault(
        `${path} lacks ${scope}: ${level}.`,
        `Add "${line}" to ${use.isOwnToken ? "the job's permissions" : 'the step that makes the token'}.`,
      )
    );
  });
  const list = needed.map(([scope, [level]]) => `${scope}: ${level}`).join(', ');
  const open = isOpen && permissions.unchecked(`${path} does not state its token's permissions.`, `It needs ${list}.`);
  return found(
    [...lacking, checkOwnerTeams(use, setting.owning), open],
    isOpen ? undefined : permissions.ok(`${path} asks for all that it needs.`),
  );
}

function isShared({ group = '' }: { group?: string | undefined }): boolean {
  return !/\b(issue\.number|run_id)\b/.test(group);
}

function checkStep(use: Use): Finding[] {
  const { workflow, job, step, task } = use;
  const { path } = workflow;
  const checkouts = job.steps.filter(({ uses }) => uses.startsWith('actions/checkout'));
  const groups = [workflow.concurrency, job.concurrency].flatMap((group) => (group ? [group] : []));
  return found([
    step.uses.startsWith('OWNER/') &&
      fault(`${path} still uses the placeholder ${step.uses}.`, 'Write the owner/name@ref where you host upkeep.'),
    checkouts.some((checkout) => /\bhead[._]|refs\/pull\/|merge_commit/.test(checkout.with?.ref ?? '')) &&
      fault(
        `${path} checks out a pull request beside upkeep's token.`,
        'Remove that checkout; upkeep reads through the API.',
      ),
    (makesUpdates(use) || proposesUpdates(use)) &&
      (checkouts.length === 0 || checkouts.some((checkout) => checkout.with?.['persist-credentials'] !== 'false')) &&
      fault(
        `The job ${task} in ${path} needs a checkout without credentials.`,
        'Use actions/checkout with "persist-credentials: false".',
      ),
    lacksBundle(step) && slowRef(step.uses),
    task === 'auto' &&
      groups.some((group) => group['cancel-in-progress'] || (isShared(group) && group.queue !== 'max')) &&
      warning(
        `${path} lets a new run cancel another, whose command then waits for the next scheduled run.`,
        'Give each pull request a concurrency group, as upkeep init does, and set no cancel-in-progress.',
      ),
    task === 'auto' &&
      groups.some((group) => isShared(group) && group.queue === 'max') &&
      warning(`In ${path} all pull requests wait in one queue, which GitHub cuts at 100.`, WRITE_ANEW),
    step.with?.['dry-run']?.toLowerCase() === 'true' &&
      warning(`${path} is in dry run.`, 'Remove "dry-run: true" when the job summaries look right.'),
  ]);
}

function checkTriggers(uses: Use[], workflows: Workflow[], config: Config | undefined): Finding[] {
  const following = uses.filter(({ task }) => task === 'auto').map(({ workflow }) => workflow.on);
  const watched = following.flatMap((on) => on.workflow_run?.workflows ?? []);
  function isWatched(name: string): boolean {
    return watched.some((pattern) => pattern === asWorkflowPattern(name) || minimatch(name, pattern));
  }
  // A set-up on the schedule and comments alone has chosen to wait for the sweep.
  const isDirect = following.some((on) => on.pull_request_target);
  const isLive = isDirect || watched.length > 0;
  const unwatched = isLive ? awaitedCi(workflows, config).filter(({ name }) => !isWatched(name)) : [];
  function isRelayed(event: string): boolean {
    return workflows.some((workflow) => workflow.on[event] && !isCi(workflow) && isWatched(workflow.name));
  }
  return found([
    !following.some((on) => on.issue_comment) &&
      warning(
        'No comment starts upkeep, so commands wait for the next scheduled run.',
        'Add issue_comment to its triggers.',
      ),
    !uses.some((use) => tends(use) && use.workflow.on.schedule) &&
      fault(
        'No schedule starts upkeep, so a lost event or a delayed merge is never made up for.',
        'Add a schedule to its triggers.',
      ),
    ...unwatched.map(({ name }) =>
      warning(
        `When "${name}" finishes, a waiting merge goes on only at the next scheduled run.`,
        `Add "${asWorkflowPattern(name)}" to workflow_run.workflows.`,
      ),
    ),
    isLive &&
      !isRelayed('pull_request_review') &&
      warning(
        "A review of a fork's pull request counts only at the next scheduled run.",
        `Run upkeep init, which writes a workflow that passes reviews on to upkeep, and add "${RELAY_NAME}" to workflow_run.workflows.`,
      ),
    isLive &&
      !isRelayed('pull_request') &&
      warning(
        isDirect
          ? 'GitHub blocks pull_request_target in a public repository unless a policy allows it, and no other workflow passes pull_request on to upkeep.'
          : 'No workflow passes pull_request on to upkeep, so a new pull request waits for its CI or the next scheduled run.',
        WRITE_ANEW,
      ),
    isLive &&
      !uses.some(({ step }) => Number(step.with?.[WATCH_INPUT] ?? 0) !== 0) &&
      warning(
        'A merge that waits for the checks of an app other than Actions goes on only at the next scheduled run.',
        `Set the input ${WATCH_INPUT}, below the job's timeout-minutes.`,
      ),
    config?.checks.failJob &&
      !following.some((on) => on.pull_request_target ?? on.pull_request) &&
      warning(
        "checks.failJob is set, but upkeep's job does not run as a check of the pull request.",
        'Set checks.status and require upkeep/checks instead, or add pull_request_target to its triggers.',
      ),
  ]);
}

export function checkWorkflows({ workflows, unreadable }: WorkflowFiles, setting: Setting): Finding[] {
  const uses = usesIn(workflows);
  const broken = unreadable.map(({ path, cause }) =>
    (path.includes('upkeep') ? fault : warning)(cause, 'Correct the workflow; it was not checked further.'),
  );
  if (!uses.some(tends)) {
    const fix =
      'Run upkeep init, or give the step "id: upkeep" if you host the Action under another name. With upkeep serve, pass --no-workflows.';
    return [...broken, fault('No workflow runs upkeep on pull requests.', fix)];
  }
  const paths = [...new Set(uses.map(({ workflow }) => workflow.path))];
  const isSwitched = uses.some(({ step }) => step.with?.['dry-run']?.includes(LIVE_VARIABLE));
  const missed = missedAfterMerge(workflows, setting.defaultBranch);
  const { sync, invitations } = setting.config?.roster ?? {};
  const ofFiles = [
    ...broken,
    ...uses.flatMap(checkStep),
    ...checkUpdateJobs(uses, setting.tree, setting.config),
    ...checkTriggers(uses, workflows, setting.config),
    missed.length > 0 &&
      warning(
        `A merge with the workflow's token starts no workflow, so these miss upkeep's merges: ${fileNames(missed)}.`,
        USE_AN_APP,
      ),
    (sync?.enabled || invitations?.enabled) &&
      !uses.some(({ task }) => task === 'roster') &&
      warning(
        'No workflow syncs the teams or invites, as the roster keys ask.',
        'Run upkeep init --app <slug> for one.',
      ),
    isSwitched &&
      unchecked(
        'Whether upkeep is still in dry run.',
        `It writes once the repository variable ${LIVE_VARIABLE} is true.`,
      ),
  ];
  return [
    ...found(ofFiles, ok(`upkeep runs from ${paths.join(', ')}.`)),
    ...uses.flatMap((use) => checkPermissions(use, setting)),
  ];
}
