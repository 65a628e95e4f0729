# A review of a fork's pull request starts workflows with a read-only token.
# This one only has to finish: that wakes the upkeep workflow, which can write.
name: upkeep review relay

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
