import { minimatch } from 'minimatch';
import type { Config } from '../../config/schema.ts';
import {
  LIVE_VARIABLE,
  type Permissions,
  READ_TEAMS,
  RELAY_NAME,
  ROSTER_PERMISSIONS,
  TEND_PERMISSIONS,
  UPDATE_PERMISSIONS,
} from '../conventions.ts';
import { asWorkflowPattern, isCi, type Workflow, type WorkflowFiles } from '../workflow-files.ts';
import { about, type Finding, found } from './finding.ts';
import { levelOf, tends, type Use, usesIn } from './uses.ts';

const { ok, fault, warning, unchecked } = about('workflows');
const permissions = about('permissions');

export const USE_AN_APP = "Pass an App's token as the input token; upkeep init --app <slug> writes such workflows.";

function neededBy(use: Use, config: Config | undefined): Permissions {
  if (use.task === 'roster') {
    const { sync, invitations } = config?.roster ?? {};
    const { members: _, ...syncing } = ROSTER_PERMISSIONS;
    const inviting = Object.entries(ROSTER_PERMISSIONS).filter(
      ([scope]) => scope === 'issues' || (scope === 'members' && invitations?.enabled),
    );
    return { ...(sync?.enabled && { ...syncing, ...READ_TEAMS }), ...Object.fromEntries(inviting) };
  }
  if (!tends(use) && use.task !== 'update') return {};
  const hasTeams = Boolean(config?.teams.committers ?? config?.teams.maintainers);
  return { ...(tends(use) ? TEND_PERMISSIONS : UPDATE_PERMISSIONS), ...(hasTeams && READ_TEAMS) };
}

function checkPermissions(use: Use, config: Config | undefined): Finding[] {
  const { path } = use.workflow;
  const needed = Object.entries(neededBy(use, config));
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
  return found([...lacking, open], isOpen ? undefined : permissions.ok(`${path} asks for all that it needs.`));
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
    task === 'update' &&
      (checkouts.length === 0 || checkouts.some((checkout) => checkout.with?.['persist-credentials'] !== 'false')) &&
      fault(
        `The job update in ${path} needs a checkout without credentials.`,
        'Use actions/checkout with "persist-credentials: false".',
      ),
    task === 'auto' &&
      groups.some((group) => group['cancel-in-progress'] || group.queue !== 'max') &&
      warning(
        `${path} lets a new run cancel another, whose command then waits for a sweep.`,
        'Set "queue: max" under concurrency, and no cancel-in-progress.',
      ),
    step.with?.['dry-run']?.toLowerCase() === 'true' &&
      warning(`${path} is in dry run.`, 'Remove "dry-run: true" when the job summaries look right.'),
  ]);
}

function checkTriggers(uses: Use[], workflows: Workflow[]): Finding[] {
  const following = uses.filter(({ task }) => task === 'auto').map(({ workflow }) => workflow.on);
  const watched = following.flatMap((on) => on.workflow_run?.workflows ?? []);
  function isWatched(name: string): boolean {
    return watched.some((pattern) => pattern === asWorkflowPattern(name) || minimatch(name, pattern));
  }
  // A set-up on the schedule and comments alone has chosen to wait for the sweep.
  const isLive = following.some((on) => on.pull_request_target);
  const unwatched = isLive ? workflows.filter((workflow) => isCi(workflow) && !isWatched(workflow.name)) : [];
  const hasRelay = workflows.some(({ on, name }) => on.pull_request_review && isWatched(name));
  return found([
    !following.some((on) => on.issue_comment) &&
      warning('No comment starts upkeep, so commands wait for a sweep.', 'Add issue_comment to its triggers.'),
    !uses.some((use) => tends(use) && use.workflow.on.schedule) &&
      fault(
        'Nothing sweeps, so a lost event or a delayed merge is never made up for.',
        'Add a schedule to its triggers.',
      ),
    ...unwatched.map(({ name }) =>
      warning(
        `When "${name}" finishes, a waiting merge goes on only at the next sweep.`,
        `Add "${asWorkflowPattern(name)}" to workflow_run.workflows.`,
      ),
    ),
    isLive &&
      !hasRelay &&
      warning(
        "A review of a fork's pull request counts only at the next sweep.",
        `Run upkeep init for the relay, and add "${RELAY_NAME}" to workflow_run.workflows.`,
      ),
    isLive &&
      unchecked(
        'Whether an Actions policy blocks pull_request_target.',
        'If no run starts for a new pull request, allow the event or use upkeep init --schedule-only.',
      ),
  ]);
}

export function checkWorkflows({ workflows, unreadable }: WorkflowFiles, config: Config | undefined): Finding[] {
  const uses = usesIn(workflows);
  const broken = unreadable.map(({ path, cause }) =>
    (path.includes('upkeep') ? fault : warning)(cause, 'Correct the workflow; it was not checked further.'),
  );
  if (!uses.some(tends)) {
    const mend =
      'Run upkeep init, or give the step "id: upkeep" if you host the Action under another name. With upkeep serve, pass --no-workflows.';
    return [...broken, fault('No workflow runs upkeep on pull requests.', mend)];
  }
  const paths = [...new Set(uses.map(({ workflow }) => workflow.path))];
  const isSwitched = uses.some(({ step }) => step.with?.['dry-run']?.includes(LIVE_VARIABLE));
  const ofFiles = [
    ...broken,
    ...uses.flatMap(checkStep),
    ...checkTriggers(uses, workflows),
    isSwitched &&
      unchecked(
        'Whether upkeep is still in dry run.',
        `It writes once the repository variable ${LIVE_VARIABLE} is true.`,
      ),
  ];
  return [
    ...found(ofFiles, ok(`upkeep runs from ${paths.join(', ')}.`)),
    ...uses.flatMap((use) => checkPermissions(use, config)),
  ];
}
