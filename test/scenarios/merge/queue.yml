# The merge queue.
extends: world.yml
mergeQueue: true
cases:
  - name: a command queues it
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: queued, comments: 1, says: "in the merge queue" }
  - name: the reply follows it out of the queue
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - wait: 1h
      - run: sweep
    expect: { state: merged, comments: 1, says: "is merged" }
  - name: an ejection is reported and not overruled
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - checks: { build: failure }
      - checks: { build: success }
      - run: events
      - run: sweep
    expect: { state: open, comments: 1, says: "left the merge queue.*failed_checks" }
  - name: a push in the queue is named as the cause
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - push: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: later } }
      - checks: { build: success }
      - run: events
    expect: { state: open, comments: 1, says: "pushed after" }
  - name: it lands as soon as its merge group is green
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - wait: 20m
      - run: sweep
      - expect: { state: queued, comments: 1 }
      - status: { name: build, result: success, commit: queue }
    expect: { state: merged }
  - name: a cancel takes it out
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: sweep
      - expect: { state: queued, comments: 1 }
      - comment: { by: keeper, body: "/cancel" }
      - run: events
    expect: { state: open }
  - name: so does a hold
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: sweep
      - expect: { state: queued, comments: 1 }
      - comment: { by: cokeeper, body: "/hold" }
      - run: events
    expect: { state: open, says: cannot stay in the merge queue }
  - name: so does a committer's objection
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: sweep
      - expect: { state: queued, comments: 1 }
      - review: { by: committer, state: request-changes }
      - run: events
    expect: { state: open }
  - name: after an error lost the reply, it is queued only once there is one
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - fault: { at: addComment, kind: bad-gateway, times: 9 }
      - run: sweep
      - expect: { state: open, comments: 0 }
      - run: sweep
    expect: { state: queued, comments: 1 }
  - name: after an error between reply and queue, the next run queues it
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - fault: { at: addComment, kind: drop, after: true }
      - run: sweep
      - expect: { state: open, comments: 1 }
      - run: sweep
    expect: { state: queued, comments: 1 }
  - name: when the queue fails, the reply says so
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - fault: { at: enqueuePullRequest, kind: bad-gateway }
      - run: sweep
      - expect: { state: open, comments: 1, says: try again, silent: goes in }
      - run: sweep
    expect: { state: queued, comments: 1 }
  - name: deleting the command takes it out
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - deleteComment: { by: keeper }
      - run: events
    expect: { state: open }
  - name: so does deleting the command and the reply
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - deleteComment: { by: committer, of: "github-actions[bot]" }
      - deleteComment: { by: committer }
      - run: events
    expect: { state: open }
  - name: queueing costs one reply and one call, and nothing after
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - run: events
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - expect: { state: queued, writes: 2 }
      - run: sweep
    expect: { writes: 0 }
  - name: nothing is queued in a locked conversation
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - lock: { by: committer }
      - run: events
    expect: { state: open, comments: 0 }
  - name: an entry that times out for want of an App says so
    world: { token: workflow }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - wait: 3h
      - run: sweep
    expect: { state: open, says: [did not report in time, an App's token] }
