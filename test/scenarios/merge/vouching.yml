# Whose word vouches for a change, as GitHub's logs show it.
extends: ../world-guards.yml
cases:
  - name: an approval that GitHub carried over a merge of the base does not count
    steps:
      - open: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - commit: { branch: main, by: committer, files: { README: new } }
      - push: { by: stranger, merges: main, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "after the last push" }
  - name: nor does one from before the head was pushed away and back
    steps:
      - open: { by: committer, head: topic, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - commit: { branch: kept, from: topic, by: committer }
      - push: { by: committer, to: kept }
      - review: { by: writer, state: approve }
      - push: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - push: { by: committer, to: kept }
      - checks: { build: success }
      - comment: { by: keeper, body: /status }
      - run: events
    expect: { state: open, says: "after the last push" }
  - name: the author of an update may not change its base
    steps:
      - commit: { branch: side, from: main, by: committer }
      - open: { by: updater, base: side, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - retarget: { by: updater, base: main }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "`updater` changed its base branch" }
  - name: a committer may
    steps:
      - commit: { branch: side, from: main, by: committer }
      - open: { by: updater, base: side, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - retarget: { by: committer, base: main }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: an approval after a change of base vouches anew
    steps:
      - commit: { branch: side, from: main, by: committer }
      - open: { by: updater, base: side, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - retarget: { by: updater, base: main }
      - review: { by: committer, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a push by a writer who is no committer ends trust
    config: { teams: { committers: core }, merge: { trustedAuthors: [{ login: updater }] } }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - push: { by: writer, files: { pkgs/by-name/ap/apple/more.patch: x } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "`writer` pushed" }
  - name: a push by a committer does not
    config: { teams: { committers: core }, merge: { trustedAuthors: [{ login: updater }] } }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - push: { by: committer, files: { pkgs/by-name/ap/apple/more.patch: x } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a push by an account that is gone ends trust
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - push: { by: stranger, files: { pkgs/by-name/ap/apple/more.patch: x } }
      - deleteAccount: { user: stranger }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "`ghost` pushed" }
  - name: an id decides who is trusted, not the login
    steps:
      - rename: { user: updater, to: renamed }
      - signUp: { user: updater, id: 999 }
      - open: { by: updater, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "needs to approve" }
  - name: that id is trusted under its new login
    steps:
      - rename: { user: updater, to: renamed }
      - open: { by: renamed, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: an update by upkeep itself is trusted
    steps:
      - open: { by: "github-actions[bot]", head: upkeep/update/apple, fork: false, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: but not from a fork
    steps:
      - open: { by: "github-actions[bot]", head: upkeep/update/apple, fork: true, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "needs to approve" }
  - name: a package that nobody maintains is anyone's to update
    world: { branches: { main: { pkgs/by-name/ch/cherry/package.nix: '{ lib, stdenv, mystery }: stdenv.mkDerivation { pname = "cherry"; version = "1.0"; meta.maintainers = [ ]; }' } } }
    config: { merge: { trustedAuthors: [{ login: updater, id: 301 }], orphanUpdates: true } }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ch/cherry/package.nix: '{ lib, stdenv, mystery }: stdenv.mkDerivation { pname = "cherry"; version = "1.1"; meta.maintainers = [ ]; }' } }
      - review: { by: committer, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: one whose maintainers are unknown is not
    world: { branches: { main: { pkgs/by-name/ch/cherry/package.nix: '{ lib, stdenv, mystery }: stdenv.mkDerivation { pname = "cherry"; version = "1.0"; meta.maintainers = mystery.people; }' } } }
    config: { merge: { trustedAuthors: [{ login: updater, id: 301 }], orphanUpdates: true } }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ch/cherry/package.nix: '{ lib, stdenv, mystery }: stdenv.mkDerivation { pname = "cherry"; version = "1.1"; meta.maintainers = mystery.people; }' } }
      - review: { by: committer, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "cannot confirm" }
