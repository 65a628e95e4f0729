name: upkeep
on:
  pull_request_target:
    types: [opened, reopened, synchronize, edited, ready_for_review, converted_to_draft, closed]
  issue_comment:
    types: [created, edited]
  status:
  check_suite:
    types: [completed]
  workflow_run:
    workflows: [CI, upkeep review relay] # name your own CI workflows here
    types: [completed]
  schedule:
    - cron: '7,37 * * * *'
  workflow_dispatch:
    inputs:
      pull:
        description: A pull request number; leave empty to sweep
permissions:
  contents: write
  pull-requests: write
  issues: write
  actions: read
  checks: read
  statuses: read
concurrency:
  group: upkeep # one run at a time, so that nothing is answered twice
  queue: max
jobs:
  upkeep:
    runs-on: ubuntu-latest
    steps:
      - uses: OWNER/upkeep@main # where you host upkeep; pin a commit
        with:
          dry-run: true # remove once the job summaries look right
