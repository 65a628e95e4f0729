# A review on a fork's pull request runs with a read-only token. Finishing this run wakes upkeep, which can write.
name: upkeep review relay
on:
  pull_request_review:
    types: [submitted, edited, dismissed]
permissions: {}
jobs:
  relay:
    runs-on: ubuntu-latest
    steps:
      - run: 'true'
