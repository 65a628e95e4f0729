name: upkeep updates

on:
  schedule:
    - cron: '23 */6 * * *'
  workflow_dispatch:
    inputs:
      packages:
        description: Package names; leave empty for all
      to:
        description: For one package, a version to take even if it is held

permissions: {}

cache-mode: none # or a script could plant a cache that other workflows restore

concurrency:
  group: upkeep-updates
  queue: max

jobs:
  # Runs Nix, update scripts and builds. Give it no secret and no write permission: a script can read all it has.
  prepare:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        shard: [1] # add numbers, in both jobs, to share the packages among more runners
    permissions:
      contents: read # check out, look up releases
      pull-requests: read # pass over what is proposed or declined
      issues: read # start where the dashboard says
      statuses: read # see rebuild counts
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: cachix/install-nix-action@v31 # for dependency hashes, most update scripts, and builds
      - run: sudo sed -i /access-tokens/d /etc/nix/nix.conf # the installer stores the token there
      - id: upkeep
        uses: OWNER/upkeep@bundle # where you host upkeep; best pinned to a commit
        with:
          job: prepare
          hand-over: ${{ runner.temp }}/hand-over
          packages: ${{ inputs.packages }}
          to: ${{ inputs.to }}
          shard: ${{ matrix.shard }}/${{ strategy.job-total }}
      - if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: hand-over-${{ matrix.shard }}
          path: ${{ runner.temp }}/hand-over
          overwrite: true
          retention-days: 1

  # Holds the token, runs nothing from the repository, and checks what it is handed. It must select the same packages.
  propose:
    needs: prepare
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        shard: [1] # add numbers, in both jobs, to share the packages among more runners
    permissions:
      contents: write # push update branches
      pull-requests: write # open, label, request reviews
      issues: write # keep the dashboard, create labels
      statuses: write # report checks, remember what was read
      checks: read # wait for CI
      actions: write # start a run for one package
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v8
        continue-on-error: true # upkeep reports that, and still proposes what needs no Nix
        with:
          name: hand-over-${{ matrix.shard }}
          path: ${{ runner.temp }}/hand-over
      - id: upkeep
        uses: OWNER/upkeep@bundle # where you host upkeep; best pinned to a commit
        with:
          job: propose
          hand-over: ${{ runner.temp }}/hand-over
          packages: ${{ inputs.packages }}
          to: ${{ inputs.to }}
          shard: ${{ matrix.shard }}/${{ strategy.job-total }}
          dry-run: ${{ vars.UPKEEP_LIVE != 'true' }} # writes nothing until that repository variable is true
      # A script can alter all that its run hands over, so what was made beside one is made again in a run of its own.
      - if: ${{ !cancelled() && steps.upkeep.outputs.remake && steps.upkeep.outputs.remake != '[]' }}
        uses: actions/github-script@v8
        env:
          REMAKE: ${{ steps.upkeep.outputs.remake }}
        with:
          script: |
            const workflow_id = process.env.GITHUB_WORKFLOW_REF.split('@')[0].split('/').pop();
            for (const packages of JSON.parse(process.env.REMAKE))
              await github.rest.actions.createWorkflowDispatch({ ...context.repo, workflow_id, ref: context.ref, inputs: { packages } });
