# What the configuration can ask of a merge, with its defaults and with the preset.
extends: world.yml
cases:
  - name: a symlink within the package needs no approval
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/link: { symlink: package.nix } } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: merged }
  - name: a symlink out of it does
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/link: { symlink: ../../be/berry } } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "symlink.*apple/link" }
  - name: so does an absolute one
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/link: { symlink: /etc/hosts } } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "symlink" }
  - name: so does one that gets out through another
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/link: { symlink: here/.. }, pkgs/by-name/ap/apple/here: { symlink: . } } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "symlink" }
  - name: so does a loop
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/link: { symlink: link } } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "symlink" }
  - name: so does a submodule
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/vendor: { submodule: aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa } } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "submodule.*apple/vendor" }
  - name: an approved symlink merges
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/link: { symlink: ../../be/berry } } }
      - checks: { build: success }
      - review: { by: committer, state: approve }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: merged }
  - name: a committer's push keeps the trust in a bot
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - push: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: later } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: merged }
  - name: anyone else's ends it, even under a later push by the bot
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - push: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: later } }
      - push: { by: r-ryantm, force: true, files: { pkgs/by-name/ap/apple/more.patch: more } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "`stranger` pushed" }
  - name: no CI is no success
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - run: sweep
    expect: { state: open, comments: 1, says: "allowNone" }
  - name: unless the repository says it has none
    config: { merge: { trustedAuthors: [{ login: r-ryantm }], checks: { allowNone: true } } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: merged }
  - name: upkeep's own status is no success
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - status: { by: "github-actions[bot]", name: upkeep/lint, result: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "none has reported" }
  - name: a failed check is linked
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: failure }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "\\[`build`\\]\\(<http" }
  - name: an approved update of its own merges once green
    steps:
      - open: { by: "github-actions[bot]", files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; }; }' }, head: upkeep/update/apple }
      - checks: { build: failure }
      - review: { by: keeper, state: approve }
      - run: events
      - checks: { build: success }
      - run: events
    expect: { state: merged, comments: 1 }
  - name: not on the approval of someone else
    steps:
      - open: { by: "github-actions[bot]", files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; }; }' }, head: upkeep/update/apple }
      - checks: { build: success }
      - review: { by: teammate, state: approve }
      - review: { by: committer, state: approve }
      - run: events
    expect: { state: open, comments: 0 }
  - name: not on an approval of an earlier head
    steps:
      - open: { by: "github-actions[bot]", files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; }; }' }, head: upkeep/update/apple }
      - review: { by: keeper, state: approve }
      - push: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: later } }
      - checks: { build: success }
      - run: events
    expect: { state: open, comments: 0 }
  - name: not once the approval is dismissed
    steps:
      - open: { by: "github-actions[bot]", files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; }; }' }, head: upkeep/update/apple }
      - checks: { build: pending }
      - review: { by: keeper, state: approve }
      - run: events
      - dismiss: { by: committer }
      - checks: { build: success }
      - run: events
    expect: { state: open, comments: 1, says: "no longer counts" }
  - name: not before the delay that came with the approval
    steps:
      - open: { by: "github-actions[bot]", files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; }; }' }, head: upkeep/update/apple }
      - checks: { build: success }
      - review: { by: keeper, state: approve }
      - comment: { by: keeper, body: "/merge after 1d" }
      - run: sweep
    expect: { state: open, comments: 1 }
  - name: not with the preset
    config: { preset: nixpkgs }
    steps:
      - open: { title: "apple: change", by: "github-actions[bot]", files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; }; }' }, head: upkeep/update/apple }
      - checks: { no PR failures: success }
      - review: { by: keeper, state: approve }
      - run: events
    expect: { state: open, comments: 0 }
  - name: another bot's update needs the command by default
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; }; }' } }
      - checks: { build: success }
      - review: { by: keeper, state: approve }
      - run: events
    expect: { state: open, comments: 0 }
  - name: unless the repository says otherwise
    config: { merge: { trustedAuthors: [{ login: r-ryantm }], approvedUpdates: trusted } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; }; }' } }
      - checks: { build: success }
      - review: { by: keeper, state: approve }
      - run: events
    expect: { state: merged }
  - name: a title does not make an update
    config: { merge: { trustedAuthors: [{ login: r-ryantm }], approvedUpdates: trusted } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix }, title: "apple: 1.0 -> 1.1" }
      - checks: { build: success }
      - review: { by: keeper, state: approve }
      - run: events
    expect: { state: open, comments: 0 }
  - name: a blocking label blocks
    config: { merge: { trustedAuthors: [{ login: r-ryantm }], blockingLabels: [WIP] } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - label: { by: author, name: wip }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "labelled `wip`" }
  - name: until it is removed
    config: { merge: { trustedAuthors: [{ login: r-ryantm }], blockingLabels: [wip] } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - label: { by: author, name: wip }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - unlabel: { by: author, name: wip }
      - run: events
    expect: { state: merged, comments: 1 }
  - name: a co-maintainer's request for changes blocks
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - review: { by: cokeeper, state: request-changes, body: "No." }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "`cokeeper` asked for changes" }
  - name: a stranger's does not
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - review: { by: stranger, state: request-changes, body: "No." }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: merged }
  - name: nor a co-maintainer's with the preset
    config: { preset: nixpkgs }
    steps:
      - open: { title: "apple: change", by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { no PR failures: success }
      - review: { by: cokeeper, state: request-changes, body: "No." }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
    expect: { state: merged }
  - name: nobody may merge an orphan by default
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/or/orphan/package.nix: '{ stdenv }: stdenv.mkDerivation { pname = "orphan"; version = "0.2"; meta.maintainers = [ ]; }' } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "ask a committer" }
  - name: any maintainer may where that is on
    config: { merge: { trustedAuthors: [{ login: r-ryantm }], orphanUpdates: true } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/or/orphan/package.nix: '{ stdenv }: stdenv.mkDerivation { pname = "orphan"; version = "0.2"; meta.maintainers = [ ]; }' } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: merged }
  - name: but no stranger
    config: { merge: { trustedAuthors: [{ login: r-ryantm }], orphanUpdates: true } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/or/orphan/package.nix: '{ stdenv }: stdenv.mkDerivation { pname = "orphan"; version = "0.2"; meta.maintainers = [ ]; }' } }
      - checks: { build: success }
      - comment: { by: stranger, body: "/merge" }
      - run: events
    expect: { state: open }
  - name: and only a bot's update
    config: { merge: { trustedAuthors: [{ login: r-ryantm }], orphanUpdates: true } }
    steps:
      - open: { by: committer, files: { pkgs/by-name/or/orphan/package.nix: '{ stdenv }: stdenv.mkDerivation { pname = "orphan"; version = "0.2"; meta.maintainers = [ ]; }' } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open }
  - name: a plain update needs no approval
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; }; }' } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: merged }
  - name: turning unfree needs approval, even from a committer
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; license = { shortName = "unfree"; free = false; }; }; }' } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "turns `apple` unfree" }
  - name: so does marking it broken
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; broken = true; }; }' } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "marks `apple` broken" }
  - name: so does dropping a vulnerability
    steps:
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; knownVulnerabilities = [ "CVE-2026-1" ]; }; }' } }
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; }; }' } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "drops `knownVulnerabilities`" }
  - name: so does removing a co-maintainer
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = { maintainers = with lib.maintainers; [ keeper ]; }; }' } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "changes the maintainers" }
  - name: so does what cannot be read
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; broken = builtins.getEnv "X" == ""; }; }' } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "cannot tell whether" }
  - name: with that approval it merges
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; broken = true; }; }' } }
      - checks: { build: success }
      - review: { by: committer, state: approve }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: merged }
  - name: the preset asks for none
    config: { preset: nixpkgs }
    steps:
      - open: { title: "apple: change", by: r-ryantm, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = { maintainers = with lib.maintainers; [ keeper ]; broken = true; }; }' } }
      - checks: { no PR failures: success }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
    expect: { state: merged }
  - name: in a freeze a major bump waits
    config: { merge: { trustedAuthors: [{ login: r-ryantm }], freezes: [{ from: 2026-06-20, until: 2026-07-10, branches: [master] }] } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "2.0"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; }; }' } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - wait: 8d
      - run: sweep
    expect: { state: open, comments: 1, says: "freeze until 2026-07-11" }
  - name: and merges after it
    config: { merge: { trustedAuthors: [{ login: r-ryantm }], freezes: [{ from: 2026-06-20, until: 2026-07-10, branches: [master] }] } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "2.0"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; }; }' } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - wait: 10d
      - run: sweep
    expect: { state: merged, comments: 1 }
  - name: a patch release passes
    config: { merge: { trustedAuthors: [{ login: r-ryantm }], freezes: [{ from: 2026-06-20, until: 2026-07-10, branches: [master] }] } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0.1"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; }; }' } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: merged }
  - name: so does what a committer labels a security fix
    config: { merge: { trustedAuthors: [{ login: r-ryantm }], freezes: [{ from: 2026-06-20, until: 2026-07-10, branches: [master] }] } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "2.0"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; }; }' } }
      - checks: { build: success }
      - label: { by: committer, name: security }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: merged }
  - name: but not what a triager does
    config: { merge: { trustedAuthors: [{ login: r-ryantm }], freezes: [{ from: 2026-06-20, until: 2026-07-10, branches: [master] }] } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "2.0"; meta = { maintainers = with lib.maintainers; [ keeper cokeeper ]; }; }' } }
      - checks: { build: success }
      - label: { by: keeper, name: security }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open }
  - name: an edit does not follow its file out of the package
    config: "preset: nixpkgs"
    steps:
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/fix.patch: "a\nb\nc\nd\ne\nf\ng\nh\ni\nj\n" } }
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: "a\nb\nc\nd\ne\nf\ng\nh\ni\nj\nk\n" } }
      - commit: { branch: master, renames: { pkgs/by-name/ap/apple/fix.patch: lib/shared.patch } }
      - checks: { no PR failures: success }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
    expect: { state: open, comments: 1, says: "fix.patch.*moved or removed" }
  - name: nor into another package
    config: "preset: nixpkgs"
    steps:
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/fix.patch: "a\nb\nc\nd\ne\nf\ng\nh\ni\nj\n" } }
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: "a\nb\nc\nd\ne\nf\ng\nh\ni\nj\nk\n" } }
      - commit: { branch: master, renames: { pkgs/by-name/ap/apple/fix.patch: pkgs/by-name/be/berry/fix.patch } }
      - checks: { no PR failures: success }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
    expect: { state: open, says: needs a rebase }
  - name: the move of another file does no harm
    config: "preset: nixpkgs"
    steps:
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/fix.patch: "a\nb\nc\nd\ne\nf\ng\nh\ni\nj\n" } }
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: "a\nb\nc\nd\ne\nf\ng\nh\ni\nj\nk\n" } }
      - commit: { branch: master, renames: { lib/default.nix: lib/other.nix } }
      - checks: { no PR failures: success }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
    expect: { state: merged }
  - name: a base that is not allowed is explained without the patterns
    config: "preset: nixpkgs"
    world: { branches: { python-updates: master } }
    steps:
      - open: { by: r-ryantm, base: python-updates, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
    expect: { state: open, says: "development branches.*such as `master`", silent: "0-9" }
