# Pushes that leave the change as it was.
extends: world.yml
branches:
  master:
    .github/upkeep.yml: "merge: { keepApprovals: true }"
cases:
  - name: it is off by default
    config: {}
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - commit: { branch: master, files: { README.md: moved 1 } }
      - push: { by: author, merges: master }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: does not count }
  - name: an approval outlasts updates, a squash and a rebase
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - commit: { branch: master, files: { README.md: moved 2 } }
      - push: { by: author, merges: master }
      - commit: { branch: master, files: { README.md: moved 3 } }
      - push: { by: author, merges: master }
      - commit: { branch: master, files: { README.md: moved 4 } }
      - push: { by: keeper, merges: master }
      - push: { by: author, force: true }
      - commit: { branch: master, files: { README.md: moved 5 } }
      - push: { by: author, merges: master, force: true }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: the label stays, and the status says why
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - push: { by: author, force: true }
      - run: sweep
      - expect: { labels: [maintainer can merge] }
      - comment: { by: stranger, body: /status }
      - run: events
      - expect: { says: approved an earlier commit with the same change }
      - commit: { branch: master, files: { README.md: moved 6 } }
      - push: { by: author, merges: master, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - run: events
    expect: { without: [maintainer can merge] }
  - name: the new head needs its own checks
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: success }
      - commit: { branch: master, files: { README.md: moved 7 } }
      - push: { by: author, merges: master }
      - comment: { by: keeper, body: /merge }
      - run: events
      - expect: { state: open }
      - run: sweep
      - expect: { state: open, writes: 0 }
      - checks: { build: success }
      - run: sweep
    expect: { state: merged }
  - name: a waiting command still ends
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - commit: { branch: master, files: { README.md: moved 8 } }
      - push: { by: author, merges: master }
      - checks: { build: success }
      - run: events
    expect: { state: open, says: pushed after your command }
  - name: a branch that must be up to date can be merged
    world: { requireUpToDate: true, requiredChecks: [build] }
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - commit: { branch: master, files: { README.md: moved 9 } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - expect: { state: open }
      - push: { by: keeper, merges: master }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: another mode is another change
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - commit: { branch: master, files: { README.md: moved 10 } }
      - push: { by: author, merges: master, force: true, files: { pkgs/by-name/ap/apple/fix.patch: { executable: fix } } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: stayed the same }
  - name: so is another path
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - commit: { branch: master, files: { README.md: moved 11 } }
      - push: { by: author, merges: master, force: true, renames: { pkgs/by-name/ap/apple/fix.patch: pkgs/by-name/ap/apple/other.patch } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: stayed the same }
  - name: and one more file
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - commit: { branch: master, files: { README.md: moved 12 } }
      - push: { by: author, merges: master, files: { pkgs/by-name/ap/apple/more.patch: more } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: stayed the same }
  - name: and one fewer
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/ap/apple/more.patch: more } }
      - review: { by: committer, state: approve }
      - commit: { branch: master, files: { README.md: moved 13 } }
      - push: { by: author, merges: master, force: true, files: { pkgs/by-name/ap/apple/more.patch: null } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: stayed the same }
  - name: a file that the base changed too is not the one that was approved
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/notes.txt: "one\n2\n3\n4\n5\n6\n7\n8\n9\n" } }
      - review: { by: committer, state: approve }
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/notes.txt: "1\n2\n3\n4\n5\n6\n7\n8\nnine\n" } }
      - push: { by: author, merges: master }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: stayed the same }
  - name: nor is one that undoes the base's change
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/notes.txt: "one\n2\n3\n4\n5\n6\n7\n8\n9\n" } }
      - review: { by: committer, state: approve }
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/notes.txt: "1\n2\n3\n4\n5\n6\n7\n8\nnine\n" } }
      - push: { by: author, merges: master, force: true, files: { pkgs/by-name/ap/apple/notes.txt: "one\n2\n3\n4\n5\n6\n7\n8\n9\n" } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: stayed the same }
  - name: a push that was undone ends it
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - push: { by: author, files: { pkgs/by-name/ap/apple/more.patch: more } }
      - push: { by: author, files: { pkgs/by-name/ap/apple/more.patch: null } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: stayed the same }
  - name: housekeeping after a real change brings nothing back
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - push: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - commit: { branch: master, files: { README.md: moved 14 } }
      - push: { by: author, merges: master }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: stayed the same }
  - name: a change of base ends it
    config: { merge: { keepApprovals: true, branches: [master, staging] } }
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - retarget: { by: committer, base: staging }
      - push: { by: author, force: true }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: before the base branch changed }
  - name: a dismissed approval stays dismissed
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - commit: { branch: master, files: { README.md: moved 15 } }
      - push: { by: author, merges: master }
      - dismiss: { by: committer }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: committer needs to approve }
  - name: it covers a sensitive change
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta.maintainers = with lib.maintainers; [ keeper cokeeper ]; meta.broken = true; }' } }
      - review: { by: committer, state: approve }
      - commit: { branch: master, files: { README.md: moved 16 } }
      - push: { by: author, merges: master }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a peer's approval is kept
    config: { merge: { keepApprovals: true, peerApproval: true, jointConsent: true } }
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: cokeeper, state: approve }
      - push: { by: author, force: true }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: and one towards joint consent
    config: { merge: { keepApprovals: true, peerApproval: true, jointConsent: true } }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - review: { by: berry-keeper, state: approve }
      - commit: { branch: master, files: { README.md: moved 17 } }
      - push: { by: committer, merges: master }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: trust in the author outlasts a maintainer's Update branch
    steps:
      - open: { by: committer, fork: true, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - commit: { branch: master, files: { README.md: moved 18 } }
      - push: { by: keeper, merges: master }
      - commit: { branch: master, files: { README.md: moved 19 } }
      - push: { by: keeper, merges: master }
      - comment: { by: stranger, body: /status }
      - run: events
      - expect: { says: What `keeper` pushed left the change as it was }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: but not one that changes something
    steps:
      - open: { by: committer, fork: true, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - commit: { branch: master, files: { README.md: moved 20 } }
      - push: { by: keeper, merges: master, files: { pkgs/by-name/ap/apple/more.patch: more } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: '`keeper` pushed to its branch' }
  - name: housekeeping does not wash out a stranger's push
    steps:
      - open: { by: committer, fork: true, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - push: { by: stranger, files: { pkgs/by-name/ap/apple/more.patch: more } }
      - commit: { branch: master, files: { README.md: moved 21 } }
      - push: { by: committer, merges: master }
      - commit: { branch: master, files: { README.md: moved 22 } }
      - push: { by: keeper, merges: master }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: '`stranger` pushed to its branch' }
  - name: nothing is kept without the activity log
    world: { hideActivity: true }
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - push: { by: author, force: true }
      - checks: { build: success }
      - comment: { by: stranger, body: /status }
      - run: events
    expect: { state: open, says: for an earlier commit }
