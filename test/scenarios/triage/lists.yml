# Labels on a change to the maintainer lists alone.
extends: ../world.yml
cases:
  - name: someone who is asked about a list counts as a default reviewer, also after answering
    steps:
      - open:
          by: author
          title: 'teams/geo: add author'
          files:
            maintainers/team-list.nix: |
              { lib }: with lib.maintainers; { geo = { shortName = "Geo"; scope = "Map tools."; members = [ teammate author ]; }; }
      - run: events
      - expect: {reviewers: [teammate], without: ['7.no default reviewers']}
      - review: {by: teammate, state: approve}
      - run: full-sweep
    expect: {without: ['7.no default reviewers']}
