# Brings about the replies that the manual quotes, beyond those of the demo.
extends: ../scenarios/world.yml
cases:
  - name: a command waits, and a stranger's is refused
    config: {}
    steps:
      - open: {by: committer, title: 'apple: fix', files: &fix {pkgs/by-name/ap/apple/fix.patch: fix}}
      - checks: {build: pending}
      - comment: {by: keeper, body: /merge}
      - run: events
      - checks: {build: success}
      - comment: {by: stranger, body: /merge}
      - run: events
  - name: joint consent waits for the other package's maintainer
    config: {merge: {jointConsent: true}}
    world:
      users: {helper: 106}
      branches:
        master:
          pkgs/by-name/be/berry/package.nix: '{ stdenv }: stdenv.mkDerivation { meta.maintainers = [ { github = "helper"; githubId = 106; } ]; }'
    steps:
      - open: {by: committer, files: {pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix}}
      - checks: {build: success}
      - comment: {by: keeper, body: /merge}
      - run: events
  - name: the wrong base
    steps:
      - commit: {branch: staging, files: {lib/big.nix: '{ }'}}
      - open: {by: author, title: 'apple: fix', files: *fix, from: staging}
      - run: events
  - name: a maintainer who cannot be asked is mentioned
    config: {}
    world:
      teams: {nixpkgs-maintainers: {access: triage, members: [cokeeper, author]}}
    steps:
      - open: {by: author, title: 'apple: fix', files: *fix}
      - run: events
  - name: the change has landed
    steps:
      - open: {by: author, title: 'apple: fix', files: *fix}
      - commit: {branch: master, files: *fix}
      - wait: 10m
      - run: full-sweep
  - name: an entry with someone else's id replaces a maintainer
    world:
      branches:
        master:
          maintainers/maintainer-list.nix: '{ keeper = { name = "Keeper"; github = "keeper"; githubId = 101; }; }'
          maintainers/team-list.nix: '{ lib }: { }'
    steps:
      - open:
          by: stranger
          title: 'maintainers: add stranger'
          files:
            maintainers/maintainer-list.nix: '{ stranger = { name = "Stranger"; github = "stranger"; githubId = 201; }; }'
      - run: events
  - name: one update is proposed and one fails
    config: {}
    world:
      repositories:
        upstream/hello:
          tags: [{tag: v1.0}, {tag: v1.1}]
      branches:
        master:
          pkgs/by-name/he/hello/package.nix: |
            { lib, stdenv, fetchFromGitHub }:
            stdenv.mkDerivation rec {
              pname = "hello";
              version = "1.0";
              src = fetchFromGitHub { owner = "upstream"; repo = "hello"; tag = "v${version}"; hash = "sha256-pQpattmS9VmO3ZIQUFn66az8GSmB4IvYhTTCFn6SUmo="; };
              meta.maintainers = [ lib.maintainers.keeper ];
            }
          pkgs/by-name/lo/lost/package.nix: |
            { lib, stdenv, fetchFromGitHub }:
            stdenv.mkDerivation rec {
              pname = "lost";
              version = "1.0";
              src = fetchFromGitHub { owner = "up"; repo = "lost"; tag = "v${version}"; hash = "sha256-pQpattmS9VmO3ZIQUFn66az8GSmB4IvYhTTCFn6SUmo="; };
              meta.maintainers = [ lib.maintainers.keeper ];
            }
          pkgs/by-name/ap/apple/package.nix: null
          pkgs/by-name/be/berry/package.nix: null
          pkgs/by-name/or/orphan/package.nix: null
    steps:
      - run: update
