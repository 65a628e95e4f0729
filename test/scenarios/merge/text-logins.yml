# Modules that write their maintainers as text, with no list anywhere.
repository: example/formatters
users: { keeper: 11, outsider: 12, committer: 13, stranger: 14 }
teams:
  core: { access: write, members: [committer] }
  helpers: { access: triage, members: [keeper, stranger] }
branches:
  main:
    .github/upkeep.yml: "layout: { packages: [programs/*.nix] }"
    programs/tidy.nix: '{ meta.maintainers = [ "Keeper" "outsider" ]; width = 1; }'
    shared/paths.nix: '{ meta.maintainers = [ "keeper" ]; depth = 1; }'
cases:
  - name: a collaborator whom the module names merges, and both are pinged
    steps:
      - open: { by: committer, files: { programs/tidy.nix: '{ meta.maintainers = [ "Keeper" "outsider" ]; width = 2; }' } }
      - checks: { build: success }
      - run: events
      - expect: { reviewers: [keeper], says: "@outsider" }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a login that is no collaborator's is told the remedy
    steps:
      - open: { by: committer, files: { programs/tidy.nix: '{ meta.maintainers = [ "Keeper" "outsider" ]; width = 2; }' } }
      - checks: { build: success }
      - comment: { by: outsider, body: /merge }
      - run: events
    expect: { state: open, says: "adds you as a collaborator" }
  - name: a collaborator who writes their own login in is refused
    steps:
      - open: { by: committer, files: { programs/tidy.nix: '{ meta.maintainers = [ "stranger" ]; width = 1; }' } }
      - checks: { build: success }
      - comment: { by: stranger, body: /merge }
      - run: events
    expect: { state: open, says: "You are not a maintainer" }
  - name: swapping a login that has no id is a change of maintainers
    steps:
      - open: { by: committer, files: { programs/tidy.nix: '{ meta.maintainers = [ "Keeper" "stranger" ]; width = 1; }' } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "changes the maintainers" }
  - name: a file outside the patterns pings its logins, and gives them no right
    steps:
      - open: { by: committer, files: { shared/paths.nix: '{ meta.maintainers = [ "keeper" ]; depth = 2; }' } }
      - checks: { build: success }
      - run: events
      - expect: { reviewers: [keeper] }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open }
