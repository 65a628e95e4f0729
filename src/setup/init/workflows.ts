import {
  APP_ID_VARIABLE,
  APP_KEY_SECRET,
  BACKPORT_ACTION,
  BACKPORT_PERMISSIONS,
  FORGET_TOKEN,
  LIVE_VARIABLE,
  NIX_INSTALLER,
  type Permissions,
  PLACEHOLDER_ACTION,
  READ_TEAMS,
  RELAY_NAME,
  TEND_PERMISSIONS,
  UPDATE_PERMISSIONS,
} from '../conventions.ts';
import { asWorkflowPattern } from '../workflow-files.ts';
import type { Choices } from './choices.ts';

// The workflows are text, not data, so that they keep their comments.

const CHECKOUT = 'actions/checkout@v6';
const APP_TOKEN = '${{ steps.app.outputs.token }}';

function lines(...parts: (string | false | undefined)[]): string {
  return parts.filter((part) => typeof part === 'string').join('\n');
}

function grants(permissions: Permissions, prefix: string): string[] {
  return Object.entries(permissions).map(([scope, [level, purpose]]) => `${prefix}${scope}: ${level} # ${purpose}`);
}

/** A job's permissions and the start of its steps. With an App, they go to its token and not the workflow's. */
function access({ app }: Choices, permissions: Permissions, own: Permissions = {}): string {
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

function upkeepStep({ action, app }: Choices, ...inputs: string[]): string {
  const hint = action === PLACEHOLDER_ACTION ? ' # where you host upkeep; best pinned to a commit' : '';
  return lines(
    '      - id: upkeep',
    `        uses: ${action}${hint}`,
    '        with:',
    app && `          token: ${APP_TOKEN}`,
    ...inputs.map((input) => `          ${input}`),
    `          dry-run: \${{ vars.${LIVE_VARIABLE} != 'true' }} # writes nothing until that repository variable is true`,
  );
}

function eventTriggers({ ci }: Choices): string {
  const watched = [...ci.map(asWorkflowPattern), RELAY_NAME].map((name) => JSON.stringify(name));
  return `  pull_request_target:
    types: [opened, reopened, closed, synchronize, edited, ready_for_review, converted_to_draft, labeled, unlabeled, review_request_removed, dequeued]
  issues:
    types: [opened, reopened, edited, labeled, unlabeled]
  merge_group:
  status:
  check_suite:
    types: [completed]
  workflow_run:
    workflows: [${watched.join(', ')}] # name every workflow that checks pull requests
    types: [completed]`;
}

/** Spares a runner for what calls for nothing. An App, unlike a workflow, hears of its own deeds. */
function condition({ app, scheduleOnly }: Choices): string | undefined {
  const tests = [
    app && `(github.event_name != 'issue_comment' || github.event.sender.login != '${app}[bot]')`,
    !scheduleOnly &&
      "(github.event_name != 'status' || (github.event.state != 'pending' && !startsWith(github.event.context, 'upkeep/')))",
  ].filter(Boolean);
  return tests.length > 0 ? `    if: >-\n      ${tests.join(' &&\n      ')}` : undefined;
}

function backportSteps(choices: Choices, ...inputs: string[]): string {
  return lines(
    access(choices, BACKPORT_PERMISSIONS),
    "      # Not the pull request's code, and nothing in it is run. The credential stays, since git pushes with it.",
    `      - uses: ${CHECKOUT}`,
    choices.app && `        with:\n          token: ${APP_TOKEN}`,
    `      - uses: ${BACKPORT_ACTION}@v4
        with:
          branch_name: backport-\${pull_number}-to-\${target_branch} # merge.trustedAuthors goes by this`,
    choices.app && `          github_token: ${APP_TOKEN}`,
    ...inputs.map((input) => `          ${input}`),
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
${backportSteps(choices, 'source_pr_number: ${{ matrix.pull }}')}`;
}

export function mainWorkflow(choices: Choices): string {
  const { scheduleOnly, app, releases } = choices;
  const backports = releases.length > 0 && !app && !scheduleOnly;
  return lines(
    'name: upkeep\n\non:\n  issue_comment:\n    types: [created, edited, deleted]',
    !scheduleOnly && eventTriggers(choices),
    `  schedule:
    - cron: '${scheduleOnly ? '7-57/10' : '17,47'} * * * *'
  workflow_dispatch:
    inputs:
      pull:
        description: Pull request number; leave empty to sweep

permissions: {}

jobs:
  upkeep:`,
    condition(choices),
    `    runs-on: ubuntu-latest
    timeout-minutes: 30
    concurrency:
      # Events wait their turn, and none is cancelled. Sweeps have a group of their own, so they hold up no command.
      group: upkeep-\${{ (github.event_name == 'schedule' || (github.event_name == 'workflow_dispatch' && !inputs.pull)) && 'sweeps' || 'events' }}
      queue: max`,
    backports && '    outputs:\n      merged: ${{ steps.upkeep.outputs.merged }}',
    access(choices, { ...TEND_PERMISSIONS, ...(choices.app && READ_TEAMS) }),
    '      # Never check out the pull request here: this job holds a write token.',
    upkeepStep(choices),
    backports && backportOfOwnMerges(choices),
    '',
  );
}

export function relayWorkflow(): string {
  return `# A review of a fork's pull request starts workflows with a read-only token.
# This one only has to finish: that wakes the upkeep workflow, which can write.
name: ${RELAY_NAME}

on:
  pull_request_review:
    types: [submitted, edited, dismissed]

permissions: {}

jobs:
  relay:
    runs-on: ubuntu-latest
    timeout-minutes: 5
    steps:
      - run: 'true'
`;
}

export function updateWorkflow(choices: Choices): string {
  const shards = Array.from({ length: choices.shards }, (_, index) => index + 1);
  const permissions = { ...UPDATE_PERMISSIONS, ...(choices.app && READ_TEAMS) };
  return `name: upkeep updates

on:
  schedule:
    - cron: '23 */6 * * *'
  workflow_dispatch:
    inputs:
      packages:
        description: Package names; leave empty for all

permissions: {}

concurrency:
  group: upkeep-updates
  queue: max

jobs:
  update:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        shard: [${shards.join(', ')}] # count further to share the packages among more jobs
${access(choices, permissions, { contents: ['read', 'check out'] })}
      - uses: ${CHECKOUT}
        with:
          persist-credentials: false # or update scripts could read the token
      - uses: ${NIX_INSTALLER}@v31 # for dependency hashes, most update scripts, and builds
      - run: ${FORGET_TOKEN} # the installer stores the token there
${upkeepStep(choices, 'job: update', 'packages: ${{ inputs.packages }}', 'shard: ${{ matrix.shard }}/${{ strategy.job-total }}')}
`;
}

const ON_LABEL = {
  how: 'Label a pull request "backport <branch>". Once it is merged, its commits are proposed for that branch.',
  on: 'pull_request_target:\n    types: [closed, labeled]',
  when: `github.event.pull_request.merged &&
      contains(toJSON(github.event.pull_request.labels.*.name), '"backport ') &&
      (github.event.action == 'closed' || startsWith(github.event.label.name, 'backport '))`,
  number: 'github.event.pull_request.number',
};

const ON_COMMENT = {
  how: 'Label a merged pull request "backport <branch>" and comment /backport to propose its commits for that branch.',
  on: 'issue_comment:\n    types: [created]',
  when: `github.event.issue.pull_request.merged_at &&
      startsWith(github.event.comment.body, '/backport') &&
      contains(fromJSON('["OWNER", "MEMBER", "COLLABORATOR"]'), github.event.comment.author_association)`,
  number: 'github.event.issue.number',
};

export function backportWorkflow(choices: Choices): string {
  const { how, on, when, number } = choices.scheduleOnly ? ON_COMMENT : ON_LABEL;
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
      group: upkeep-backport-\${{ ${number} }}
      queue: max`,
    backportSteps(choices),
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
