# Packages outside by-name: their people are found through their attributes, are pinged, and get no rights.
extends: ../world.yml
cases:
  - name: a file gets the arguments of its own set, not those at the top
    steps:
      - &sets
        commit:
          branch: master
          files:
            pkgs/top-level/all-packages.nix: |
              { lib, ... }: _: pkgs: _: with pkgs; {
                camelPackages = lib.recurseIntoAttrs (callPackage ./camel-packages.nix { });
              }
            pkgs/top-level/camel-packages.nix: |
              { lib, newScope, stdenv }:
              let
                callPackage = newScope self;
                self = {
                  apple = stdenv.mkDerivation {
                    version = "1";
                    meta.maintainers = [ lib.maintainers.teammate ];
                  };
                  apple-unix = callPackage ../development/camel-modules/apple/unix.nix { };
                  date = stdenv.mkDerivation {
                    version = "2";
                    meta.maintainers = [ lib.maintainers.keeper ];
                  };
                };
              in
              self
            pkgs/development/camel-modules/apple/unix.nix: |
              { stdenv, apple }: stdenv.mkDerivation { version = "1"; meta = { inherit (apple.meta) maintainers; }; }
      - &changeUnix
        open:
          by: r-ryantm
          files:
            pkgs/development/camel-modules/apple/unix.nix: |
              { stdenv, apple }: stdenv.mkDerivation { version = "2"; meta = { inherit (apple.meta) maintainers; }; }
      - run: events
    expect: {reviewers: [teammate]}
  - name: a maintainer of an attribute may not merge
    steps:
      - *sets
      - *changeUnix
      - checks: {no PR failures: success}
      - comment: {by: teammate, body: '@NixOS/nixpkgs-merge-bot merge'}
      - run: events
    expect: {state: open, comments: 1}
  - name: in a collection the changed lines say who is asked, though the base has moved
    steps:
      - *sets
      - open:
          by: author
          files:
            pkgs/top-level/camel-packages.nix: |
              { lib, newScope, stdenv }:
              let
                callPackage = newScope self;
                self = {
                  apple = stdenv.mkDerivation {
                    version = "1";
                    meta.maintainers = [ lib.maintainers.teammate ];
                  };
                  apple-unix = callPackage ../development/camel-modules/apple/unix.nix { };
                  date = stdenv.mkDerivation {
                    version = "3";
                    meta.maintainers = [ lib.maintainers.keeper ];
                  };
                };
              in
              self
      - commit:
          branch: master
          files:
            pkgs/top-level/camel-packages.nix: |
              # Five lines
              # that put
              # apple
              # where
              # date was.
              { lib, newScope, stdenv }:
              let
                callPackage = newScope self;
                self = {
                  apple = stdenv.mkDerivation {
                    version = "1";
                    meta.maintainers = [ lib.maintainers.teammate ];
                  };
                  apple-unix = callPackage ../development/camel-modules/apple/unix.nix { };
                  date = stdenv.mkDerivation {
                    version = "2";
                    meta.maintainers = [ lib.maintainers.keeper ];
                  };
                };
              in
              self
      - run: events
    expect: {reviewers: [keeper]}
  - name: the changed lines also say so where no attribute leads to an entry
    steps:
      - *sets
      - commit:
          branch: master
          files:
            pkgs/top-level/camel-packages.nix: &unknownBuilder |
              { lib, buildCamel }: {
                apple = buildCamel { version = "1"; meta.maintainers = [ lib.maintainers.teammate ]; };
                date = buildCamel { version = "2"; meta.maintainers = [ lib.maintainers.keeper ]; };
              }
            nixos/tests/fruit.nix: *unknownBuilder
      - open:
          by: author
          files:
            pkgs/top-level/camel-packages.nix: &newDate |
              { lib, buildCamel }: {
                apple = buildCamel { version = "1"; meta.maintainers = [ lib.maintainers.teammate ]; };
                date = buildCamel { version = "3"; meta.maintainers = [ lib.maintainers.keeper ]; };
              }
      - open: {by: author, files: {nixos/tests/fruit.nix: *newDate}}
      - open:
          by: author
          files:
            nixos/tests/fruit.nix: |
              { lib, buildCamel, ... }: {
                apple = buildCamel { version = "1"; meta.maintainers = [ lib.maintainers.teammate ]; };
                date = buildCamel { version = "2"; meta.maintainers = [ lib.maintainers.keeper ]; };
              }
      - run: events
      - {on: 2, expect: {reviewers: [keeper]}}
      - {on: 3, expect: {reviewers: [keeper, teammate]}}
    expect: {reviewers: [keeper]}

  - name: people whom the comparison lists are asked and stay asked, if the maintainer list has them
    steps:
      - &openHelper
        open: {by: r-ryantm, files: {pkgs/build-support/helper.nix: '{ }'}}
      - &compare
        workflowRun:
          workflow: pull-request-target.yml
          artifacts:
            comparison:
              changed-paths.json: {attrdiff: {added: [], changed: [], removed: []}, rebuildCountByKernel: {linux: 1}}
              maintainers.json: {'103': [{attrPath: [fig]}], '201': [{attrPath: [fig]}]}
      - &compared
        checks: {Eval Summary: success}
      - run: events
      - run: sweep
      - push: {by: r-ryantm, files: {pkgs/build-support/helper.nix: '{ a = 1; }'}}
      - run: events
    expect: {reviewers: [teammate]}
  - name: those listed for a draft are asked when it is ready
    steps:
      - open: {by: r-ryantm, draft: true, files: {pkgs/build-support/helper.nix: '{ }'}}
      - *compare
      - *compared
      - run: events
      - expect: {reviewers: []}
      - ready: {by: r-ryantm}
      - run: events
    expect: {reviewers: [teammate]}
  - name: whom the next comparison does not list is let go
    steps:
      - *openHelper
      - *compare
      - *compared
      - run: events
      - push: {by: r-ryantm, files: {pkgs/build-support/helper.nix: '{ a = 1; }'}}
      - workflowRun:
          workflow: pull-request-target.yml
          artifacts:
            comparison:
              changed-paths.json: {attrdiff: {added: [], changed: [], removed: []}, rebuildCountByKernel: {linux: 1}}
      - *compared
      - run: events
    expect: {reviewers: []}
  - name: the comparison grants no right, nor a maintainer's label
    steps:
      - open: {by: r-ryantm, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - *compare
      - checks: {no PR failures: success, Eval Summary: success}
      - run: events
      - expect: {reviewers: [cokeeper, keeper, teammate]}
      - review: {by: teammate, state: approve}
      - comment: {by: teammate, body: '@NixOS/nixpkgs-merge-bot merge'}
      - run: events
    expect: {state: open, comments: 1, without: ['12.approved-by: package-maintainer']}
