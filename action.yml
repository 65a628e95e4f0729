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
      auto follows the event. sweep catches up on waiting commands, what changed and some of the rest; full-sweep looks
      at every open pull request and issue. map writes the checkout's maintainer map to a file. update opens pull requests for new releases; it
      needs a checkout. prepare and propose do the same in two jobs, which keeps update scripts from the token.
      roster looks after the maintainer list and the teams. report writes a page for GitHub
      Pages; it needs a checkout. doctor tries every read against one pull request, and writes nothing.
    default: auto
  pull:
    description: For the job doctor, the number of the pull request.
    default: ''
  packages:
    description: >-
      Makes the job update take these packages, separated by spaces or commas. With none of packages, maintainers, teams
      and paths, it takes all.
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
    description: Which packages the jobs update, map and report take. With all, every derivation of the package set, and not only those of the layout.
    default: layout
  to:
    description: Makes the job update take this version, even if it is held. The input packages must name exactly one.
    default: ''
  shard:
    description: Makes a sweep or the job update take only part i of n, written i/n with i from 1, for a matrix of jobs.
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
  finished:
    description: false when the run left work to the next one, for want of quota or time.
  map:
    description: Path of maintainers.json, for actions/upload-artifact. Set by the job map only.
  opened:
    description: JSON array of the pull requests that the job update or propose opened. Empty in a dry run.
  remake:
    description: >-
      JSON array of the packages whose update was made beside another's script. Run the workflow for each alone. Set by
      the job propose only, and empty in a dry run.
  report:
    description: Path of the folder with the page, for actions/upload-pages-artifact. Set by the job report only.
runs:
  using: node24
  main: scripts/launch-action.js
