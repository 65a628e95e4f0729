# What version 0.1.0 left on GitHub keeps working. The configuration, and every text by the bot, are as that version
# wrote them, and must not be edited. The trailer names the tree of the files below.
repository: example/packages
start: 2026-07-01T09:00:00Z
users: { keeper: 11, committer: 12, outsider: 14 }
teams:
  owners: { access: write, members: [committer] }
  helpers: { access: triage, members: [keeper] }
repositories:
  up/hello: { tags: [{ tag: v1.0, files: { README: v1.0 } }, { tag: v1.1, files: { README: v1.1 } }] }
branches:
  main:
    .github/upkeep.yml: |
      # yaml-language-server: $schema=https://raw.githubusercontent.com/example/upkeep/v1/upkeep.schema.json
      # upkeep reads this file from the default branch. `upkeep doctor` checks it.

      # Maintainers may merge into these branches, and a backport needs no committer's approval.
      merge:
        branches:
          - main
          - release-*
        trustedAuthors:
          - login: github-actions[bot]
            branch: backport-*
        # Until checks are named here or in the branch rules, any green one will do, even a labeler's.
        # checks: { required: [build] }
    maintainers/maintainer-list.nix: |
      {
        keeper = { github = "keeper"; githubId = 11; };
        outsider = { github = "outsider"; githubId = 14; };
      }
    pkgs/by-name/be/berry/package.nix: |
      { lib, stdenv }:
      stdenv.mkDerivation { pname = "berry"; version = "1.0"; meta.maintainers = [ lib.maintainers.outsider ]; }
    pkgs/by-name/he/hello/package.nix: |
      { lib, stdenv, fetchFromGitHub }:
      stdenv.mkDerivation rec {
        pname = "hello";
        version = "1.0";
        src = fetchFromGitHub { owner = "up"; repo = "hello"; tag = "v${version}"; hash = "sha256-BBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBA="; };
        meta.maintainers = [ lib.maintainers.keeper ];
      }
cases:
  - name: a waiting reply is carried on, and not written again
    steps:
      - &fix { open: { by: committer, files: { pkgs/by-name/he/hello/fix.patch: fix } } }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - comment:
          by: &bot github-actions[bot]
          body: |-
            @keeper I will merge `263050b` when its checks pass. A push or `/cancel` ends this request, and it expires at 2026-07-04 09:03 UTC.

            - ⏳ Waiting for pending checks: `build`.

            <details><summary>Already met</summary>

            - ✅ It targets `main`.
            - ✅ It only changes `hello`.
            - ✅ A committer opened it.
            - ✅ It is ready for review.
            - ✅ No committer or maintainer has asked for changes.
            - ✅ You maintain every package it changes.
            - ✅ Your command is for the current commit, `263050b`.

            </details>

            <!-- upkeep:v1 {"answers":"IssueComment_MTAwNQ","state":"waiting","asks":"merge","at":1782896580000} -->
      - run: events
      - expect: { state: open, comments: 1, posted: 1 }
      - checks: { build: success }
      - run: events
    expect: { state: merged }
  - name: a hold stands until it is lifted
    steps:
      - *fix
      - checks: { build: success }
      - comment: { by: keeper, body: /hold }
      - comment:
          by: *bot
          body: |-
            @keeper this is on hold: I will not merge it until you or a committer comment `/unhold`.

            <!-- upkeep:v1 {"answers":"IssueComment_MTAwNQ","state":"holding","asks":"hold","at":1782896580000} -->
      - run: events
      - expect: { comments: 1, posted: 1 }
      - comment: { by: committer, body: /merge }
      - run: events
      - expect: { state: open }
      - comment: { by: keeper, body: /unhold }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: whoever was mentioned is not mentioned again
    steps:
      - open: { by: committer, files: { pkgs/by-name/be/berry/fix.patch: fix } }
      - comment:
          by: *bot
          body: |-
            @outsider: this changes something that you look after, and a review would be welcome. GitHub does not let me send you a review request, so I am mentioning you, this once.

            <!-- upkeep:v1 {"mentioned":[14]} -->
      - run: events
    expect: { comments: 1 }
  - name: a finding is not repeated, and is withdrawn once fixed
    config: { preset: nixpkgs, teams: { committers: owners, maintainers: helpers } }
    steps:
      - open: { by: committer, title: Update hello, files: { pkgs/by-name/he/hello/fix.patch: fix } }
      - review:
          by: *bot
          state: request-changes
          body: |-
            **Some commit messages need a change**

            `Update hello` has no colon and space in its subject. Please start with the package or area, as in `hello: 1.0 -> 1.1`.

            To edit a commit message, use `git commit --amend`, or `git rebase -i` for an earlier one, then `git push --force-with-lease`.

            <sub>This stops a merge. This review clears itself once mended. If it is mistaken, a committer can dismiss it.</sub>

            <!-- upkeep:v1 {"finding":"commits","level":"error","digest":"ceef3a74dd6d711d","ids":["386d913513cbb72b"]} -->
      - status:
          by: *bot
          name: upkeep/checks
          result: failure
          description: "Failed: see upkeep's reviews. #1:1e2c6bca71731a66:failure"
      - run: events
      - expect: { reviews: [changes-requested], statuses: { upkeep/checks: failure } }
      - push: { by: committer, force: true, message: 'hello: fix' }
      - run: events
    expect: { reviews: [dismissed], statuses: { upkeep/checks: null } }
  - name: an update's branch is replaced by a newer release, and the dashboard is kept
    steps:
      - &update
        open:
          by: *bot
          head: upkeep/update/hello
          fork: false
          title: 'hello: 1.0 -> 1.1'
          message: |-
            hello: 1.0 -> 1.1

            Diff: https://github.com/up/hello/compare/v1.0...v1.1
            Changelog: https://github.com/up/hello/releases/tag/v1.1

            Upkeep-Tree: 78b66d8c15b4d529d8dd18dcbe88bf8d288f4262
          files:
            pkgs/by-name/he/hello/package.nix: |
              { lib, stdenv, fetchFromGitHub }:
              stdenv.mkDerivation rec {
                pname = "hello";
                version = "1.1";
                src = fetchFromGitHub { owner = "up"; repo = "hello"; tag = "v${version}"; hash = "sha256-BBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBBA="; };
                meta.maintainers = [ lib.maintainers.keeper ];
              }
          body: |-
            Updates `hello` from `1.0` to `1.1`.

            [Changelog](<https://github.com/up/hello/releases/tag/v1.1>) · [Upstream changes](<https://github.com/up/hello/compare/v1.0...v1.1>)

            **Verified**
            - the version, address and hash read back as meant
            - the new source was downloaded and hashed

            **Not verified**
            - the package was not built
            - its tests were not run

            **To merge:** A maintainer of `hello` approves it, or comments `/merge`. It merges once its checks have passed.

            If its workflows are waiting, someone with write access has to approve them first.

            **To decline** `1.1`, close it. A newer release replaces this branch, unless you have committed to it.

            <!-- upkeep:v1 {"update":{"to":"1.1"}} -->
      - issue:
          by: *bot
          title: Update dashboard
          body: |-
            Updates that are pending, skipped or failed, by maintainer; upkeep rewrites this list on each update sweep. To be mentioned when an update of yours fails, add your login to `proposals.mentionOnFailure` in upkeep's configuration.

            1 proposed, 1 skipped.

            ### `keeper`

            - `hello: 1.0 -> 1.1` proposed in #1

            ### `outsider`

            - `berry 1.0` skipped: `it has no source that a known fetcher downloads`

            <!-- upkeep:v1 {"dashboard":{"format":1,"shard":{"index":1,"count":1},"omitted":0,"entries":"XcxBCoMwEAXQq4S/DqVucxVxMdURg3EmZEakFO9eaKEUd2/1+heENkbCwqUoIszJd0OCVhZEzE03JHS3OyJcP+wQsVEWpyzcDKnHyly5YYioeylI3Rl/9YNbe/7XtuZaebrul1J3tzx908ZkKkjIHhayIBpM9zZy8IU8UFhFDwkz+7hwC5MeUpQmwzm8AQ=="}} -->
      - release: { repository: up/hello, tag: v1.2, files: { README: v1.2 } }
      - run: update
      - { expect: { state: open, body: 1\.0 -> 1\.2 }, on: 2 }
    expect: { pulls: 1, issues: 1, state: open, title: 1\.0 -> 1\.2 }
  - name: an update that was closed stays declined
    steps:
      - *update
      - close: { by: committer }
      - run: update
    expect: { pulls: 1, state: closed }
  - name: an update's version is known from its marker alone
    steps:
      - *update
      - reword: { by: committer, title: Update hello }
      - close: { by: committer }
      - run: update
    expect: { pulls: 1, state: closed }
  - name: an update that was withdrawn declines nothing
    steps:
      - *update
      - reword:
          by: *bot
          body: |-
            **Closed by upkeep:** `main` has `1.1` by now.

            Updates `hello` from `1.0` to `1.1`.

            [Changelog](<https://github.com/up/hello/releases/tag/v1.1>) · [Upstream changes](<https://github.com/up/hello/compare/v1.0...v1.1>)

            **Verified**
            - the version, address and hash read back as meant
            - the new source was downloaded and hashed

            **Not verified**
            - the package was not built
            - its tests were not run

            **To merge:** A maintainer of `hello` approves it, or comments `/merge`. It merges once its checks have passed.

            If its workflows are waiting, someone with write access has to approve them first.

            **To decline** `1.1`, close it. A newer release replaces this branch, unless you have committed to it.

            <!-- upkeep:v1 {"update":{"to":"1.1","withdrawn":true}} -->
      - close: { by: *bot }
      - run: update
    expect: { pulls: 2 }
  - name: the rebuilds in a status give the labels, with no artifact to read
    config: { preset: nixpkgs, teams: { committers: owners, maintainers: helpers } }
    steps:
      - *fix
      - checks: { Eval Summary: success }
      - &rebuilds
        status:
          by: *bot
          name: upkeep/rebuilds/main
          result: success
          description: 'Rebuilds: linux 702, darwin 3, added 1, linux stdenv'
      - run: events
    expect:
      labels: ['10.rebuild-darwin: 1-10', 10.rebuild-linux-stdenv, '10.rebuild-linux: 501+', '10.rebuild-linux: 501-1000']
  - name: the rebuilds in a status move an update to another base
    steps:
      - *update
      - commit: { branch: staging, from: main, files: { staged.md: ahead } }
      - commit: { branch: main, files: { .github/upkeep.yml: 'proposals: { bases: [{ branch: staging, rebuilds: 500 }] }' } }
      - *rebuilds
      - release: { repository: up/hello, tag: v1.2, files: { README: v1.2 } }
      - run: update
      - { expect: { state: open, base: staging }, on: 2 }
    expect: { pulls: 2 }
