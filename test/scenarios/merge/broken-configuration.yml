# With an error in the configuration, commands are answered and stops honoured, and nothing else is done.
extends: world.yml
cases:
  - name: an error is told once, and the command is carried out when it is fixed
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - commit: { branch: master, files: { .github/upkeep.yml: "mrege: {}" } }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - run: sweep
      - expect: { state: open, comments: 1, says: "upkeep.yml:1", error: mrege, writes: 0, reviewers: [] }
      - commit: { branch: master, files: { .github/upkeep.yml: "merge: { trustedAuthors: [{ login: r-ryantm }] }" } }
      - run: sweep
    expect: { state: merged, comments: 1 }
  - name: a sweep finds the command despite an error
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - commit: { branch: master, files: { .github/upkeep.yml: "mrege: {}" } }
      - comment: { by: keeper, body: "/merge" }
      - run: sweep
    expect: { state: open, comments: 1, error: mrege }
  - name: the prefix is salvaged from a syntax error
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - commit: { branch: master, files: { .github/upkeep.yml: "merge: { branches: [master\ncommand: @some-bot\n" } }
      - comment: { by: keeper, body: "@some-bot merge" }
      - run: events
    expect: { state: open, comments: 1, says: upkeep.yml }
  - name: the preset is salvaged from an error in its name
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - commit: { branch: master, files: { .github/upkeep.yml: "prest: nixpkg" } }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
    expect: { state: open, comments: 1 }
  - name: merging stays switched off despite an error beside that key
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - commit: { branch: master, files: { .github/upkeep.yml: "merge: { enabled: false, method: fast }" } }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { comments: 0, error: method }
  - name: a cancel during an error counts
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - commit: { branch: master, files: { .github/upkeep.yml: "mrege: {}" } }
      - comment: { by: cokeeper, body: "/cancel" }
      - checks: { build: success }
      - run: events
      - expect: { says: "`cokeeper` cancelled" }
      - commit: { branch: master, files: { .github/upkeep.yml: "merge: { trustedAuthors: [{ login: r-ryantm }] }" } }
      - run: sweep
    expect: { state: open }
  - name: a hold is not refused for an error that hides its writer
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - commit: { branch: master, files: { .github/upkeep.yml: "layout: { packages: [other/*] }\nmrege: {}" } }
      - comment: { by: cokeeper, body: "/hold" }
      - checks: { build: success }
      - run: events
      - commit: { branch: master, files: { .github/upkeep.yml: "merge: { trustedAuthors: [{ login: r-ryantm }] }" } }
      - run: sweep
    expect: { state: open, says: put it on hold }
  - name: a hold is not dropped for an error that hides the prefix
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - comment: { by: cokeeper, body: "/hold" }
      - run: events
      - commit: { branch: master, files: { .github/upkeep.yml: "command: other\nmrege: {}" } }
      - checks: { build: success }
      - run: events
      - commit: { branch: master, files: { .github/upkeep.yml: "merge: { trustedAuthors: [{ login: r-ryantm }] }" } }
      - run: sweep
    expect: { state: open, says: put it on hold }
  - name: an error takes what we queued out of the queue
    world: { mergeQueue: true }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - expect: { state: queued }
      - commit: { branch: master, files: { .github/upkeep.yml: "mrege: {}" } }
      - run: sweep
    expect: { state: open, comments: 1, says: "could not merge[^]*upkeep.yml" }
  - name: an error disarms auto-merge
    world: { requiredChecks: [build], autoMerge: true }
    config: { merge: { trustedAuthors: [{ login: r-ryantm }], autoMerge: true } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - expect: { autoMerge: true }
      - commit: { branch: master, files: { .github/upkeep.yml: "mrege: {}" } }
      - run: sweep
    expect: { autoMerge: false }
  - name: a hold takes it out of the queue despite an error in reading the team
    world: { mergeQueue: true }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - expect: { state: queued }
      - commit: { branch: master, files: { .github/upkeep.yml: "teams: { committers: gone }" } }
      - run: sweep
      - expect: { state: queued }
      - comment: { by: committer, body: "/hold" }
      - run: events
    expect: { state: open }
