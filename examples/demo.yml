# A small repository with no upkeep configuration at all. Logins name roles.
repository: example/packages
users: { maintainer: 1, co-maintainer: 2, committer: 3, contributor: 4 }
teams:
  core: { access: write, members: [committer] }
  helpers: { access: triage, members: [maintainer, co-maintainer] }
branches:
  main:
    maintainers/maintainer-list.nix: |
      {
        maintainer = { name = "Maintainer"; github = "maintainer"; githubId = 1; };
        co-maintainer = { name = "Co-maintainer"; github = "co-maintainer"; githubId = 2; };
      }
    pkgs/by-name/te/teapot/package.nix: |
      { lib, stdenv }:
      stdenv.mkDerivation {
        pname = "teapot";
        version = "1.0";
        meta.maintainers = with lib.maintainers; [ maintainer co-maintainer ];
      }
cases:
  - name: a maintainer without commit access merges an update
    steps:
      - open:
          by: contributor
          title: 'teapot: 1.0 -> 1.1'
          files:
            pkgs/by-name/te/teapot/package.nix: |
              { lib, stdenv }:
              stdenv.mkDerivation {
                pname = "teapot";
                version = "1.1";
                meta.maintainers = with lib.maintainers; [ maintainer co-maintainer ];
              }
      - run: events
      - checks: { build: success }
      - review: { by: committer, state: approve }
      - comment: { by: contributor, body: /merge }
      - run: events
      - comment: { by: maintainer, body: /merge }
      - run: events
    expect: { state: merged, labels: [package update, maintainer can merge], comments: 2, says: co-maintainer }
