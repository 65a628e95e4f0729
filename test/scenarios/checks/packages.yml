# A change that leaves a package unreadable.
extends: ../merge/world.yml
cases:
  - name: a misspelt handle is a finding, until it is fixed
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { name = "apple"; meta.maintainers = with lib.maintainers; [ keeper kepper ]; }' } }
      - run: events
      - expect: { reviews: [changes-requested], says: "names `kepper`, which is not in the maintainer list" }
      - push: { by: author, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { name = "apple"; meta.maintainers = with lib.maintainers; [ keeper ]; }' } }
      - run: events
    expect: { reviews: [dismissed] }
  - name: also where the list is spelt out
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { name = "apple"; meta.maintainers = [ lib.maintainers.kepper ]; }' } }
      - run: events
    expect: { reviews: [changes-requested], says: "names `kepper`" }
  - name: also where the list is opened around all of meta
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { name = "apple"; meta = with lib.maintainers; { broken = false; maintainers = [ keeper ] ++ [ kepper ]; }; }' } }
      - run: events
    expect: { reviews: [changes-requested], says: "names `kepper`" }
  - name: also under a lib that the repository does not have
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { name = "apple"; meta = with lib; { maintainers = with maintainers; [ keeper kepper ]; }; }' } }
      - run: events
    expect: { reviews: [changes-requested], says: "names `kepper`" }
  - name: what else that lib would give is none
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { name = "apple"; meta = with lib; { maintainers = let own = maintainers.author; in with maintainers; [ keeper own ] ++ more; }; }' } }
      - run: events
    expect: { reviews: [] }
  - name: so is a misspelt team, in a new package or a file that it imports
    steps:
      - open:
          by: author
          files:
            pkgs/by-name/ch/cherry/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { name = "cherry"; meta = import ./meta.nix lib; }'
            pkgs/by-name/ch/cherry/meta.nix: "lib: { maintainers = lib.teams.goe.members; }"
      - run: events
    expect: { reviews: [changes-requested], says: "meta.nix` names `goe`, which is not in the team list" }
  - name: broken syntax is a finding, with its place
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/tests.nix: "{\n  a = 1\n}\n" } }
      - run: events
    expect: { reviews: [changes-requested], says: "not valid Nix: `pkgs/by-name/ap/apple/tests.nix:3:1" }
  - name: a name that the same change adds to the list is none
    steps:
      - open:
          by: author
          files:
            maintainers/team-list.nix: '{ lib }: with lib.maintainers; { fruit = { shortName = "Fruit"; scope = "Fruit."; members = [ author ]; }; geo = { shortName = "Geo"; scope = "Map tools."; members = [ teammate ]; }; }'
            pkgs/by-name/ch/cherry/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { name = "cherry"; meta.teams = [ lib.teams.fruit ]; }'
      - run: events
    expect: { reviews: [] }
  - name: nor is what only real Nix would find
    steps:
      - open:
          by: author
          files:
            pkgs/by-name/ch/cherry/package.nix: '{ lib, pkgs, stdenv }: with pkgs; stdenv.mkDerivation { name = "cherry"; meta.maintainers = with lib.maintainers; [ keeper ] ++ plum.meta.maintainers; }'
            pkgs/by-name/da/date/package.nix: '{ pkgs, stdenv }: stdenv.mkDerivation { name = "date"; meta.maintainers = [ pkgs.extra.maintainers.someone ]; }'
      - run: events
    expect: { reviews: [] }
