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
    description: >-
      What to do: `auto`, `sweep`, `full-sweep`, `map`, `update`, `prepare`, `propose`, `roster`, `doctor` or `report`.
    default: auto
  pull:
    description: For `doctor`, the number of the pull request.
    default: ''
  packages:
    description: >-
      The packages to update, separated by spaces or commas. `packages`, `maintainers`, `teams` and `paths` add up.
      With none of them, all are updated.
    default: ''
  maintainers:
    description: Update the packages of these maintainers, by handle or login.
    default: ''
  teams:
    description: Update the packages of these teams.
    default: ''
  paths:
    description: Update the packages at these folders, files or patterns, one a line.
    default: ''
  scope:
    description: >-
      Which packages to update, map or report on: those of the `layout`, or `all` of the Nix package set. A package
      named in `packages` needs no scope.
    default: layout
  to:
    description: Update to this version, even if upkeep would hold it back. `packages` must name exactly one.
    default: ''
  shard:
    description: Do only one part of a sweep or of the updates, such as `1/4`, for a matrix of jobs.
    default: ''
  hand-over:
    description: >-
      The folder that `prepare` writes and `propose` reads. Give both jobs the same selection of packages.
    default: ''
  bot:
    description: For `prepare`, the App as which `propose` acts, such as `my-app[bot]`.
    default: ''
  outdated:
    description: For `report`, the path of the JSON from `upkeep outdated`.
    default: ''
  hydra:
    description: For `report`, the path of Hydra's JSON list of an evaluation's builds.
    default: ''
  hydra-url:
    description: For `report`, that Hydra's address, for links to the builds.
    default: ''
  watch-minutes:
    description: >-
      How long the job keeps running while a merge waits only for CI outside Actions. With 0, that merge waits for the
      next event or sweep.
    default: '0'
  config:
    description: Path of the configuration file on the default branch. Only the default file may be missing.
    default: .github/upkeep.yml
  dry-run:
    description: With `true`, report what would change and write nothing. Anything but `true` or `false` is an error.
    default: 'false'
outputs:
  merged:
    description: JSON array of the pull requests this run merged. Empty in a dry run.
  queued:
    description: JSON array of the pull requests this run put in the merge queue. Empty in a dry run.
  changes:
    description: How many changes this run made, or in a dry run would have made.
  finished:
    description: Whether the run finished. It is `false` if quota or time ran out, and work is left for the next run.
  map:
    description: From `map`, the path of maintainers.json, for actions/upload-artifact.
  opened:
    description: JSON array of the pull requests that `update` or `propose` opened. Empty in a dry run.
  remake:
    description: >-
      From `propose`, a JSON array of the packages that were updated beside another package's script. Run the workflow
      again for each alone. Empty in a dry run.
  report:
    description: From `report`, the path of the folder with the page, for actions/upload-pages-artifact.
runs:
  using: node24
  main: scripts/launch-action.js
