# Consent, and leaving people's choices alone.
extends: world.yml
cases:
  - name: a review can carry the command
    steps:
      - open: { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { no PR failures: success }
      - review: { by: keeper, state: approve, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
    expect: { state: merged, comments: 1 }
  - name: two maintainers at once merge it once
    steps:
      - open: { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { no PR failures: success }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - comment: { by: cokeeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
    expect: { state: merged, comments: 2 }
  - name: a maintainer may edit their own comment into the command
    steps:
      - open: { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { no PR failures: success }
      - comment: { by: keeper, body: Looking. }
      - edit: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
    expect: { state: merged }
  - name: the author's later edit does not cover someone else's
    steps:
      - open: { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { no PR failures: success }
      - comment: { by: keeper, body: Looking. }
      - edit: { by: committer, body: "@NixOS/nixpkgs-merge-bot merge" }
      - edit: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge " }
      - run: events
    expect: { state: open }
  - name: a force push ends the consent and the reply says so
    steps:
      - open: { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { no PR failures: pending }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
      - push: { by: r-ryantm, force: true, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - checks: { no PR failures: success }
      - run: events
    expect: { state: open, comments: 1, says: pushed after your command }
  - name: a maintainer removed while waiting no longer merges
    steps:
      - open: { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { no PR failures: pending }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
      - commit:
          {
            branch: master,
            files:
              {
                pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta.maintainers = [ lib.maintainers.cokeeper ]; }',
              },
          }
      - checks: { no PR failures: success }
      - run: events
    expect: { state: open, says: not a maintainer }
  - name: a waiting command lapses
    steps:
      - open: { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { no PR failures: pending }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
      - wait: 4d
      - checks: { no PR failures: success }
      - run: sweep
    expect: { state: open, comments: 1, says: expired }
  - name: a refused command stays refused
    steps:
      - open: { by: keeper, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { no PR failures: success }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
      - review: { by: committer, state: approve }
      - run: events
      - run: sweep
    expect: { state: open, comments: 1 }
  - name: a channel is not merged into
    steps:
      - open:
          { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix }, base: nixos-unstable }
      - checks: { no PR failures: success }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
    expect: { state: open }
  - name: a maintainer outside the team is told so
    steps:
      - open: { by: r-ryantm, title: "berry: fix", files: { pkgs/by-name/be/berry/fix.patch: fix } }
      - checks: { no PR failures: success }
      - comment: { by: uninvited, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
    expect: { state: open, says: nixpkgs-maintainers }
  - name: a new package is labelled and left to committers
    steps:
      - open:
          {
            by: committer,
            title: "cherry: init at 1.0",
            files:
              { pkgs/by-name/ch/cherry/package.nix: "{ lib }: { meta.maintainers = [ lib.maintainers.keeper ]; }" },
          }
      - checks: { no PR failures: success }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
    expect: { state: open, labels: ["8.has: package (new)"], says: cherry/package.nix }
  - name: a misspelt team is an error and not an empty team
    steps:
      - open: { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - commit: { branch: master, files: { .github/upkeep.yml: "{preset: nixpkgs, teams: {committers: comitters}}" } }
      - checks: { no PR failures: success }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
    expect: { state: open, comments: 1, says: "Members: read", reviewers: [cokeeper, keeper] }
  - name: an error in the configuration changes nothing but for a reply
    steps:
      - open: { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - commit: { branch: master, files: { .github/upkeep.yml: "{preset: nixpkgs, mrege: {}}" } }
      - checks: { no PR failures: success }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
    expect: { state: open, comments: 1, reviewers: [], without: ["2.status: merge-bot eligible"] }
  - name: a label that a person removed stays removed
    steps:
      - open: { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - run: events
      - unlabel: { by: committer, name: "2.status: merge-bot eligible" }
      - run: events
    expect: { without: ["2.status: merge-bot eligible"] }
  - name: a label that a person added stays
    steps:
      - open: { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - label: { by: committer, name: "9.needs: reviewer" }
      - run: events
    expect: { labels: ["9.needs: reviewer"] }
  - name: our own label goes with its cause
    steps:
      - open: { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: keeper, state: approve }
      - run: events
      - review: { by: cokeeper, state: approve }
      - run: events
    expect: { labels: ["12.approvals: 2", "12.approved-by: package-maintainer"], without: ["12.approvals: 1"] }
  - name: a removed review request stays removed
    steps:
      - open: { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - run: events
      - unrequest: { by: keeper, user: keeper }
      - run: sweep
    expect: { reviewers: [cokeeper] }
  - name: a draft pings nobody
    steps:
      - open: { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix }, draft: true }
      - run: events
    expect: { reviewers: [], without: ["9.needs: reviewer"] }
  - name: above the limit nobody is pinged
    steps:
      - open: { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - commit: { branch: master, files: { .github/upkeep.yml: "{preset: nixpkgs, reviews: {limit: 1}}" } }
      - run: events
    expect: { reviewers: [], labels: ["9.needs: reviewer"] }
  - name: one bad owner does not sink the rest
    steps:
      - open: { by: r-ryantm, title: "apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - commit: { branch: master, files: { ci/OWNERS: "/pkgs @NixOS/disbanded @vanished @lib-owner" } }
      - run: events
    expect: { reviewers: [cokeeper, keeper, lib-owner] }
