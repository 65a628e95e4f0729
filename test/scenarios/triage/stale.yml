# Only people keep a pull request fresh.
extends: ../world.yml
cases:
  - name: not before 180 days
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - wait: 179d
      - run: full-sweep
    expect: {without: ['2.status: stale']}
  - name: an ordinary sweep finds it
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - wait: 181d
      - run: sweep
    expect: {labels: ['2.status: stale']}
  - name: the time can be configured
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{preset: nixpkgs, stale: {days: 10}}'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - wait: 11d
      - run: full-sweep
    expect: {labels: ['2.status: stale']}
  - name: a comment revives it
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - wait: 181d
      - run: full-sweep
      - comment: {by: stranger, body: Still wanted.}
      - run: events
    expect: {without: ['2.status: stale']}
  - name: a review revives it
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - wait: 181d
      - run: full-sweep
      - review: {by: keeper, state: comment}
      - run: events
    expect: {without: ['2.status: stale']}
  - name: a push revives it
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - wait: 181d
      - run: full-sweep
      - push: {by: author, files: {pkgs/by-name/be/berry/fix.patch: fix}}
      - run: events
      - run: full-sweep
    expect: {without: ['2.status: stale']}
  - name: even a push of old commits
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - wait: 181d
      - run: full-sweep
      - push: {by: author, files: {pkgs/by-name/be/berry/fix.patch: fix}, dated: 2020-01-01}
      - run: events
      - run: full-sweep
    expect: {without: ['2.status: stale']}
  - name: a push of old commits keeps it fresh
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - wait: 170d
      - push: {by: author, files: {pkgs/by-name/be/berry/fix.patch: fix}, dated: 2020-01-01}
      - run: events
      - wait: 20d
      - run: full-sweep
      - run: full-sweep
    expect: {without: ['2.status: stale']}
  - name: a commit dated in the future does not keep it fresh
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - push: {by: author, files: {pkgs/by-name/be/berry/fix.patch: fix}, dated: 2090-01-01}
      - wait: 181d
      - run: full-sweep
    expect: {labels: ['2.status: stale']}
  - name: the bot's reply is no activity
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - comment: {by: keeper, body: "@NixOS/nixpkgs-merge-bot merge"}
      - wait: 5d
      - run: full-sweep
      - wait: 176d
      - run: full-sweep
    expect: {labels: ['2.status: stale']}
  - name: checks are no activity
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - wait: 181d
      - checks: {no PR failures: success}
      - run: full-sweep
    expect: {labels: ['2.status: stale']}
  - name: a security label exempts
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - label: {by: committer, name: '1.severity: security'}
      - wait: 200d
      - run: full-sweep
    expect: {without: ['2.status: stale']}
  - name: as does one set in the same pass
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; knownVulnerabilities = [ "CVE-1" ]; }; }'}}
      - wait: 200d
      - run: full-sweep
    expect: {labels: ['1.severity: security'], without: ['2.status: stale']}
  - name: a stale label that a person removed stays off
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - wait: 181d
      - run: full-sweep
      - unlabel: {by: committer, name: '2.status: stale'}
      - run: full-sweep
    expect: {without: ['2.status: stale']}
