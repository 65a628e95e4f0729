# A manifest in each package's folder. keeper is a collaborator; outsider and quiet are not.
repository: example/registry
users: { keeper: 11, outsider: 12, committer: 13, quiet: 14, stranger: 15, "updater[bot]": 16 }
teams:
  core: { access: write, members: [committer] }
  helpers: { access: triage, members: [keeper] }
branches:
  main:
    .github/upkeep.yml: "layout: { format: bazel-registry }"
    modules/zip/metadata.json: |
      { "versions": ["1.0"], "maintainers": [
        { "github": "outsider", "github_user_id": 12 },
        { "github": "quiet", "github_user_id": 14, "do_not_notify": true } ] }
    modules/tar/metadata.json: '{ "versions": ["1.0"], "maintainers": [{ "github": "@Keeper" }, { "github": "outsider" }] }'
    modules/mail/metadata.json: '{ "maintainers": [{ "email": "keeper@example.org" }] }'
    modules/lapsed/metadata.json: '{ "maintainers": [{ "github": "stranger", "github_user_id": 11 }] }'
    modules/broken/metadata.json: "{\n  \"maintainers\": [{ \"github\": \"keeper\" },]\n}"
cases:
  - name: an id gives the right with no access, and whoever opted out is not pinged
    steps:
      - &zip { open: { by: committer, files: { modules/zip/1.1/source.json: "{}" } } }
      - &green { checks: { build: success } }
      - run: events
      - expect: { says: "@outsider", silent: "@quiet", labels: [maintainer can merge] }
      - comment: { by: stranger, body: /merge }
      - run: events
      - expect: { state: open, says: "You are not a maintainer of `zip`" }
      - comment: { by: quiet, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a second sweep writes nothing
    steps: [*zip, { run: full-sweep }, { run: full-sweep }]
    expect: { writes: 0, posted: 1 }
  - name: the id counts, and not the login beside it
    steps:
      - open: { by: committer, files: { modules/lapsed/a: "" } }
      - *green
      - comment: { by: stranger, body: /merge }
      - run: events
    expect: { state: open, reviewers: [keeper], comments: 1 }
  - name: a bare login is pinged, and merges only as a collaborator
    steps:
      - &tar { open: { by: committer, files: { modules/tar/a: "" } } }
      - *green
      - run: events
      - expect: { reviewers: [keeper], says: "@outsider" }
      - comment: { by: outsider, body: /merge }
      - run: events
      - expect: { state: open, says: adds you as a collaborator }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: the workflow's own token tells a collaborator too
    world: { token: workflow }
    steps:
      - *tar
      - *green
      - comment: { by: outsider, body: /merge }
      - run: events
      - expect: { state: open }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: whoever claims a collaborator's old login gets nothing
    steps:
      - rename: { user: keeper, to: moved }
      - signUp: { user: keeper, id: 99 }
      - *tar
      - *green
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open }
  - name: trustLogins lets a bare login merge
    config: { layout: { format: bazel-registry, trustLogins: true } }
    steps: [*tar, *green, { comment: { by: outsider, body: /merge } }, { run: events }]
    expect: { state: merged }
  - name: an e-mail address pings nobody, and makes no orphan
    steps:
      - open: { by: committer, files: { modules/mail/a: "" } }
      - *green
      - run: events
      - expect: { reviewers: [], comments: 0 }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: e-mail address alone pings nobody }
  - name: a malformed manifest grants nothing, and the reply has its line
    steps:
      - open: { by: committer, files: { modules/broken/a: "" } }
      - *green
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: 'modules/broken/metadata\.json:2: this is not valid JSON' }
  - name: a new maintainer needs a committer's approval
    steps:
      - open:
          by: committer
          files: { modules/tar/metadata.json: '{ "maintainers": [{ "github": "keeper" }, { "github": "outsider" }, { "github": "stranger" }] }' }
      - *green
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "it changes the maintainers of `tar`", silent: "@stranger" }
  - name: so does opting someone else out
    steps:
      - open:
          by: committer
          files: { modules/tar/metadata.json: '{ "maintainers": [{ "github": "keeper" }, { "github": "outsider", "do_not_notify": true }] }' }
      - *green
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "it changes the maintainers of `tar`" }
  - name: and breaking the manifest
    steps:
      - open: { by: committer, files: { modules/tar/metadata.json: "{" } }
      - *green
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "whether it changes the maintainers" }
  - name: an approval merges another bot's update, in which order and case mean nothing
    config: &trusting
      layout: { format: bazel-registry }
      merge: { approvedUpdates: trusted, trustedAuthors: [{ login: "updater[bot]" }] }
    steps:
      - open:
          by: updater[bot]
          files: { modules/tar/metadata.json: '{ "versions": ["1.0", "1.1"], "maintainers": [{ "github": "Outsider" }, { "github": "keeper" }] }' }
      - *green
      - review: { by: keeper, state: approve }
      - run: events
    expect: { state: merged }
  - name: but not its change that leaves the version
    config: *trusting
    steps:
      - open: { by: "updater[bot]", files: { modules/tar/a: "" } }
      - *green
      - review: { by: keeper, state: approve }
      - run: events
    expect: { state: open }
  - name: a new package hears nothing of Nix, and gives its author no right
    steps:
      - open: { by: stranger, files: { modules/new/metadata.json: '{ "versions": ["v1"], "maintainers": [] }', modules/new/a.nix: "{" } }
      - *green
      - run: events
      - expect: { reviews: [], comments: 0 }
      - comment: { by: stranger, body: /merge }
      - run: events
    expect: { state: open, silent: [valid Nix, meta\.maintainers] }
  - name: an issue mentions bare logins too, and nobody who opted out
    config: { layout: { format: bazel-registry }, reviews: { issues: true } }
    steps: [{ issue: { by: stranger, title: "zip: fails" } }, { run: events }, { expect: { says: "@outsider", silent: "@quiet" } }, { issue: { by: keeper, title: "tar: fails" } }, { run: events }, { expect: { says: "@outsider", silent: "@keeper" }, on: 2 }]
