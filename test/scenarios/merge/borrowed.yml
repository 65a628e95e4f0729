# An overlay on another repository, whose maintainers never agreed to look after it.
repository: example/overlay
users: { keeper: 11, far: 12, committer: 13, updater: 14 }
teams:
  core: { access: write, members: [committer] }
  helpers: { access: triage, members: [keeper] }
repositories:
  big/packages:
    branches:
      main:
        maintainers/maintainer-list.nix: '{ keeper = { github = "keeper"; githubId = 11; }; far = { github = "far"; githubId = 12; }; gone = { github = "gone"; }; }'
        pkgs/by-name/he/hello/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "hello"; version = "1"; meta.maintainers = [ lib.maintainers.far ]; }'
branches:
  main:
    .github/upkeep.yml: |
      layout: { packages: [pkgs/*], borrow: { repository: big/packages } }
      merge: { orphanUpdates: true, trustedAuthors: [{ login: updater, id: 14 }] }
    pkgs/mine/default.nix: '{ hello }: hello.overrideAttrs { version = "1"; }'
    pkgs/bare/default.nix: '{ hello }: hello.overrideAttrs { version = "1"; meta.maintainers = [ ]; }'
    pkgs/shared/default.nix: '{ lib, hello }: hello.overrideAttrs (old: { meta.maintainers = with lib.maintainers; old.meta.maintainers ++ [ keeper gone ]; })'
cases:
  - name: whoever comes with the borrowed package is not pinged
    steps:
      - open: { by: committer, files: { pkgs/mine/fix.patch: fix, pkgs/shared/fix.patch: fix } }
      - checks: { build: success }
      - run: events
    expect: { reviewers: [keeper], comments: 0 }
  - name: someone named beside them merges, although another has no id
    steps:
      - open: { by: committer, files: { pkgs/shared/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: far, body: /merge }
      - run: events
      - expect: { state: open }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a package with only inherited maintainers is not open to every maintainer
    steps:
      - open: { by: updater, files: { pkgs/mine/default.nix: '{ hello }: hello.overrideAttrs { version = "2"; }' } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, comments: 1 }
  - name: one that says it has none is
    steps:
      - open: { by: updater, files: { pkgs/bare/default.nix: '{ hello }: hello.overrideAttrs { version = "2"; meta.maintainers = [ ]; }' } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: with inheritMaintainers they merge
    config: { layout: { packages: [pkgs/*], borrow: { repository: big/packages, inheritMaintainers: true } } }
    steps:
      - open: { by: committer, files: { pkgs/mine/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: far, body: /merge }
      - run: events
    expect: { state: merged }
