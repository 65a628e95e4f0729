name: upkeep

on:
  issue_comment:
    types: [created, edited, deleted]
  issues:
    types: [opened, reopened, edited, labeled, unlabeled]
  merge_group:
  workflow_run:
    workflows: ["CI", "upkeep review relay"] # name every workflow that checks pull requests
    types: [requested, completed]
  schedule:
    - cron: '17,47 * * * *' # the sweep: catches up on what no event reported
  workflow_dispatch:
    inputs:
      pull:
        description: Pull request number; leave empty to do what a scheduled run does
      doctor:
        description: Or a pull request number, to test that upkeep can read all it needs; writes nothing

permissions: {}

jobs:
  upkeep:
    # Only runs that are about a pull request count, once they end. So does a relay that waits for approval.
    if: >-
      !github.event.workflow_run ||
      !startsWith(github.event.workflow_run.display_title, 'upkeep ignores #') &&
      !startsWith(github.event.workflow_run.display_title, 'upkeep backports #') &&
      (startsWith(github.event.workflow_run.event, 'pull_request') ||
        github.event.workflow_run.event != 'merge_group' && github.event.workflow_run.head_branch != github.event.repository.default_branch) &&
      (github.event.workflow_run.conclusion != 'action_required' && github.event.action == 'completed' ||
        github.event.workflow_run.conclusion == 'action_required' && github.event.workflow.name == 'upkeep review relay' &&
        github.event.workflow_run.actor.login != 'github-actions[bot]')
    runs-on: ubuntu-latest
    timeout-minutes: 60
    concurrency:
      # One group for each pull request, commit or merge group, and one for scheduled runs ("sweeps"). A job reads the
      # current state, so nothing is lost when a later one takes its place in the queue.
      group: >-
        ${{ startsWith(github.event.workflow_run.display_title, 'upkeep #') && github.event.workflow_run.display_title ||
        (github.event.issue || github.event.pull_request || inputs.pull) &&
        format('upkeep #{0}', github.event.issue.number || github.event.pull_request.number || inputs.pull) ||
        format('upkeep-{0}', github.event.workflow_run.head_sha || github.event.merge_group.head_sha || github.event.sha || inputs.doctor && 'doctor' || 'sweeps') }}
    outputs:
      merged: ${{ steps.upkeep.outputs.merged }}
    permissions:
      contents: write # merge
      pull-requests: write # label, request reviews, reply
      issues: write # react, create labels, look after issues
      statuses: write # report checks, remember what was read
      checks: read # wait for CI
      actions: read # tell which workflow a check belongs to
    steps:
      # Never check out the pull request here: this job holds a write token.
      - id: upkeep
        uses: OWNER/upkeep@bundle # where you host upkeep; best pinned to a commit
        with:
          watch-minutes: 45 # how long a job stays with a merge that waits for CI outside Actions
          dry-run: ${{ vars.UPKEEP_LIVE != 'true' }} # writes nothing until that repository variable is true

  # A merge with the workflow's token starts no workflow, so the backport labels of upkeep's merges are followed here.
  backport:
    needs: upkeep
    if: ${{ !cancelled() && needs.upkeep.outputs.merged && needs.upkeep.outputs.merged != '[]' }}
    runs-on: ubuntu-latest
    timeout-minutes: 15
    strategy:
      fail-fast: false
      matrix:
        pull: ${{ fromJSON(needs.upkeep.outputs.merged) }}
    concurrency:
      group: upkeep-backport-${{ matrix.pull }}
      queue: max
    permissions:
      contents: write # push the backport branch
      pull-requests: write # open its pull request
    steps:
      # Not the pull request's code, and nothing in it is run. The credential stays, since git pushes with it.
      - uses: actions/checkout@v6
      - uses: korthout/backport-action@v4
        with:
          branch_name: backport-${pull_number}-to-${target_branch} # must match the branch in merge.trustedAuthors
          source_pr_number: ${{ matrix.pull }}
