# A small package repository with no upkeep configuration at all, and at the end one without Nix.
# Run it with `upkeep demo`, or change a copy and run that with `upkeep simulate FILE`.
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

  - name: upstream makes a release, upkeep proposes it, and the maintainer's approval merges it
    world:
      # The project that hello packages.
      repositories:
        upstream/hello:
          tags: [{ tag: v1.0 }]
      branches:
        main:
          pkgs/by-name/he/hello/package.nix: |
            { lib, stdenv, fetchFromGitHub }:
            stdenv.mkDerivation rec {
              pname = "hello";
              version = "1.0";
              src = fetchFromGitHub {
                owner = "upstream";
                repo = "hello";
                tag = "v${version}";
                hash = "sha256-pQpattmS9VmO3ZIQUFn66az8GSmB4IvYhTTCFn6SUmo=";
              };
              meta.maintainers = [ lib.maintainers.keeper ];
            }
    steps:
      - release: { repository: upstream/hello, tag: v1.1, files: { NEWS: Hello now waves. } }
      - run: update
      - checks: { build: success }
      - review: { by: keeper, state: approve }
      - run: events
      - expect: { state: merged, files: { "main:pkgs/by-name/he/hello/package.nix": 'version = "1\.1"' } }
      - run: update # only tidies up
      - run: update
    expect: { pulls: 1, writes: 0 }

  - name: without Nix, the maintainer whom a Helm chart names is asked, and merges
    config: { layout: { format: helm } }
    world:
      branches:
        main:
          maintainers/maintainer-list.nix: null
          pkgs/by-name/he/hello/package.nix: null
          charts/mail/Chart.yaml: |
            name: mail
            version: 1.0.0
            maintainers:
              - { name: Keeper, url: "https://github.com/keeper" }
    steps:
      - open:
          by: committer
          title: "mail: 1.0.0 -> 1.1.0"
          files:
            charts/mail/Chart.yaml: |
              name: mail
              version: 1.1.0
              maintainers:
                - { name: Keeper, url: "https://github.com/keeper" }
      - run: events
      - checks: { lint: success }
      - comment: { by: stranger, body: /merge }
      - run: events
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged, reviewers: [keeper], comments: 2, says: You are not a maintainer of `mail` }
