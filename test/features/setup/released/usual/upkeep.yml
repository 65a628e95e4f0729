name: upkeep

on:
  issue_comment:
    types: [created, edited, deleted]
  pull_request_target:
    types: [opened, reopened, closed, synchronize, edited, ready_for_review, converted_to_draft, labeled, unlabeled, review_request_removed, dequeued]
  issues:
    types: [opened, reopened, edited, labeled, unlabeled]
  merge_group:
  status:
  check_suite:
    types: [completed]
  workflow_run:
    workflows: ["CI", "upkeep review relay"] # name every workflow that checks pull requests
    types: [completed]
  schedule:
    - cron: '17,47 * * * *'
  workflow_dispatch:
    inputs:
      pull:
        description: Pull request number; leave empty to sweep

permissions: {}

jobs:
  upkeep:
    if: >-
      (github.event_name != 'status' || (github.event.state != 'pending' && !startsWith(github.event.context, 'upkeep/')))
    runs-on: ubuntu-latest
    timeout-minutes: 30
    concurrency:
      # Events wait their turn, and none is cancelled. Sweeps have a group of their own, so they hold up no command.
      group: upkeep-${{ (github.event_name == 'schedule' || (github.event_name == 'workflow_dispatch' && !inputs.pull)) && 'sweeps' || 'events' }}
      queue: max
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
        uses: example/upkeep@main
        with:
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
          branch_name: backport-${pull_number}-to-${target_branch} # merge.trustedAuthors goes by this
          source_pr_number: ${{ matrix.pull }}
