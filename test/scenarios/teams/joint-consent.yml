# Several packages, each with a maintainer who agrees.
extends: world.yml
branches:
  master:
    .github/upkeep.yml: "merge: { jointConsent: true }"
cases:
  - name: it is off by default
    config: {}
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - review: { by: berry-keeper, state: approve }
      - comment: { by: berry-keeper, body: /merge }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: not a maintainer of `berry` }
  - name: a command waits, names who could agree, and merges on their approval
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - expect: { state: open, says: 'missing: `berry` .`berry-keeper`, `second-berry-keeper`', labels: [maintainer can merge] }
      - run: sweep
      - expect: { writes: 0 }
      - review: { by: berry-keeper, state: approve }
      - run: events
    expect: { state: merged, comments: 1 }
  - name: two commands merge it, and a sweep is enough
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - comment: { by: berry-keeper, body: /merge }
      - run: sweep
    expect: { state: merged, comments: 2, silent: missing }
  - name: approvals without a command merge nothing
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - checks: { build: success }
      - review: { by: keeper, state: approve }
      - review: { by: berry-keeper, state: approve }
      - comment: { by: stranger, body: /status }
      - run: events
    expect: { state: open, says: ['agrees: `keeper`, `berry-keeper`', maintainers of its packages together] }
  - name: the command is not for those who maintain none of them
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - review: { by: keeper, state: approve }
      - review: { by: berry-keeper, state: approve }
      - checks: { build: success }
      - comment: { by: outside-keeper, body: /merge }
      - run: events
    expect: { state: open, says: not a maintainer }
  - name: two maintainers of one package do not speak for the other
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - review: { by: cokeeper, state: approve }
      - comment: { by: cokeeper, body: /merge }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'missing: `berry`' }
  - name: a committer's approval is not a maintainer's
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - review: { by: second-committer, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'missing: `berry`' }
  - name: opening it is not agreeing to merge it
    steps:
      - open: { by: berry-keeper, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'missing: `berry`' }
  - name: it still has to be vouched for
    steps:
      - open: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - review: { by: berry-keeper, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: committer needs to approve }
  - name: an approval of an earlier commit is no consent
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - review: { by: berry-keeper, state: approve }
      - push: { by: committer, files: { pkgs/by-name/be/berry/fix.patch: other } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'missing: `berry`' }
  - name: nor is one that GitHub moved to the new head
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - review: { by: berry-keeper, state: approve }
      - commit: { branch: master, files: { README.md: moved } }
      - push: { by: committer, merges: master, files: { pkgs/by-name/be/berry/fix.patch: other } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'missing: `berry`' }
  - name: nor one that was dismissed
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - review: { by: berry-keeper, state: approve }
      - dismiss: { by: committer }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'missing: `berry`' }
  - name: nor one whose maintainer has cancelled since
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - review: { by: berry-keeper, state: approve }
      - comment: { by: berry-keeper, body: /cancel }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'missing: `berry`' }
  - name: a command from before a push is no consent
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - comment: { by: berry-keeper, body: /merge }
      - push: { by: committer, files: { pkgs/by-name/be/berry/fix.patch: other } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'missing: `berry`' }
  - name: nor is one that was cancelled
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - comment: { by: berry-keeper, body: /merge }
      - comment: { by: committer, body: /cancel }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'missing: `berry`' }
  - name: nor one that was deleted
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - comment: { by: berry-keeper, body: /merge }
      - run: events
      - deleteComment: { by: berry-keeper }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'missing: `berry`' }
  - name: nor one that someone else wrote into their comment
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - comment: { by: berry-keeper, body: Hm. }
      - edit: { by: committer, body: /merge }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'missing: `berry`' }
  - name: nor one that was refused
    steps:
      - open: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: berry-keeper, body: /merge }
      - run: events
      - review: { by: committer, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'missing: `berry`' }
  - name: nor one that has lapsed
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - comment: { by: berry-keeper, body: /merge }
      - wait: 4d
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'missing: `berry`' }
  - name: a later command with a delay replaces the earlier one, and an approval
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - review: { by: berry-keeper, state: approve }
      - comment: { by: berry-keeper, body: /merge }
      - comment: { by: berry-keeper, body: /merge after 1d }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - expect: { state: open, says: 'missing: `berry`' }
      - wait: 25h
      - run: sweep
    expect: { state: merged }
  - name: a maintainer outside the maintainers' team cannot agree
    config: { merge: { jointConsent: true }, teams: { maintainers: nixpkgs-maintainers } }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - review: { by: second-berry-keeper, state: approve }
      - comment: { by: second-berry-keeper, body: /merge }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'missing: `berry` .`berry-keeper`\)' }
  - name: a package that nobody maintains refuses it
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/or/orphan/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: [no maintainer who may agree to the change to `orphan`, ask a committer], without: [maintainer can merge] }
  - name: it leaves the queue when one of them withdraws
    world: { mergeQueue: true }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - review: { by: berry-keeper, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - expect: { state: queued }
      - run: sweep
      - expect: { state: queued }
      - dismiss: { by: committer }
      - run: sweep
    expect: { state: open, says: 'missing: `berry`' }
  - name: a command that the queue ejected is no consent to the next
    world: { mergeQueue: true }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } }
      - comment: { by: berry-keeper, body: /merge }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - expect: { state: queued }
      - dequeue: {}
      - comment: { by: keeper, body: /merge }
      - run: sweep
    expect: { state: open, says: 'missing: `berry`' }
  - name: each command outweighs its own caller's earlier request for changes
    steps:
      - &both { open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/fix.patch: fix } } }
      - checks: { build: success }
      - review: { by: berry-keeper, state: request-changes }
      - comment: { by: berry-keeper, body: /merge }
      - run: events
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: but not once it is cancelled
    steps:
      - *both
      - checks: { build: success }
      - review: { by: berry-keeper, state: request-changes }
      - review: { by: second-berry-keeper, state: approve }
      - comment: { by: berry-keeper, body: /merge }
      - comment: { by: berry-keeper, body: /cancel }
      - comment: { by: keeper, body: /merge }
      - run: sweep
    expect: { state: open, says: '`berry-keeper` asked for changes;' }
  - name: nor after a push
    steps:
      - *both
      - review: { by: berry-keeper, state: request-changes }
      - comment: { by: berry-keeper, body: /merge }
      - push: { by: committer, files: { pkgs/by-name/be/berry/fix.patch: other } }
      - checks: { build: success }
      - review: { by: second-berry-keeper, state: approve }
      - comment: { by: keeper, body: /merge }
      - run: sweep
    expect: { state: open }
  - name: nor before it is due
    steps:
      - *both
      - checks: { build: success }
      - review: { by: berry-keeper, state: request-changes }
      - review: { by: second-berry-keeper, state: approve }
      - comment: { by: berry-keeper, body: /merge after 2d }
      - comment: { by: keeper, body: /merge }
      - run: sweep
    expect: { state: open }
  - name: a later request for changes takes a command back, also where maintainers cannot block
    config: { merge: { jointConsent: true, maintainersCanBlock: false } }
    steps:
      - *both
      - checks: { build: success }
      - comment: { by: berry-keeper, body: /merge }
      - run: events
      - review: { by: berry-keeper, state: request-changes }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'missing: `berry`' }
