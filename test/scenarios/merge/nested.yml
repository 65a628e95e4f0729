# Packages inside packages: the deepest one owns a path.
repository: example/packages
users: { outer: 11, inner: 12, committer: 13 }
teams:
  core: { access: write, members: [committer] }
  helpers: { access: triage, members: [outer, inner] }
branches:
  main:
    .github/upkeep.yml: "layout: { packages: [pkgs/*, pkgs/python/*] }"
    maintainers/maintainer-list.nix: '{ outer = { github = "outer"; githubId = 11; }; inner = { github = "inner"; githubId = 12; }; }'
    pkgs/python/default.nix: '{ lib, stdenv }: stdenv.mkDerivation { name = "python"; meta.maintainers = [ lib.maintainers.outer ]; }'
    pkgs/python/patches/a.patch: a
    pkgs/python/web/default.nix: '{ lib, stdenv }: stdenv.mkDerivation { name = "web"; meta.maintainers = [ lib.maintainers.inner ]; }'
cases:
  - name: the inner package's maintainer is asked, and merges
    steps:
      - open: { by: committer, files: { pkgs/python/web/fix.patch: fix } }
      - checks: { build: success }
      - run: events
      - expect: { reviewers: [inner] }
      - comment: { by: inner, body: /merge }
      - run: events
    expect: { state: merged }
  - name: the outer package's maintainer does not, whichever pattern is first
    config: { layout: { packages: [pkgs/python/*, pkgs/*] } }
    steps:
      - open: { by: committer, files: { pkgs/python/web/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: outer, body: /merge }
      - run: events
    expect: { state: open, says: web }
  - name: a folder that holds no package stays with the package around it
    config: { layout: { packages: [pkgs/python/*, pkgs/*] } }
    steps:
      - open: { by: committer, files: { pkgs/python/patches/a.patch: b, pkgs/python/hooks/new.sh: c } }
      - checks: { build: success }
      - comment: { by: outer, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a new package inside another needs a committer
    steps:
      - open: { by: committer, files: { pkgs/python/patches/default.nix: '{ stdenv }: stdenv.mkDerivation { name = "new"; }' } }
      - checks: { build: success }
      - comment: { by: outer, body: /merge }
      - run: events
    expect: { state: open, says: "outside any existing package" }
  - name: a link to a file of the inner package needs an approval
    steps:
      - open: { by: committer, files: { pkgs/python/alias: { symlink: web/default.nix } } }
      - checks: { build: success }
      - comment: { by: outer, body: /merge }
      - run: events
    expect: { state: open, says: "approval: `pkgs/python/alias`" }
  - name: so does a link to the inner package's folder
    steps:
      - open: { by: committer, files: { pkgs/python/alias: { symlink: web } } }
      - checks: { build: success }
      - comment: { by: outer, body: /merge }
      - run: events
    expect: { state: open, says: "approval: `pkgs/python/alias`" }
  - name: a link to the outer package's own file does not
    steps:
      - open: { by: committer, files: { pkgs/python/alias: { symlink: default.nix } } }
      - checks: { build: success }
      - comment: { by: outer, body: /merge }
      - run: events
    expect: { state: merged }
  - name: the outer package's maintainer does not remove the inner one
    steps:
      - open: { by: committer, files: { pkgs/python/web/default.nix: null } }
      - checks: { build: success }
      - comment: { by: outer, body: /merge }
      - run: events
    expect: { state: open, says: web }
