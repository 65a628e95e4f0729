import { RELAY_TITLES } from '../../../support/relay-title.ts';
import { RELAY_NAME } from '../conventions.ts';
import { asWorkflowPattern } from '../workflow-files.ts';
import type { Choices } from './choices.ts';
import { BACKPORT_BRANCHES, botAccount } from './configuration.ts';

// Which events start a job, and which jobs wait for each other. `scripts/bench/workflows.js` plays a day through it.

const RUN = 'github.event.workflow_run';
const PULL = 'github.event.pull_request';

export function isRelayed(title: keyof typeof RELAY_TITLES): string {
  return `startsWith(${RUN}.display_title, '${RELAY_TITLES[title]}')`;
}

export function eventTriggers({ ci }: Choices): string {
  const watched = [...ci.map(asWorkflowPattern), RELAY_NAME].map((name) => JSON.stringify(name));
  return `  issues:
    types: [opened, reopened, edited, labeled, unlabeled]
  merge_group:
  workflow_run:
    workflows: [${watched.join(', ')}] # name every workflow that checks pull requests
    types: [requested, completed]`;
}

function wantedRuns(choices: Choices): string[] {
  return [
    `!${isRelayed('ignore')} &&`,
    ...(choices.releases.length > 0 ? [`!${isRelayed('backport')} &&`] : []),
    `(startsWith(${RUN}.event, 'pull_request') ||`,
    `  ${RUN}.event != 'merge_group' && ${RUN}.head_branch != github.event.repository.default_branch) &&`,
    `(${RUN}.conclusion != 'action_required' && github.event.action == 'completed' ||`,
    `  ${RUN}.conclusion == 'action_required' && github.event.workflow.name == '${RELAY_NAME}' &&`,
    `  ${RUN}.actor.login != '${botAccount(choices)}')`,
  ];
}

/** An App, unlike a workflow, hears of its own deeds. */
export function condition(choices: Choices): string | undefined {
  const { app, scheduleOnly } = choices;
  const byOthers = app ? `github.event.sender.login != '${botAccount(choices)}'` : undefined;
  if (scheduleOnly) return byOthers && `    if: \${{ !github.event.issue || ${byOthers} }}`;
  const others = byOthers ? `!${RUN} && (!github.event.issue || ${byOthers})` : `!${RUN}`;
  return `    # Only runs that are about a pull request count, once they end. So does a relay that waits for approval.
    if: >-
      ${[`${others} ||`, ...wantedRuns(choices)].join('\n      ')}`;
}

export const CONCURRENCY: string = `    concurrency:
      # One group for each pull request, commit or merge group, and one for scheduled runs ("sweeps"). A job reads the
      # current state, so nothing is lost when a later one takes its place in the queue.
      group: >-
        \${{ ${isRelayed('look')} && ${RUN}.display_title ||
        (github.event.issue || ${PULL} || inputs.pull) &&
        format('${RELAY_TITLES.look}{0}', github.event.issue.number || ${PULL}.number || inputs.pull) ||
        format('upkeep-{0}', ${RUN}.head_sha || github.event.merge_group.head_sha || github.event.sha || inputs.doctor && 'doctor' || 'sweeps') }}`;

const CALLS_FOR_BACKPORT = `${PULL}.merged &&
  contains(toJSON(${PULL}.labels.*.name), '"backport ') &&
  (github.event.action == 'closed' || github.event.action == 'labeled' && startsWith(github.event.label.name, 'backport '))`;

/** The backport action opens it with the App's token, but nobody has labelled it or pinged for it. */
const IS_NEW_BACKPORT = `github.event.action == 'opened' && startsWith(github.head_ref, '${BACKPORT_BRANCHES.slice(0, -1)}')`;

/** A merge leaves only a reply to tidy, which the next sweep does. */
function relayTitle(choices: Choices): string {
  const { look, ignore, backport } = RELAY_TITLES;
  const hasBackports = choices.releases.length > 0;
  const own = `github.event.sender.login == '${botAccount(choices)}'${hasBackports ? ` &&\n  !(${IS_NEW_BACKPORT})` : ''}`;
  const titles = [
    hasBackports && `${CALLS_FOR_BACKPORT} &&\n  '${backport}'`,
    `(${PULL}.merged || github.event.reason == 'MERGE'${choices.app ? ` ||\n  ${own}` : ''}) && '${ignore}'`,
    `'${look}'`,
  ];
  return `\${{ ${titles.filter(Boolean).join(' ||\n  ')} }}\${{ ${PULL}.number }}`;
}

export function relayWorkflow(choices: Choices): string {
  return `# This workflow relays events to upkeep. For a fork's pull request, they start workflows with a read-only token.
# So this one does nothing, but its end starts the upkeep workflow, which can write. Its title names the pull request.
name: ${RELAY_NAME}
run-name: >-
  ${relayTitle(choices)}

on:
  pull_request:
    types: [opened, reopened, closed, synchronize, edited, ready_for_review, converted_to_draft, labeled, unlabeled, review_request_removed, dequeued]
  pull_request_review:
    types: [submitted, edited, dismissed]

permissions: {}

jobs:
  relay:
    if: false # a skipped run ends too, and takes no runner
    runs-on: ubuntu-latest
    steps:
      - run: 'true'
`;
}
