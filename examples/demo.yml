# A small package repository with no upkeep configuration at all.
# Run it with: upkeep simulate examples/demo.yml
repository: example/packages
users: { keeper: 1001, stranger: 1002, committer: 1003 }
teams:
  # Only committer can push. keeper maintains a package, and has just enough access to be asked for a review.
  owners: { access: admin, members: [committer] }
  contributors: { access: triage, members: [keeper] }
branches:
  main:
    maintainers/maintainer-list.nix: |
      {
        keeper = { name = "Keeper"; github = "keeper"; githubId = 1001; };
      }
    pkgs/by-name/he/hello/package.nix: |
      { lib, stdenv }:
      stdenv.mkDerivation {
        pname = "hello";
        version = "1.0";
        meta.maintainers = [ lib.maintainers.keeper ];
      }
cases:
  - name: a maintainer without commit access merges an update to their package
    steps:
      - open:
          by: committer
          title: "hello: 1.0 -> 1.1"
          files:
            pkgs/by-name/he/hello/package.nix: |
              { lib, stdenv }:
              stdenv.mkDerivation {
                pname = "hello";
                version = "1.1";
                meta.maintainers = [ lib.maintainers.keeper ];
              }
      - run: events
      - checks: { build: success }
      - comment: { by: stranger, body: /merge }
      - run: events
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged, labels: [package update, maintainer can merge], reviewers: [keeper], comments: 2 }
