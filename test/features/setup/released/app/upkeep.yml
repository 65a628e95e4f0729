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
      (github.event_name != 'issue_comment' || github.event.sender.login != 'upkeep[bot]') &&
      (github.event_name != 'status' || (github.event.state != 'pending' && !startsWith(github.event.context, 'upkeep/')))
    runs-on: ubuntu-latest
    timeout-minutes: 30
    concurrency:
      # Events wait their turn, and none is cancelled. Sweeps have a group of their own, so they hold up no command.
      group: upkeep-${{ (github.event_name == 'schedule' || (github.event_name == 'workflow_dispatch' && !inputs.pull)) && 'sweeps' || 'events' }}
      queue: max
    steps:
      - id: app
        uses: actions/create-github-app-token@v3
        with:
          client-id: ${{ vars.UPKEEP_CLIENT_ID }}
          private-key: ${{ secrets.UPKEEP_PRIVATE_KEY }}
          permission-contents: write # merge
          permission-pull-requests: write # label, request reviews, reply
          permission-issues: write # react, create labels, look after issues
          permission-statuses: write # report checks, remember what was read
          permission-checks: read # wait for CI
          permission-actions: read # tell which workflow a check belongs to
          permission-members: read # list teams; remove outside an organization
      # Never check out the pull request here: this job holds a write token.
      - id: upkeep
        uses: example/upkeep@main
        with:
          token: ${{ steps.app.outputs.token }}
          dry-run: ${{ vars.UPKEEP_LIVE != 'true' }} # writes nothing until that repository variable is true
