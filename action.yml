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
      What to do. auto follows the event. The others are sweep, full-sweep, map, update, prepare, propose, roster,
      doctor and report.
    default: auto
  pull:
    description: For the job doctor, the number of the pull request.
    default: ''
  packages:
    description: >-
      Makes the job update take these packages, separated by spaces or commas. The inputs packages, maintainers, teams
      and paths add up; with none of them, it takes all.
    default: ''
  maintainers:
    description: Makes the job update take the packages of these maintainers, by handle or login.
    default: ''
  teams:
    description: Makes the job update take the packages of these teams.
    default: ''
  paths:
    description: Makes the job update take the packages at these folders, files or patterns, one a line.
    default: ''
  scope:
    description: >-
      Which packages the jobs update, map and report take. With all, every derivation of the package set, and not only
      those of the layout. One that the input packages names needs no scope.
    default: layout
  to:
    description: Makes the job update take this version, even if it is held. The input packages must name exactly one.
    default: ''
  shard:
    description: Makes a sweep or the job update take only part i of n, written i/n with i from 1, for a matrix of jobs. Events are never split.
    default: ''
  hand-over:
    description: >-
      The folder that the job prepare writes and the job propose reads. Both take the other inputs of the job update,
      and must be given the same.
    default: ''
  bot:
    description: For the job prepare, the account of the job propose if that has an App's token, such as my-app[bot].
    default: ''
  outdated:
    description: For the job report, the path of a file from upkeep outdated --json.
    default: ''
  hydra:
    description: For the job report, the path of Hydra's JSON list of an evaluation's builds.
    default: ''
  hydra-url:
    description: For the job report, that Hydra's address, for links to the builds.
    default: ''
  watch-minutes:
    description: >-
      How long the job auto stays with a merge that waits only for CI outside Actions, whose end starts no workflow.
      0 leaves such a merge to the next event or sweep.
    default: '0'
  config:
    description: Path of the configuration file on the default branch. Only the default file may be missing.
    default: .github/upkeep.yml
  dry-run:
    description: With true, it reports what would change and writes nothing. Anything but true or false is an error.
    default: 'false'
outputs:
  merged:
    description: JSON array of the pull requests this run merged. Empty in a dry run.
  queued:
    description: JSON array of the pull requests this run put in the merge queue. Empty in a dry run.
  changes:
    description: How many changes this run made, or in a dry run would have made.
  finished:
    description: Whether the run finished. It is false when the run left work to the next one, for want of quota or time.
  map:
    description: Path of maintainers.json, for actions/upload-artifact. Set by the job map only, which sets no other.
  opened:
    description: JSON array of the pull requests that the job update or propose opened. Empty in a dry run.
  remake:
    description: >-
      JSON array of the packages whose update was made beside another's script. Run the workflow for each alone. Set by
      the job propose only, and empty in a dry run.
  report:
    description: Path of the folder with the page, for actions/upload-pages-artifact. Set by the job report only, which sets no other.
runs:
  using: node24
  main: scripts/launch-action.js
