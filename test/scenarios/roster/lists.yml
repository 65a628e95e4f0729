# Changes to the maintainer lists, as events bring them. test/roster has the details of each rule.
extends: ../world.yml
cases:
  - name: a team's members are asked
    steps:
      - open:
          by: author
          title: 'teams/geo: add author'
          files:
            maintainers/team-list.nix: |
              { lib }: with lib.maintainers; { geo = { shortName = "Geo"; scope = "Map tools."; members = [ teammate author ]; }; }
      - run: events
      - run: full-sweep
    expect: {reviewers: [teammate], comments: 0}
  - name: a removed maintainer is asked and waited for
    steps:
      - open:
          by: author
          title: 'maintainers: remove keeper'
          files:
            maintainers/maintainer-list.nix: |
              {
                cokeeper = { name = "Co-keeper"; github = "former-login"; githubId = 102; };
                teammate = { name = "Teammate"; github = "teammate"; githubId = 103; };
                author = { name = "Author"; github = "author"; githubId = 104; };
                uninvited = { name = "Uninvited"; github = "uninvited"; githubId = 105; };
              }
      - run: events
      - run: full-sweep
    expect: {reviewers: [keeper], says: 'removes the maintainer `keeper`.*a week'}
