name: upkeep

on:
  pull_request_target:
    types: [opened, reopened, synchronize, edited, ready_for_review, review_request_removed]
  issue_comment:
    types: [created]
  status:
  check_suite:
    types: [completed]
  workflow_run:
    workflows: [CI, upkeep review relay] # replace CI with the workflows that check pull requests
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
      (github.event_name != 'issue_comment' || github.event.issue.pull_request) &&
      (github.event_name != 'status' || github.event.state != 'pending')
    runs-on: ubuntu-latest
    timeout-minutes: 30
    concurrency: # one run at a time; the others wait their turn
      group: upkeep
      queue: max
    permissions:
      contents: write # merge
      pull-requests: write # label, request reviews, comment
      issues: write # react, create missing labels
      checks: read
      statuses: read
      actions: read # tell which workflow a check belongs to
    steps:
      # Never check out the pull request here: this job holds a write token.
      - uses: OWNER/upkeep@main # where you host upkeep; best pinned to a commit
        with:
          dry-run: true # remove once the job summaries look right
