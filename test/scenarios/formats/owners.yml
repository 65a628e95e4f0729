# Formats in which one file speaks for many folders.
repository: example/services
users: { lead: 11, keeper: 12, committer: 13, reader: 14, retired: 15, "updater[bot]": 16 }
teams:
  core: { access: write, members: [committer] }
  helpers: { access: triage, members: [lead, keeper, reader, retired] }
branches:
  main:
    .github/upkeep.yml: "layout: { format: prow }"
    OWNERS: "approvers: [leads]"
    OWNERS_ALIASES: "aliases: { leads: [Lead] }"
    mail/OWNERS: "{ approvers: [keeper], reviewers: [reader], emeritus_approvers: [retired] }"
    mail/src/main.c: "1"
    mail/keys/OWNERS: "{ approvers: [reader], options: { no_parent_owners: true } }"
    .github/component_owners.yml: |
      components: { mail/: [keeper], mail/keys: reader, "*.md": [lead] }
      ignored-authors: [updater]
    .github/BOTMETA.yml: |
      macros: { modules: plugins/modules, team_mail: keeper retired }
      files:
        $modules/mail_: { maintainers: $team_mail, notify: reader }
        $modules/mail_send.py: { ignore: retired }
    plugins/modules/mail_send.py: "1"
cases:
  - name: Prow pings approvers and reviewers, and only an approver merges
    steps:
      - &mail { open: { by: committer, files: { mail/src/main.c: "2" } } }
      - &green { checks: { build: success } }
      - run: events
      - expect: { reviewers: [keeper, lead, reader] }
      - comment: { by: reader, body: /merge }
      - comment: { by: retired, body: /merge }
      - run: events
      - expect: { state: open, comments: 2 }
      - comment: { by: lead, body: /merge }
      - run: events
    expect: { state: merged }
  - name: where all would be too many, the nearest are pinged
    config: { layout: { format: prow }, reviews: { limit: 2 } }
    steps: [*mail, { run: events }]
    expect: { reviewers: [keeper, reader] }
  - name: where even they are too many, a few are, approvers first
    config: { layout: { format: prow }, reviews: { limit: 1 } }
    steps: [*mail, { run: events }, { run: sweep }]
    expect: { reviewers: [keeper] }
  - name: a broken OWNERS file is named in the reply
    world: { branches: { main: { mail/OWNERS: "approvers: [keeper]\nreviewers: {a: b}" } } }
    steps: [*mail, *green, { comment: { by: keeper, body: /merge } }, { run: events }]
    expect: { state: open, says: "mail/OWNERS:2: expected a list of logins in reviewers" }
  - name: no_parent_owners keeps the parents out
    steps:
      - open: { by: committer, files: { mail/keys/a: "" } }
      - *green
      - comment: { by: keeper, body: /merge }
      - comment: { by: lead, body: /merge }
      - run: events
    expect: { state: open, reviewers: [reader] }
  - name: also where the patterns leave that folder out
    config: { layout: { format: prow, packages: ["*"] } }
    steps: [{ open: { by: committer, files: { mail/keys/a: "" } } }, *green, { comment: { by: keeper, body: /merge } }, { run: events }]
    expect: { state: open, reviewers: [reader] }
  - name: a maintainer list in a package, which could give a login another id, needs a committer's approval
    world: { branches: { main: { maintainers/OWNERS: "approvers: [keeper]" } } }
    steps:
      - open: { by: committer, files: { maintainers/maintainer-list.nix: '{ a = { github = "lead"; githubId = 12; }; }' } }
      - *green
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "whether it changes the maintainers" }
  - name: a change to OWNERS needs a committer's approval
    steps:
      - open: { by: committer, files: { mail/OWNERS: "{ approvers: [keeper, reader] }" } }
      - *green
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "it changes the maintainers of `mail`" }
  - name: so does a filter that gives upkeep's rights to nobody
    world: { branches: { main: { mail/OWNERS: 'filters: { ".*": { approvers: [keeper] } }' } } }
    steps:
      - open: { by: committer, files: { mail/OWNERS: 'filters: { ".*": { approvers: [keeper] }, ".": { approvers: [retired] } }' } }
      - *green
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "it changes the maintainers of `mail`" }
  - name: a new OWNERS file pings those above it, and only a committer merges it
    steps:
      - open: { by: committer, files: { mail/src/OWNERS: "approvers: [retired]" } }
      - *green
      - comment: { by: keeper, body: /merge }
      - comment: { by: retired, body: /merge }
      - run: events
    expect: { state: open, reviewers: [keeper, lead, reader], says: A committer has to merge it }
  - name: the root's approvers are pinged for the aliases, and cannot merge them
    steps:
      - open: { by: committer, files: { OWNERS_ALIASES: "aliases: { leads: [retired] }" } }
      - *green
      - comment: { by: lead, body: /merge }
      - run: events
    expect: { state: open, reviewers: [lead], says: A committer has to merge it }
  - name: with joint consent, each folder needs one of its approvers
    config: { layout: { format: prow }, merge: { jointConsent: true } }
    steps:
      - open: { by: committer, files: { mail/a: "", mail/keys/a: "" } }
      - *green
      - comment: { by: keeper, body: /merge }
      - run: events
      - expect: { state: open }
      - comment: { by: reader, body: /merge }
      - run: events
    expect: { state: merged }

  - name: a component's owner is pinged and merges, and that of a part of it does not
    config: &components { layout: { format: component-owners } }
    steps:
      - *mail
      - *green
      - comment: { by: reader, body: /merge }
      - run: events
      - expect: { state: open, reviewers: [keeper] }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a key for a kind of file only pings
    config: *components
    steps: [{ open: { by: committer, files: { README.md: "" } } }, *green, { comment: { by: lead, body: /merge } }, { run: events }]
    expect: { state: open, reviewers: [lead] }
  - name: the file of components is never in one
    config: { layout: { format: component-owners, centralFile: mail/owners.yml } }
    world: { branches: { main: { mail/owners.yml: "components: { mail: [keeper] }" } } }
    steps:
      - open: { by: committer, files: { mail/owners.yml: "components: { mail: [keeper], plugins: [keeper] }" } }
      - *green
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: A committer has to merge it }
  - name: a command is answered while that file is broken, with its line
    config: *components
    world: { branches: { main: { .github/component_owners.yml: "components: [" } } }
    steps: [*mail, *green, { comment: { by: keeper, body: /merge } }, { run: events }]
    expect: { state: open, comments: 1, says: ".github/component_owners.yml:1: Flow sequence" }
  - name: an ignored author pings nobody, and with no versions an approval merges what a trusted bot opens
    config: &trusting
      layout: { format: component-owners }
      merge: { approvedUpdates: trusted, trustedAuthors: [{ login: "updater[bot]" }], branches: [main, stable] }
    steps:
      - open: { by: "updater[bot]", files: { mail/src/main.c: "2" } }
      - *green
      - run: events
      - expect: { reviewers: [] }
      - review: { by: keeper, state: approve }
      - run: events
    expect: { state: merged }
  - name: but not its backport
    config: *trusting
    world: { branches: { stable: main } }
    steps:
      - open: { by: "updater[bot]", base: stable, files: { mail/src/main.c: "2" } }
      - *green
      - review: { by: keeper, state: approve }
      - run: events
    expect: { state: open }

  - name: BOTMETA leaves out the ignored, and only tells those under notify
    config: &botmeta { layout: { format: botmeta } }
    steps:
      - open: { by: committer, files: { plugins/modules/mail_send.py: "2" } }
      - *green
      - comment: { by: retired, body: /merge }
      - comment: { by: reader, body: /merge }
      - run: events
      - expect: { state: open, reviewers: [keeper, reader] }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a broken BOTMETA is named in the reply
    config: { layout: { format: botmeta } }
    world: { branches: { main: { .github/BOTMETA.yml: "files:\n  plugins/: $team" } } }
    steps: [{ open: { by: committer, files: { plugins/modules/mail_send.py: "2" } } }, { comment: { by: keeper, body: /merge } }, { run: events }]
    expect: { state: open, says: ".github/BOTMETA.yml:2: .team is not among the macros" }
  - name: a new module pings those whose prefix it has, and needs a committer
    config: *botmeta
    steps:
      - open: { by: committer, files: { plugins/modules/mail_read.py: "1" } }
      - *green
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, reviewers: [keeper, reader, retired] }
  - name: a change to BOTMETA beside a module needs a committer
    config: *botmeta
    steps:
      - open: { by: committer, files: { plugins/modules/mail_send.py: "2", .github/BOTMETA.yml: "files: { plugins: keeper }" } }
      - *green
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: A committer has to merge it }
