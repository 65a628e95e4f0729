# Label a pull request "backport <branch>". Once it is merged, its commits are proposed for that branch.
name: upkeep backports

on:
  pull_request_target:
    types: [closed, labeled]

permissions: {}

jobs:
  backport:
    if: >-
      vars.UPKEEP_LIVE == 'true' &&
      github.event.pull_request.merged &&
      contains(toJSON(github.event.pull_request.labels.*.name), '"backport ') &&
      (github.event.action == 'closed' || startsWith(github.event.label.name, 'backport '))
    runs-on: ubuntu-latest
    timeout-minutes: 15
    concurrency:
      group: upkeep-backport-${{ github.event.pull_request.number }}
      queue: max
    steps:
      - id: app
        uses: actions/create-github-app-token@v3
        with:
          client-id: ${{ vars.UPKEEP_CLIENT_ID }}
          private-key: ${{ secrets.UPKEEP_PRIVATE_KEY }}
          permission-contents: write # push the backport branch
          permission-pull-requests: write # open its pull request
      # Not the pull request's code, and nothing in it is run. The credential stays, since git pushes with it.
      - uses: actions/checkout@v6
        with:
          token: ${{ steps.app.outputs.token }}
      - uses: korthout/backport-action@v4
        with:
          branch_name: backport-${pull_number}-to-${target_branch} # merge.trustedAuthors goes by this
          github_token: ${{ steps.app.outputs.token }}
