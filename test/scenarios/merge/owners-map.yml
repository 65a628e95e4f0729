# An owners file as the map: logins and teams get their ids from GitHub.
repository: example/services
users: { keeper: 11, outsider: 12, committer: 13, member: 14 }
teams:
  core: { access: write, members: [committer] }
  helpers: { access: triage, members: [keeper] }
  web: { access: read, members: [member] }
branches:
  main:
    .github/upkeep.yml: "layout: { packages: [services/*], ownersFile: services/meta/OWNERS }"
    services/meta/OWNERS: |
      /services/mail/ @keeper @outsider
      /services/web/ @keeper @example/web
      /services/meta/ @keeper
    services/mail/VERSION: "1"
    services/web/VERSION: "1"
cases:
  - name: an owner who is no collaborator is told the remedy
    steps:
      - open: { by: committer, files: { services/mail/VERSION: "2" } }
      - checks: { build: success }
      - comment: { by: outsider, body: /merge }
      - run: events
    expect: { state: open, comments: 1, says: "outsider counts as an owner once an administrator adds them as a collaborator" }
  - name: a missing id is no change of maintainers
    steps:
      - open: { by: committer, files: { services/mail/VERSION: "2" } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a change to the owners file may be one, wherever it lies
    steps:
      - open: { by: committer, files: { services/meta/OWNERS: "* @keeper" } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, comments: 1, says: "whether it changes the maintainers" }
  - name: a member of a readable team merges
    steps:
      - open: { by: committer, files: { services/web/VERSION: "2" } }
      - checks: { build: success }
      - comment: { by: member, body: /merge }
      - run: events
    expect: { state: merged }
  - name: an unreadable team is an error that names the permission, and the command waits
    world: { token: workflow }
    steps:
      - open: { by: committer, files: { services/web/VERSION: "2" } }
      - checks: { build: success }
      - comment: { by: member, body: /merge }
      - run: events
    expect: { state: open, comments: 1, says: "until an administrator fixes this[^]*Members: read" }
  - name: that error stops the other owners too, as the team may have objected
    world: { token: workflow }
    steps:
      - open: { by: committer, files: { services/web/VERSION: "2" } }
      - checks: { build: success }
      - comment: { by: member, body: /hold }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "Members: read" }
  - name: a later line takes a part of the folder from its owner, and gives it to nobody
    world: &parted { branches: { main: { services/meta/OWNERS: "/services/mail/ @keeper\n/services/mail/* @member\n" } } }
    steps:
      - open: { by: committer, files: { services/mail/VERSION: "2" } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - comment: { by: member, body: /merge }
      - run: events
    expect: { state: open, says: "A committer has to merge it" }
  - name: the owner keeps the rest
    world: *parted
    steps:
      - open: { by: committer, files: { services/mail/src/main.c: "2" } }
      - checks: { build: success }
      - comment: { by: member, body: /merge }
      - run: events
      - expect: { state: open }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
