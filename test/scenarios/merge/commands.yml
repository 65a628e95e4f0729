# Each command, and who may give it.
extends: world.yml
cases:
  - name: merge after waits
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge after 2d" }
      - run: events
      - wait: 47h
      - run: sweep
    expect: { state: open, comments: 1, says: "wait until 2026-07-03" }
  - name: merge after merges by sweep when it is due
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge after 2d" }
      - run: events
      - wait: 2d
      - run: sweep
    expect: { state: merged, comments: 1, says: "is merged" }
  - name: a delay longer than the deadline is kept
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge after 3w" }
      - run: events
      - wait: 22d
      - run: sweep
    expect: { state: merged, comments: 1 }
  - name: a push during the delay ends it
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge after 2d" }
      - run: events
      - push: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: later } }
      - checks: { build: success }
      - wait: 2d
      - run: sweep
    expect: { state: open, comments: 1, says: "pushed after" }
  - name: a later command replaces the earlier
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - comment: { by: keeper, body: "/merge after 1d" }
      - checks: { build: success }
      - run: events
    expect: { state: open, comments: 2, says: "takes the place" }
  - name: a short hash gets the whole one
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge 1a2b3c4" }
      - run: events
      - run: sweep
    expect: { state: open, comments: 1, says: "/merge [0-9a-f]{40}" }
  - name: the same slip twice gets one hint
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - comment: { by: keeper, body: "/merge please" }
      - run: events
      - comment: { by: keeper, body: "/merge now" }
      - run: sweep
    expect: { comments: 1 }
  - name: another commit is refused
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa" }
      - run: events
    expect: { state: open, comments: 1, says: "another commit" }
  - name: a near miss that is fixed reuses its reply
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge please" }
      - run: events
      - edit: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: merged, comments: 1, says: "is merged" }
  - name: the caller cancels
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - comment: { by: keeper, body: "/cancel" }
      - checks: { build: success }
      - run: events
      - run: sweep
    expect: { state: open, comments: 2, says: "you cancelled" }
  - name: a co-maintainer cancels before the bot has looked
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - comment: { by: cokeeper, body: "/cancel" }
      - run: sweep
    expect: { state: open, comments: 2 }
  - name: a committer cancels in a review
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - review: { by: committer, state: comment, body: "/cancel" }
      - checks: { build: success }
      - run: events
    expect: { state: open, comments: 2 }
  - name: a stranger cannot cancel
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - comment: { by: stranger, body: "/cancel" }
      - run: events
      - checks: { build: success }
      - run: events
    expect: { state: merged, comments: 2, says: "only its author" }
  - name: a command after a cancel counts
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - comment: { by: keeper, body: "/cancel" }
      - run: events
      - comment: { by: keeper, body: "/merge" }
      - checks: { build: success }
      - run: events
    expect: { state: merged, comments: 3 }
  - name: a hold outlasts a push
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - comment: { by: cokeeper, body: "/hold" }
      - run: events
      - push: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: later } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - run: sweep
    expect: { state: open, comments: 2, says: "`cokeeper` put it on hold" }
  - name: unhold lets the waiting command through
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: cokeeper, body: "/hold" }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - comment: { by: cokeeper, body: "/unhold" }
      - run: events
    expect: { state: merged, comments: 3, says: "lifted this hold" }
  - name: a maintainer cannot lift another's hold
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: committer, body: "/hold" }
      - comment: { by: keeper, body: "/unhold" }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 3, says: "lifted nothing" }
  - name: a committer lifts any hold
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: cokeeper, body: "/hold" }
      - comment: { by: committer, body: "/unhold" }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: merged }
  - name: one comment lifts a hold and merges
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/hold" }
      - run: events
      - comment: { by: keeper, body: "/unhold\n/merge" }
      - run: events
    expect: { state: merged, comments: 2 }
  - name: a stranger cannot hold
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: stranger, body: "/hold" }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: merged, comments: 2 }
  - name: the maintainer of another package cannot hold
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: teammate, body: "/hold" }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: merged, comments: 2 }
  - name: status says what is missing and who can merge
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: stranger, body: "/status" }
      - run: events
      - run: sweep
    expect: { state: open, comments: 1, says: "pending checks: `build`[^]*`keeper`, `cokeeper`" }
  - name: status names the waiting command
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - comment: { by: cokeeper, body: "/status" }
      - run: events
    expect: { state: open, comments: 2, says: "`keeper` asked me" }
  - name: help lists the commands
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - comment: { by: stranger, body: "/help" }
      - run: events
      - run: sweep
    expect: { state: open, comments: 1, says: "/merge after 2d[^]*/unhold" }
  - name: a stranger gets three answers
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - comment: { by: stranger, body: "/help" }
      - comment: { by: stranger, body: "/status" }
      - comment: { by: stranger, body: "/merge" }
      - comment: { by: stranger, body: "/hold" }
      - comment: { by: stranger, body: "/merge now" }
      - run: events
      - run: sweep
    expect: { state: open, comments: 3 }
  - name: deleting their comments gets a stranger no more
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - comment: { by: stranger, body: "/help" }
      - run: sweep
      - deleteComment: { by: stranger }
      - comment: { by: stranger, body: "/help" }
      - run: sweep
      - deleteComment: { by: stranger }
      - comment: { by: stranger, body: "/help" }
      - run: sweep
      - deleteComment: { by: stranger }
      - comment: { by: stranger, body: "/help" }
      - run: sweep
    expect: { state: open, comments: 3 }
  - name: strangers cannot use up the answers of a maintainer
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: stranger, body: "/help" }
      - comment: { by: stranger, body: "/help" }
      - comment: { by: stranger, body: "/help" }
      - comment: { by: author, body: "/help" }
      - comment: { by: author, body: "/help" }
      - comment: { by: author, body: "/help" }
      - comment: { by: uninvited, body: "/help" }
      - comment: { by: uninvited, body: "/help" }
      - comment: { by: uninvited, body: "/help" }
      - comment: { by: teammate, body: "/help" }
      - comment: { by: teammate, body: "/help" }
      - comment: { by: teammate, body: "/help" }
      - run: sweep
      - comment: { by: keeper, body: "/merge" }
      - run: sweep
    expect: { state: merged, comments: 11 }
  - name: a deleted command ends, and its reply says so
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - deleteComment: { by: keeper }
      - checks: { build: success }
      - run: events
    expect: { state: open, comments: 1, says: "no longer counts" }
  - name: so does one that is edited away
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - edit: { by: keeper, body: "On second thought, no." }
      - checks: { build: success }
      - run: sweep
    expect: { state: open, comments: 1, says: "no longer counts" }
  - name: so does one that someone else edits
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - edit: { by: committer, body: "/merge " }
      - checks: { build: success }
      - run: events
    expect: { state: open, comments: 1, says: "no longer counts" }
  - name: an edit into the command is dated by the edit
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - comment: { by: keeper, body: "Looking." }
      - push: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: later } }
      - checks: { build: success }
      - edit: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: merged }
  - name: an edit beside the command does not renew it
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - comment: { by: keeper, body: "/merge" }
      - push: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: later } }
      - checks: { build: success }
      - edit: { by: keeper, body: "Thanks!\n/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "pushed after" }
  - name: a first sweep leaves ancient commands alone
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - comment: { by: keeper, body: "/status" }
      - wait: 8d
      - run: full-sweep
    expect: { state: open, comments: 0 }
  - name: a change of base ends the consent
    config: { merge: { trustedAuthors: [{ login: r-ryantm }], branches: [master, staging] } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - retarget: { by: r-ryantm, base: staging }
      - checks: { build: success }
      - run: events
    expect: { state: open, comments: 1, says: "base branch changed" }
  - name: closing ends it
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - close: { by: r-ryantm }
      - run: sweep
    expect: { state: closed, comments: 1, says: "was closed" }
  - name: switching merging off ends it
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - commit: { branch: master, files: { .github/upkeep.yml: "merge: { trustedAuthors: [{ login: r-ryantm }], enabled: false }" } }
      - checks: { build: success }
      - run: sweep
    expect: { state: open, comments: 1, says: "switched off" }
  - name: ignored approvals are explained
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - push: { by: keeper, files: { pkgs/by-name/ap/apple/fix.patch: later } }
      - checks: { build: success }
      - review: { by: cokeeper, state: approve }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "`committer` does not count: it is for an earlier commit.*`cokeeper` does not count: it is not a committer" }
  - name: a locked conversation gets no reply, and fails no run
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - lock: { by: committer }
      - run: events
      - run: sweep
    expect: { state: merged, comments: 0, writes: 0 }
  - name: a command right after a list or a folded report is heard
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: cokeeper, body: "- built\n- ran\n/status" }
      - comment: { by: keeper, body: "<details>\n\nlog\n\n</details>\n/merge" }
      - run: events
    expect: { state: merged, comments: 2 }
  - name: a committer who maintains nothing in it is sent to GitHub's button
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: committer, body: "/merge" }
      - run: events
    expect: { state: open, comments: 1, says: "merge button", silent: "any committer|ask a committer" }
  - name: a bot that is trusted on other branches is told which
    config: { merge: { trustedAuthors: [{ login: r-ryantm, branch: backport-* }] } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, says: "`r-ryantm` from this repository's `backport-" }
