name: upkeep
description: Labels pull requests, pings package maintainers, and merges on a maintainer's word.
author: upkeep contributors
branding:
  icon: package
  color: green
inputs:
  token:
    description: The token to act with. Teams and merge queues need a GitHub App's token.
    default: ${{ github.token }}
  job:
    description: auto follows the event, sweep looks at recently updated pull requests, full-sweep at every open one.
    default: auto
  config:
    description: Path of the configuration file on the default branch.
    default: .github/upkeep.yml
  dry-run:
    description: true reports what would change and writes nothing.
    default: 'false'
outputs:
  merged:
    description: JSON array of the pull requests this run merged. Empty in a dry run.
  queued:
    description: JSON array of the pull requests this run put in the merge queue. Empty in a dry run.
  changes:
    description: How many changes this run made, or in a dry run would have made.
runs:
  using: node24
  main: scripts/launch-action.js
