# Closing a pull request whose change has landed.
extends: ../world.yml
cases:
  - name: it is closed with one explanation
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - commit: {branch: master, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - wait: 10m
      - run: full-sweep
      - run: full-sweep
    expect: {state: closed, comments: 1, says: 'already in `master`'}
  - name: it is closed when the base has moved on elsewhere
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - commit: {branch: master, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - commit: {branch: master, files: {lib/extra.nix: '{ }'}}
      - wait: 10m
      - run: full-sweep
      - run: full-sweep
    expect: {state: closed}
  - name: a deletion that landed is closed
    steps:
      - open: {by: author, files: {lib/default.nix: null}}
      - commit: {branch: master, files: {lib/default.nix: null}}
      - wait: 10m
      - run: full-sweep
      - run: full-sweep
    expect: {state: closed}
  - name: one that is empty on purpose stays
    steps:
      - open: {by: author, files: {}}
      - wait: 10m
      - run: full-sweep
      - commit: {branch: master, files: {lib/extra.nix: '{ }'}}
      - run: full-sweep
      - run: full-sweep
    expect: {state: open, comments: 0}
  - name: one that "Update branch" emptied, as its change had landed, is closed
    steps:
      - open: {by: author, files: {lib/extra.nix: '{ }'}}
      - commit: {branch: master, files: {lib/extra.nix: '{ }'}}
      - push: {by: author, merges: master, files: {}, message: "Merge branch 'master' into change"}
      - run: full-sweep
    expect: {state: closed, says: 'already in `master`'}
  - name: one that was empty before "Update branch" stays
    steps:
      - open: {by: author, files: {}}
      - commit: {branch: master, files: {lib/extra.nix: '{ }'}}
      - push: {by: author, merges: master, files: {}, message: "Merge branch 'master' into change"}
      - run: full-sweep
    expect: {state: open, comments: 0}
  - name: one that is locked stays, and nothing fails
    config: {}
    steps:
      - open: {by: author, files: {pkgs/by-name/be/berry/fix.patch: fix}}
      - commit: {branch: master, files: {pkgs/by-name/be/berry/fix.patch: fix}}
      - lock: {by: committer}
      - run: full-sweep
      - run: full-sweep
      - expect: {writes: 0}
    expect: {state: open, comments: 0, reviewers: [cokeeper, teammate]}
  - name: one emptied by its author stays
    steps:
      - open: {by: author, files: {lib/extra.nix: '{ }'}}
      - run: events
      - push: {by: author, files: {lib/extra.nix: null}}
      - wait: 10m
      - run: full-sweep
      - run: full-sweep
    expect: {state: open, comments: 0}
  - name: one that landed in part stays
    steps:
      - open: {by: author, files: {lib/extra.nix: '{ }', pkgs/by-name/ap/apple/fix.patch: fix}}
      - commit: {branch: master, files: {lib/extra.nix: '{ }'}}
      - wait: 10m
      - run: full-sweep
      - run: full-sweep
    expect: {state: open, comments: 0}
  - name: one that landed on another branch stays
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - commit: {branch: staging, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - wait: 10m
      - run: full-sweep
      - run: full-sweep
    expect: {state: open, comments: 0}
  - name: one that landed and was reverted stays
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - commit: {branch: master, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - wait: 10m
      - commit: {branch: master, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - run: full-sweep
      - run: full-sweep
    expect: {state: open, comments: 0}
  - name: closing can be switched off
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{preset: nixpkgs, closing: {landed: false}}'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - commit: {branch: master, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - wait: 10m
      - run: full-sweep
      - run: full-sweep
    expect: {state: open, comments: 0}
