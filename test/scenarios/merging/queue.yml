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
      - wait: 1m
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
