name: upkeep
description: Labels pull requests, asks their maintainers to review, and merges on a maintainer's command.
inputs:
  token:
    description: The token to act with. Teams and merge queues need a GitHub App's token.
    default: ${{ github.token }}
  job:
    description: auto follows the event; sweep tends recently active pull requests; full-sweep tends all open ones.
    default: auto
  config:
    description: Path of the configuration file on the default branch.
    default: .github/upkeep.yml
  dry-run:
    description: Report what would change, and write nothing.
    default: 'false'
outputs:
  merged:
    description: JSON array of the numbers of the pull requests that this run merged.
  queued:
    description: JSON array of the numbers of the pull requests that this run added to the merge queue.
  changes:
    description: How many changes this run made, or in a dry run would have made.
runs:
  using: node24
  main: launcher.js
