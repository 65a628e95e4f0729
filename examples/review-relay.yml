# For a fork's pull request, these events start workflows with a read-only token. This one only has to end:
# that wakes the upkeep workflow, which can write, and the title tells it where to look.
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
