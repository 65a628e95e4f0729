# The maintainers' week, which the preset switches off.
extends: ../world.yml
cases:
  - name: it starts with the ping
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
    expect: {labels: ['waiting for maintainer'], without: ['open to any committer']}
  - name: it still runs on the sixth day
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - wait: 6.9d
      - run: full-sweep
    expect: {labels: ['waiting for maintainer'], without: ['open to any committer']}
  - name: it ends after seven
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - wait: 7d
      - run: full-sweep
    expect: {labels: ['open to any committer'], without: ['waiting for maintainer']}
  - name: days before the ping do not count
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - wait: 20d
      - run: full-sweep
      - wait: 1d
      - run: full-sweep
    expect: {labels: ['waiting for maintainer'], without: ['open to any committer']}
  - name: a package added later gets its own week
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - wait: 6d
      - push: {by: author, files: {pkgs/by-name/be/berry/fix.patch: fix}}
      - run: events
      - wait: 2d
      - run: full-sweep
    expect: {labels: ['waiting for maintainer'], without: ['open to any committer']}
  - name: a maintainer's approval ends it
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - wait: 8d
      - run: full-sweep
      - review: {by: keeper, state: approve}
      - run: events
    expect: {without: ['waiting for maintainer', 'open to any committer']}
  - name: another's approval does not
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - review: {by: committer, state: approve}
      - run: events
    expect: {labels: ['waiting for maintainer'], without: ['open to any committer']}
  - name: a maintainer's own change needs none
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: keeper, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
    expect: {without: ['waiting for maintainer', 'open to any committer']}
  - name: an orphan needs none
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: author, files: {pkgs/by-name/or/orphan/fix.patch: fix}}
      - run: events
      - wait: 8d
      - run: full-sweep
    expect: {without: ['waiting for maintainer', 'open to any committer']}
  - name: a draft has none
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}, draft: true}
      - run: events
      - wait: 8d
      - run: full-sweep
    expect: {without: ['waiting for maintainer', 'open to any committer']}
  - name: an objection does not time out
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - review: {by: keeper, state: request-changes}
      - wait: 8d
      - run: full-sweep
    expect: {labels: ['waiting for maintainer'], without: ['open to any committer']}
  - name: an owned package does not time out
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - commit: {branch: master, files: {ci/OWNERS: '/pkgs/by-name/ap/apple @lib-owner'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - wait: 30d
      - run: full-sweep
    expect: {labels: ['waiting for maintainer'], without: ['open to any committer']}
  - name: a mass rebuild does not time out
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - label: {by: committer, name: 'rebuild-linux: 501+'}
      - run: events
      - wait: 30d
      - run: full-sweep
    expect: {labels: ['waiting for maintainer'], without: ['open to any committer']}
  - name: security overrides, even for a critical package
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - label: {by: committer, name: 'rebuild-linux: 501+'}
      - run: events
      - label: {by: committer, name: 'security'}
      - run: events
    expect: {labels: ['open to any committer'], without: ['waiting for maintainer']}
  - name: a mention starts it too
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - commit: {branch: master, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta = with lib.maintainers; { maintainers = [ uninvited ]; }; }'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - wait: 8d
      - run: full-sweep
    expect: {labels: ['open to any committer'], without: ['waiting for maintainer']}
  - name: the preset has none
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - wait: 8d
      - run: full-sweep
    expect: {without: ['waiting for maintainer', 'open to any committer', '2.status: waiting for maintainer', '2.status: open to any committer']}
