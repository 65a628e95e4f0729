# A small package repository with no upkeep configuration at all.
# Run it with: upkeep simulate examples/demo.yml
repository: example/packages
users: { maria: 1001, sam: 1002, olive: 1003 }
teams:
  # Only olive can push. maria maintains a package, and has just enough access to be asked for a review.
  owners: { access: admin, members: [olive] }
  contributors: { access: triage, members: [maria] }
branches:
  main:
    maintainers/maintainer-list.nix: |
      {
        maria = { name = "Maria"; github = "maria"; githubId = 1001; };
      }
    pkgs/by-name/he/hello/package.nix: |
      { lib, stdenv }:
      stdenv.mkDerivation {
        pname = "hello";
        version = "1.0";
        meta.maintainers = [ lib.maintainers.maria ];
      }
cases:
  - name: a maintainer without commit access merges an update to her package
    steps:
      - open:
          by: olive
          title: "hello: 1.0 -> 1.1"
          files:
            pkgs/by-name/he/hello/package.nix: |
              { lib, stdenv }:
              stdenv.mkDerivation {
                pname = "hello";
                version = "1.1";
                meta.maintainers = [ lib.maintainers.maria ];
              }
      - run: events
      - checks: { build: success }
      - comment: { by: sam, body: /merge }
      - run: events
      - comment: { by: maria, body: /merge }
      - run: events
    expect: { state: merged, labels: [package update, maintainer can merge], reviewers: [maria], comments: 2 }
