# A conflict or stale label is a person's until the fact changes.
extends: ../world-plain.yml
labels: [merge conflict, stale]
cases:
  - name: a conflict label that a person set goes when the base resolves the conflict
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - wait: 10m
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - label: { by: committer, name: merge conflict }
      - run: full-sweep
      - run: full-sweep
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/fix.patch: null } }
      - run: full-sweep
      - run: full-sweep
    expect: { without: [merge conflict] }
  - name: it goes after a push that resolves a conflict which no run saw
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - wait: 10m
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - label: { by: committer, name: merge conflict }
      - push: { by: author, force: true, files: { pkgs/by-name/ap/apple/fix.patch: other, pkgs/by-name/ap/apple/more.patch: more } }
      - run: full-sweep
      - run: full-sweep
    expect: { without: [merge conflict] }
  - name: it stays across a push where there never was a conflict
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - wait: 10m
      - label: { by: committer, name: merge conflict }
      - run: full-sweep
      - run: full-sweep
      - push: { by: author, force: true, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/ap/apple/more.patch: more } }
      - run: full-sweep
      - run: full-sweep
    expect: { labels: [merge conflict], writes: 0 }
  - name: a conflict label that a person removed stays off while the conflict lasts
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - wait: 10m
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - run: full-sweep
      - run: full-sweep
      - unlabel: { by: committer, name: merge conflict }
      - run: full-sweep
      - run: full-sweep
      - push: { by: author, force: true, files: { pkgs/by-name/ap/apple/fix.patch: third, pkgs/by-name/ap/apple/more.patch: more } }
      - run: full-sweep
      - run: full-sweep
    expect: { without: [merge conflict], writes: 0 }
  - name: it returns when the base brings a new conflict
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - wait: 10m
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - run: full-sweep
      - run: full-sweep
      - unlabel: { by: committer, name: merge conflict }
      - push: { by: author, force: true, files: { pkgs/by-name/ap/apple/fix.patch: other, pkgs/by-name/ap/apple/more.patch: more } }
      - run: full-sweep
      - run: full-sweep
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/fix.patch: third } }
      - run: full-sweep
      - run: full-sweep
    expect: { labels: [merge conflict] }
  - name: it returns when a force-push brings a new conflict
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - wait: 10m
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - run: full-sweep
      - run: full-sweep
      - unlabel: { by: committer, name: merge conflict }
      - push: { by: author, force: true, files: { pkgs/by-name/ap/apple/fix.patch: other, pkgs/by-name/ap/apple/more.patch: more } }
      - run: full-sweep
      - run: full-sweep
      - push: { by: author, force: true, files: { pkgs/by-name/ap/apple/fix.patch: third, pkgs/by-name/ap/apple/more.patch: more } }
      - run: full-sweep
      - run: full-sweep
    expect: { labels: [merge conflict] }
  - name: it returns when a push brings a new conflict
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - wait: 10m
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - run: full-sweep
      - run: full-sweep
      - unlabel: { by: committer, name: merge conflict }
      - push: { by: author, force: true, files: { pkgs/by-name/ap/apple/fix.patch: other, pkgs/by-name/ap/apple/more.patch: more } }
      - run: full-sweep
      - run: full-sweep
      - push: { by: author, force: false, files: { pkgs/by-name/ap/apple/fix.patch: third, pkgs/by-name/ap/apple/more.patch: more } }
      - run: full-sweep
      - run: full-sweep
    expect: { labels: [merge conflict] }
  - name: a stale label that a person set and explained stays
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - wait: 10m
      - label: { by: committer, name: stale }
      - comment: { by: committer, body: Nothing moves here. }
      - wait: 9d
      - run: full-sweep
      - run: full-sweep
    expect: { labels: [stale] }
  - name: it goes when someone works on it
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - wait: 10m
      - label: { by: committer, name: stale }
      - comment: { by: author, body: I am back. }
      - run: full-sweep
      - run: full-sweep
    expect: { without: [stale] }
  - name: on an issue too
    steps:
      - issue: { by: stranger }
      - label: { by: committer, name: stale }
      - run: full-sweep
      - run: full-sweep
      - expect: { labels: [stale] }
      - comment: { by: stranger, body: Still so. }
      - run: full-sweep
      - run: full-sweep
    expect: { without: [stale] }
  - name: a stale label that a person removed returns after another idle spell
    steps:
      - open: { by: author, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - wait: 10m
      - wait: 181d
      - run: full-sweep
      - run: full-sweep
      - unlabel: { by: committer, name: stale }
      - wait: 179d
      - run: full-sweep
      - run: full-sweep
      - expect: { without: [stale] }
      - wait: 2d
      - run: full-sweep
      - run: full-sweep
    expect: { labels: [stale] }
