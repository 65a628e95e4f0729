# A second maintainer's approval in place of a committer's.
extends: world.yml
branches:
  master:
    .github/upkeep.yml: "merge: { peerApproval: true }"
cases:
  - name: it is off by default
    config: {}
    steps:
      - open: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: cokeeper, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: it is not a committer's }
  - name: the label and the status tell who may then merge
    steps:
      - open: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - run: events
      - expect: { without: [maintainer can merge] }
      - review: { by: cokeeper, state: approve }
      - checks: { build: success }
      - comment: { by: stranger, body: /status }
      - run: events
      - expect: { labels: [maintainer can merge], says: ['`cokeeper` approved this commit', 'merge it: `keeper`, or any'] }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: the caller is not their own peer
    steps:
      - open: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: keeper, state: approve, body: /merge }
      - checks: { build: success }
      - run: events
    expect: { state: open, says: needs another one to give the command }
  - name: a lone maintainer has no peer
    steps:
      - open: { by: stranger, files: { pkgs/by-name/ap/apple-pie/fix.patch: fix } }
      - review: { by: cokeeper, state: approve }
      - run: events
    expect: { without: [maintainer can merge] }
  - name: the author is no peer for having opened it
    steps:
      - open: { by: cokeeper, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: or a second maintainer needs to approve }
  - name: a maintainer of another package is no peer
    steps:
      - open: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: berry-keeper, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: or a second maintainer needs to approve }
  - name: nor is one of only some of the packages
    steps:
      - open: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/ap/apple-pie/fix.patch: fix } }
      - review: { by: keeper, state: approve }
      - checks: { build: success }
      - comment: { by: cokeeper, body: /merge }
      - run: events
    expect: { state: open, says: or a second maintainer needs to approve }
  - name: nor under joint consent
    config: { merge: { peerApproval: true, jointConsent: true } }
    steps:
      - open: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - review: { by: berry-keeper, state: approve }
      - review: { by: cokeeper, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: or a second maintainer needs to approve }
  - name: nor one outside the maintainers' team
    config: { merge: { peerApproval: true }, teams: { maintainers: nixpkgs-maintainers } }
    steps:
      - open: { by: stranger, files: { pkgs/by-name/be/berry/fix.patch: fix } }
      - review: { by: second-berry-keeper, state: approve }
      - checks: { build: success }
      - comment: { by: berry-keeper, body: /merge }
      - run: events
    expect: { state: open, says: or a second maintainer needs to approve }
  - name: nor one whom the pull request itself adds
    config: { merge: { peerApproval: true, needsApproval: [] } }
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta.maintainers = with lib.maintainers; [ keeper berry-keeper ]; }' } }
      - review: { by: berry-keeper, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: or a second maintainer needs to approve }
  - name: an approval of an earlier commit does not count
    steps:
      - open: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: cokeeper, state: approve }
      - push: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: or a second maintainer needs to approve }
  - name: nor one that GitHub moved to the new head
    steps:
      - open: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: cokeeper, state: approve }
      - commit: { branch: master, files: { README.md: moved } }
      - push: { by: stranger, merges: master, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - expect: { state: open, says: or a second maintainer needs to approve, without: [maintainer can merge] }
      - review: { by: cokeeper, state: approve }
      - run: events
    expect: { labels: [maintainer can merge] }
  - name: nor one that was dismissed
    steps:
      - open: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: cokeeper, state: approve }
      - dismiss: { by: committer }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: or a second maintainer needs to approve }
  - name: nor one whose maintainer has cancelled since
    steps:
      - open: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: cokeeper, state: approve }
      - comment: { by: cokeeper, body: /cancel }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: they have cancelled since }
  - name: a sensitive change still needs a committer
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta.maintainers = with lib.maintainers; [ keeper cokeeper ]; meta.broken = true; }' } }
      - review: { by: cokeeper, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'committer needs to approve this commit: it marks', without: [maintainer can merge] }
  - name: so does a link
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/lib: { symlink: ../../../../lib } } }
      - review: { by: cokeeper, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: needs a committer's approval, without: [maintainer can merge] }
  - name: a peer fixes the trust that a stranger's push ended
    steps:
      - open: { by: committer, fork: true, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - push: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - expect: { state: open, says: or a second maintainer needs to approve, without: [maintainer can merge] }
      - review: { by: cokeeper, state: approve }
      - run: events
      - expect: { labels: [maintainer can merge] }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: it leaves the queue when the approval goes, though an older one names the head
    world: { mergeQueue: true }
    steps:
      - open: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - commit: { branch: master, files: { README.md: moved } }
      - push: { by: stranger, merges: master, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - review: { by: cokeeper, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - expect: { state: queued }
      - dismiss: { by: committer, of: cokeeper }
      - run: sweep
    expect: { state: open }
  - name: a peer adds no maintainer, even where a committer's pull request could
    config: { merge: { peerApproval: true, needsApproval: [] } }
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta.maintainers = with lib.maintainers; [ keeper cokeeper berry-keeper ]; }' } }
      - review: { by: cokeeper, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: it changes the maintainers }
  - name: there a field that cannot be read is no obstacle, and the refusal names the peers
    config: { merge: { peerApproval: true, needsApproval: [] } }
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv, tool }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta.broken = tool.isOld; meta.maintainers = with lib.maintainers; [ keeper cokeeper ]; }' } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - expect: { state: open, says: 'for another to merge: `cokeeper`\.' }
      - review: { by: cokeeper, state: approve }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
