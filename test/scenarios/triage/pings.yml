# Who is asked to review, and who is left in peace.
extends: ../world.yml
cases:
  - name: owners are asked
    steps:
      - open: {by: author, files: {lib/extra.nix: '{ }'}}
      - run: events
    expect: {reviewers: [lib-owner]}
  - name: an owning team is asked as a team
    steps:
      - commit: {branch: master, files: {ci/OWNERS: '/lib @NixOS/nixpkgs-committers'}}
      - open: {by: author, files: {lib/extra.nix: '{ }'}}
      - run: events
    expect: {reviewers: [nixpkgs-committers]}
  - name: an owner who is the author is not
    steps:
      - commit: {branch: master, files: {ci/OWNERS: '/lib @LIB-Owner'}}
      - open: {by: lib-owner, files: {lib/extra.nix: '{ }'}}
      - run: events
    expect: {reviewers: [], labels: ['7.no default reviewers']}
  - name: a renamed author is not
    steps:
      - open: {by: cokeeper, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
    expect: {reviewers: [keeper]}
  - name: a renamed maintainer who is also an owner is asked once
    steps:
      - commit: {branch: master, files: {ci/OWNERS: '/lib @cokeeper'}}
      - open: {by: author, files: {lib/extra.nix: '{ }', pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
    expect: {reviewers: [cokeeper, keeper]}
  - name: bad names do not sink the rest
    steps:
      - commit: {branch: master, files: {ci/OWNERS: '/lib @no-such-login @stranger @NixOS/no-such-team @Other/team @lib-owner'}}
      - open: {by: author, files: {lib/extra.nix: '{ }', pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
    expect: {reviewers: [cokeeper, keeper, lib-owner], comments: 0}
  - name: a deleted account is neither asked nor mentioned
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - commit: {branch: master, files: {maintainers/maintainer-list.nix: '{ keeper = { github = "keeper"; githubId = 999; }; cokeeper = { github = "cokeeper"; githubId = 102; }; }'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
    expect: {reviewers: [cokeeper], comments: 0}
  - name: someone who has reviewed is not asked
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - review: {by: keeper, state: comment}
      - run: events
    expect: {reviewers: [cokeeper]}
  - name: nor asked again after a push
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - review: {by: keeper, state: approve}
      - push: {by: author, files: {pkgs/by-name/ap/apple/b.patch: b}}
      - run: events
    expect: {reviewers: [cokeeper]}
  - name: opting out by today's login or by id
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{preset: nixpkgs, reviews: {optOut: [CoKeeper, 101]}}'}}
      - open: {by: author, files: {lib/extra.nix: '{ }', pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
    expect: {reviewers: [lib-owner]}
  - name: opting out as a team
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{preset: nixpkgs, reviews: {optOut: [NixOS/nixpkgs-committers]}}'}}
      - commit: {branch: master, files: {ci/OWNERS: '/lib @NixOS/nixpkgs-committers'}}
      - open: {by: author, files: {lib/extra.nix: '{ }', pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
    expect: {reviewers: [cokeeper, keeper]}
  - name: opting out withdraws the request
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - commit: {branch: master, files: {.github/upkeep.yml: '{preset: nixpkgs, reviews: {optOut: [keeper]}}'}}
      - run: full-sweep
    expect: {reviewers: [cokeeper]}
  - name: ceasing to maintain withdraws the request
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - commit: {branch: master, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta = with lib.maintainers; { maintainers = [ keeper teammate ]; }; }'}}
      - run: full-sweep
    expect: {reviewers: [keeper, teammate]}
  - name: a team's request is withdrawn
    steps:
      - commit: {branch: master, files: {ci/OWNERS: '/lib @NixOS/nixpkgs-committers'}}
      - open: {by: author, files: {lib/extra.nix: '{ }', pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - push: {by: author, files: {lib/extra.nix: null}}
      - run: events
    expect: {reviewers: [cokeeper, keeper]}
  - name: a request that was answered in a comment stays
    steps:
      - open: {by: author, files: {lib/extra.nix: '{ }', pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - comment: {by: lib-owner, body: I will look.}
      - push: {by: author, files: {lib/extra.nix: null}}
      - run: events
    expect: {reviewers: [cokeeper, keeper, lib-owner]}
  - name: a request stays while maintainers cannot be read
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - commit: {branch: master, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta = with lib.maintainers; { maintainers = import ./missing.nix; }; }'}}
      - run: full-sweep
    expect: {reviewers: [cokeeper, keeper]}
  - name: a withdrawn request returns with its cause
    steps:
      - open: {by: author, files: {lib/extra.nix: '{ }', pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - push: {by: author, files: {lib/extra.nix: null}}
      - run: events
      - push: {by: author, files: {lib/extra.nix: '{ }'}}
      - run: events
    expect: {reviewers: [cokeeper, keeper, lib-owner]}
  - name: a removed request does not
    steps:
      - open: {by: author, files: {lib/extra.nix: '{ }', pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - unrequest: {by: committer, user: lib-owner}
      - push: {by: author, files: {lib/extra.nix: null}}
      - run: events
      - push: {by: author, files: {lib/extra.nix: '{ }'}}
      - run: events
    expect: {reviewers: [cokeeper, keeper]}
  - name: at the cap everyone is asked
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{preset: nixpkgs, reviews: {limit: 2}}'}}
      - open: {by: author, files: {pkgs/by-name/be/berry/fix.patch: fix}}
      - run: events
    expect: {reviewers: [cokeeper, teammate]}
  - name: over the cap nobody is
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{preset: nixpkgs, reviews: {limit: 2}}'}}
      - open: {by: author, files: {lib/extra.nix: '{ }', pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - run: full-sweep
    expect: {reviewers: [], comments: 0, labels: ['9.needs: reviewer']}
  - name: pending requests count towards the cap
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{preset: nixpkgs, reviews: {limit: 2}}'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - push: {by: author, files: {lib/extra.nix: '{ }'}}
      - run: events
    expect: {reviewers: [cokeeper, keeper]}
  - name: pings can be switched off
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{preset: nixpkgs, reviews: {enabled: false}}'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
    expect: {reviewers: []}
  - name: someone without access is mentioned once
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: author, files: {pkgs/by-name/be/berry/fix.patch: fix}}
      - run: events
      - push: {by: author, files: {pkgs/by-name/be/berry/b.patch: b}}
      - run: events
      - run: full-sweep
    expect: {reviewers: [cokeeper, teammate], comments: 1, says: '^@uninvited: '}
  - name: an owner without access is mentioned once
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - commit: {branch: master, files: {ci/OWNERS: '/lib @stranger'}}
      - open: {by: author, files: {lib/extra.nix: '{ }'}}
      - run: events
      - run: full-sweep
    expect: {comments: 1, says: '^@stranger: '}
  - name: but not under the preset
    steps:
      - open: {by: author, files: {pkgs/by-name/be/berry/fix.patch: fix}}
      - run: events
    expect: {comments: 0}
  - name: nor on a draft
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: author, files: {pkgs/by-name/be/berry/fix.patch: fix}, draft: true}
      - run: events
    expect: {comments: 0}
  - name: nor after opting out
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: 'reviews: {optOut: [uninvited]}'}}
      - open: {by: author, files: {pkgs/by-name/be/berry/fix.patch: fix}}
      - run: events
    expect: {comments: 0}
  - name: a copy of the marker silences nobody
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: author, files: {pkgs/by-name/be/berry/fix.patch: fix}}
      - comment: {by: author, body: "x\n<!-- upkeep:v1 {\"mentioned\":[105]} -->"}
      - run: events
    expect: {comments: 1}
