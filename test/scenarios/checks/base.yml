# The base branch, and how a keyed review lives and ends.
extends: ../world.yml
cases:
  - name: a stable channel names its release branch
    world: {branches: {nixos-26.05: master}}
    steps:
      - open: {by: author, title: 'apple: fix', files: {pkgs/by-name/ap/apple/fix.patch: fix}, base: nixos-26.05}
      - run: events
      - run: full-sweep
    expect: {reviewers: [], reviews: [changes-requested], says: 'channel.*`release-26.05`', writes: 0, statuses: {upkeep/checks: failure}}
  - name: changing the base dismisses the review and pings
    steps:
      - open: {by: author, title: 'apple: fix', files: {pkgs/by-name/ap/apple/fix.patch: fix}, base: nixos-unstable}
      - run: events
      - retarget: {by: author, base: master}
      - run: events
    expect: {reviewers: [cokeeper, keeper], reviews: [dismissed], statuses: {upkeep/checks: success}}
  - name: dismissing the base's review lets the other checks run
    steps:
      - open: {by: author, title: 'ci: own', files: {ci/OWNERS: /gone @keeper}, base: nixos-unstable}
      - run: events
      - expect: {silent: matches no file}
      - dismiss: {by: committer}
      - run: events
    expect: {says: matches no file, statuses: {upkeep/checks: failure}}
  - name: the channel rule can be switched off
    config: {preset: nixpkgs, checks: {channelBase: 'off'}}
    steps:
      - open: {by: author, title: 'apple: fix', files: {pkgs/by-name/ap/apple/fix.patch: fix}, base: nixos-unstable}
      - run: events
    expect: {reviews: []}
  - name: the wrong base gets the recipe, and no ping or path label on any pass
    steps:
      - &staged {commit: {branch: staging, files: {lib/big.nix: '{ }'}}}
      - &astray {open: {by: author, title: 'apple: fix', files: {pkgs/by-name/ap/apple/fix.patch: fix}, from: staging}}
      - run: events
      - comment: {by: stranger, body: Hello.}
      - run: events
      - run: full-sweep
    expect:
      reviewers: []
      without: ['6.topic: lib']
      reviews: [changes-requested]
      says: ['1 commit from `staging`', 'git rebase --onto upstream/master upstream/staging']
      silent: colon
      writes: 0
  - name: a fork's branch called staging earns no exemption
    steps:
      - *staged
      - open: {by: author, title: 'apple: fix', files: {pkgs/by-name/ap/apple/fix.patch: fix}, from: staging, head: staging}
      - run: events
    expect: {reviewers: [], says: wrong base}
  - name: the repository's own staging may be merged into master
    steps:
      - *staged
      - commit: {branch: staging, files: {doc/a.md: a}}
      - open: {by: committer, title: Staging, head: staging}
      - run: events
    expect: {reviews: []}
  - name: a branch of master aimed at a release
    steps:
      - commit: {branch: master, files: {lib/big.nix: '{ }'}}
      - open: {by: author, title: 'apple: fix', files: {pkgs/by-name/ap/apple/fix.patch: fix}, from: master, base: release-26.05}
      - run: events
    expect: {reviewers: [], reviews: [changes-requested], says: 'starts from `master`'}
  - name: a branch of a release's staging aimed at master
    world: {branches: {staging-26.05: master}}
    steps:
      - commit: {branch: staging-26.05, files: {lib/big.nix: '{ }'}}
      - open: {by: author, title: 'apple: fix', files: {pkgs/by-name/ap/apple/fix.patch: fix}, from: staging-26.05}
      - run: events
    expect: {says: 'starts from `staging-26.05`'}
  - name: a tie goes to the declared base
    steps:
      - open: {by: author, title: 'apple: fix', files: {pkgs/by-name/ap/apple/fix.patch: fix}, base: staging}
      - push: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: more}}
      - run: events
    expect: {reviews: [], reviewers: [cokeeper, keeper]}
  - name: the review is edited, not repeated
    steps:
      - *staged
      - *astray
      - run: events
      - commit: {branch: staging, files: {lib/bigger.nix: '{ }'}}
      - push: {by: author, merges: staging}
      - run: events
    expect: {reviews: [changes-requested], says: 2 commits from}
  - name: it passes by itself once staging has reached master
    steps:
      - commit: {branch: staging, files: {lib/big.nix: '{ }'}, message: 'lib: add big'}
      - *astray
      - run: events
      - commit: {branch: master, merges: staging}
      - run: full-sweep
    expect: {reviews: [dismissed], reviewers: [cokeeper, keeper]}
  - name: a person's dismissal holds across pushes and lets the pings through
    steps:
      - commit: {branch: staging, files: {pkgs/by-name/ap/apple/a.patch: a}, message: 'apple: add a'}
      - *astray
      - run: events
      - dismiss: {by: committer}
      - run: events
      - expect: {reviewers: [cokeeper, keeper], statuses: {upkeep/checks: success}}
      - push: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: more}}
      - run: events
      - run: full-sweep
    expect: {reviews: [dismissed], writes: 0}
  - name: the wrong base is not merged into, even in the run that finds it
    steps:
      - commit: {branch: staging, files: {pkgs/by-name/ap/apple/a.patch: a}, message: 'apple: add a'}
      - open: {by: committer, title: 'apple: fix', files: {pkgs/by-name/ap/apple/fix.patch: fix}, from: staging}
      - checks: {no PR failures: success}
      - comment: {by: keeper, body: '@NixOS/nixpkgs-merge-bot merge'}
      - run: sweep
    expect: {state: open, comments: 1, says: upkeep/checks}
  - name: an error in a check makes a command wait
    steps:
      - open: {by: committer, title: 'apple: fix', files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - push: {by: committer, files: {pkgs/by-name/ap/apple/fix.patch: more}}
      - checks: {no PR failures: success}
      - comment: {by: keeper, body: '@NixOS/nixpkgs-merge-bot merge'}
      - fault: {at: matching-refs, kind: bad-gateway, times: 100}
      - run: sweep
      - expect: {state: open, error: list the branches}
      - run: sweep
    expect: {state: merged}
