# This workflow relays events to upkeep. For a fork's pull request, they start workflows with a read-only token.
# So this one does nothing, but its end starts the upkeep workflow, which can write. Its title names the pull request.
name: upkeep review relay
run-name: >-
  ${{ github.event.pull_request.merged &&
  contains(toJSON(github.event.pull_request.labels.*.name), '"backport ') &&
  (github.event.action == 'closed' || github.event.action == 'labeled' && startsWith(github.event.label.name, 'backport ')) &&
  'upkeep backports #' ||
  (github.event.pull_request.merged || github.event.reason == 'MERGE') && 'upkeep ignores #' ||
  'upkeep #' }}${{ github.event.pull_request.number }}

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
