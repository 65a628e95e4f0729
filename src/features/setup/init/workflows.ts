import {
  APP_ID_VARIABLE,
  APP_KEY_SECRET,
  BACKPORT_ACTION,
  BACKPORT_PERMISSIONS,
  LIVE_VARIABLE,
  type Permissions,
  PLACEHOLDER_ACTION,
  READ_TEAMS,
  RELAY_NAME,
  TEND_PERMISSIONS,
  WATCH_INPUT,
} from '../conventions.ts';
import type { Choices } from './choices.ts';
import { CONCURRENCY, condition, eventTriggers, isRelayed } from './routing.ts';

// The workflows are text, not data, so that they keep their comments.

export const CHECKOUT = 'actions/checkout@v6';
const APP_TOKEN = '${{ steps.app.outputs.token }}';
const WATCH = `${WATCH_INPUT}: 45 # how long a job stays with a merge that waits for CI outside Actions`;

export function lines(...parts: (string | false | undefined)[]): string {
  return parts.filter((part) => typeof part === 'string').join('\n');
}

function grants(permissions: Permissions, prefix: string): string[] {
  return Object.entries(permissions).map(([scope, [level, purpose]]) => `${prefix}${scope}: ${level} # ${purpose}`);
}

/** A job's permissions and the start of its steps. With an App, they go to its token and not the workflow's. */
export function access({ app }: Choices, permissions: Permissions, own: Permissions = {}): string {
  const granted = grants(app ? own : permissions, '      ');
  const start = lines(granted.length > 0 && '    permissions:', ...granted, '    steps:');
  if (!app) return start;
  return `${start}
      - id: app
        uses: actions/create-github-app-token@v3
        with:
          client-id: \${{ vars.${APP_ID_VARIABLE} }}
          private-key: \${{ secrets.${APP_KEY_SECRET} }}
${lines(...grants(permissions, '          permission-'))}`;
}

export function usingUpkeep({ action, app }: Choices, ...inputs: string[]): string {
  const hint = action === PLACEHOLDER_ACTION ? ' # where you host upkeep; best pinned to a commit' : '';
  return lines(
    '      - id: upkeep',
    `        uses: ${action}${hint}`,
    '        with:',
    app && `          token: ${APP_TOKEN}`,
    ...inputs.map((input) => `          ${input}`),
  );
}

export function upkeepStep(choices: Choices, ...inputs: string[]): string {
  const dryRun = `dry-run: \${{ vars.${LIVE_VARIABLE} != 'true' }} # writes nothing until that repository variable is true`;
  return usingUpkeep(choices, ...inputs, dryRun);
}

/** With `guard`, a condition, the steps run only if it holds. */
function backportSteps(choices: Choices, pull?: string, guard?: string): string {
  const guarded = guard && `        if: ${guard}`;
  return lines(
    "      # Not the pull request's code, and nothing in it is run. The credential stays, since git pushes with it.",
    `      - uses: ${CHECKOUT}`,
    guarded,
    choices.app && `        with:\n          token: ${APP_TOKEN}`,
    `      - uses: ${BACKPORT_ACTION}@v4`,
    guarded,
    `        with:
          branch_name: backport-\${pull_number}-to-\${target_branch} # must match the branch in merge.trustedAuthors`,
    choices.app && `          github_token: ${APP_TOKEN}`,
    pull && `          source_pr_number: \${{ ${pull} }}`,
  );
}

/** It runs after a failure too: an error on one pull request fails the step although others were merged. */
function backportOfOwnMerges(choices: Choices): string {
  return `
  # A merge with the workflow's token starts no workflow, so the backport labels of upkeep's merges are followed here.
  backport:
    needs: upkeep
    if: \${{ !cancelled() && needs.upkeep.outputs.merged && needs.upkeep.outputs.merged != '[]' }}
    runs-on: ubuntu-latest
    timeout-minutes: 15
    strategy:
      fail-fast: false
      matrix:
        pull: \${{ fromJSON(needs.upkeep.outputs.merged) }}
    concurrency:
      group: upkeep-backport-\${{ matrix.pull }}
      queue: max
${access(choices, BACKPORT_PERMISSIONS)}
${backportSteps(choices, 'matrix.pull')}`;
}

export function mainWorkflow(choices: Choices): string {
  const { scheduleOnly, app, releases } = choices;
  const backports = releases.length > 0 && !app && !scheduleOnly;
  return lines(
    'name: upkeep\n\non:\n  issue_comment:\n    types: [created, edited, deleted]',
    scheduleOnly ? choices.mentionsOnIssues && '  issues:\n    types: [opened, edited]' : eventTriggers(choices),
    `  schedule:
    - cron: '${scheduleOnly ? '7-57/10' : '17,47'} * * * *' # the sweep: catches up on what no event reported
  workflow_dispatch:
    inputs:
      pull:
        description: Pull request number; leave empty to do what a scheduled run does
      doctor:
        description: Or a pull request number, to test that upkeep can read all it needs; writes nothing

permissions: {}

jobs:
  upkeep:`,
    condition(choices),
    '    runs-on: ubuntu-latest\n    timeout-minutes: 60',
    CONCURRENCY,
    backports && '    outputs:\n      merged: ${{ steps.upkeep.outputs.merged }}',
    access(choices, { ...TEND_PERMISSIONS, ...(choices.app && READ_TEAMS) }),
    '      # Never check out the pull request here: this job holds a write token.',
    scheduleOnly ? upkeepStep(choices) : upkeepStep(choices, WATCH),
    backports && backportOfOwnMerges(choices),
    '',
  );
}

const ON_LABEL = {
  how: 'Label a pull request "backport <branch>". Once it is merged, its commits are proposed for that branch.',
  on: `workflow_run:\n    workflows: [${RELAY_NAME}]\n    types: [completed]`,
  when: isRelayed('backport'),
  key: 'github.event.workflow_run.head_sha',
};

function relayedBackportSteps(choices: Choices): string {
  const pull = 'steps.merged.outputs.pull';
  return lines(
    `      # Any pull request can give the relay any title, so it must name a merged one with the run's own head.
      - id: merged
        uses: actions/github-script@v8
        with:`,
    choices.app && `          github-token: ${APP_TOKEN}`,
    `          script: |
            const { display_title, head_sha } = context.payload.workflow_run;
            const pull_number = Number(display_title.split('#')[1]);
            const { data } = await github.rest.pulls.get({ ...context.repo, pull_number });
            if (data.merged && data.head.sha === head_sha) core.setOutput('pull', data.number);`,
    backportSteps(choices, pull, pull),
  );
}

const ON_COMMENT = {
  how: 'Label a merged pull request "backport <branch>" and comment /backport to propose its commits for that branch.',
  on: 'issue_comment:\n    types: [created]',
  when: `github.event.issue.pull_request.merged_at &&
      startsWith(github.event.comment.body, '/backport') &&
      contains(fromJSON('["OWNER", "MEMBER", "COLLABORATOR"]'), github.event.comment.author_association)`,
  key: 'github.event.issue.number',
};

export function backportWorkflow(choices: Choices): string {
  const { how, on, when, key } = choices.scheduleOnly ? ON_COMMENT : ON_LABEL;
  return lines(
    `# ${how}
name: upkeep backports

on:
  ${on}

permissions: {}

jobs:
  backport:
    if: >-
      vars.${LIVE_VARIABLE} == 'true' &&
      ${when}
    runs-on: ubuntu-latest
    timeout-minutes: 15
    concurrency:
      group: upkeep-backport-\${{ ${key} }}
      queue: max`,
    access(choices, BACKPORT_PERMISSIONS),
    choices.scheduleOnly ? backportSteps(choices) : relayedBackportSteps(choices),
    '',
  );
}

export function rosterWorkflow(choices: Choices): string {
  return `name: upkeep roster

on:
  schedule:
    - cron: '41 5 * * *'
  workflow_dispatch:

permissions: {}

concurrency: upkeep-roster

jobs:
  roster:
    runs-on: ubuntu-latest
    timeout-minutes: 60
${access(choices, { contents: ['read', 'read the lists'], 'pull-requests': ['read', 'find unanswered pings'], ...choices.roster })}
${upkeepStep(choices, 'job: roster')}
`;
}
