# Berry has a second maintainer, and cokeeper also has apple-pie.
extends: ../world-plain.yml
users: { second-berry-keeper: 106 }
teams:
  helpers: { access: triage, members: [second-berry-keeper] }
branches:
  master:
    maintainers/maintainer-list.nix: |
      {
        keeper = { github = "keeper"; githubId = 101; };
        cokeeper = { github = "cokeeper"; githubId = 102; };
        berry-keeper = { github = "berry-keeper"; githubId = 103; };
        outside-keeper = { github = "outside-keeper"; githubId = 105; };
        second-berry-keeper = { github = "second-berry-keeper"; githubId = 106; };
      }
    pkgs/by-name/be/berry/package.nix: |
      { lib, stdenv }: stdenv.mkDerivation { pname = "berry"; version = "2.0"; meta.maintainers = with lib.maintainers; [ berry-keeper second-berry-keeper ]; }
    pkgs/by-name/ap/apple-pie/package.nix: |
      { lib, stdenv }: stdenv.mkDerivation { pname = "apple-pie"; version = "1.0"; meta.maintainers = [ lib.maintainers.cokeeper ]; }
    pkgs/by-name/ap/apple/notes.txt: "1\n2\n3\n4\n5\n6\n7\n8\n9\n"
    changelog/old.md: Old news.
