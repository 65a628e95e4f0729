# Commit subjects and cherry-picks.
extends: ../world.yml
cases:
  - name: each faulty subject is named with its cause
    steps:
      - open:
          by: author
          commits:
            - {message: Update apple, files: {pkgs/by-name/ap/apple/1.patch: a}}
            - {message: 'apple: fix it.'}
            - {message: 'fixup! apple: fix'}
            - {message: 'feat(apple)!: more'}
            - {message: 'apple: well formed'}
      - run: events
    expect:
      reviews: [changes-requested]
      says: ['`Update apple` has no colon', 'it\.` ends .* period', 'fixup commit', 'more` .*Conventional']
      silent: well formed
      reviewers: [cokeeper, keeper]
  - name: a type that is a touched folder is a fine prefix
    steps:
      - open: {by: author, title: 'ci: tidy', files: {ci/a.nix: '{ }'}}
      - run: events
    expect: {reviews: [], statuses: {upkeep/checks: null}}
  - name: a bad subject is not merged until a person dismisses the review
    steps:
      - &untidy {open: {by: r-ryantm, title: Update apple, files: {pkgs/by-name/ap/apple/fix.patch: fix}}}
      - checks: {no PR failures: success}
      - comment: {by: keeper, body: '@NixOS/nixpkgs-merge-bot merge'}
      - run: events
      - expect: {state: open}
      - dismiss: {by: committer}
      - comment: {by: keeper, body: '@NixOS/nixpkgs-merge-bot merge'}
      - run: events
    expect: {state: merged}
  - name: a fixed subject is dismissed, and a relapse is reviewed anew
    steps:
      - *untidy
      - run: events
      - push: {by: r-ryantm, force: true, message: 'apple: fix'}
      - run: events
      - expect: {reviews: [dismissed]}
      - push: {by: r-ryantm, message: Update apple}
      - run: events
    expect: {reviews: [dismissed, changes-requested]}
  - name: a dismissal does not cover a new problem
    steps:
      - *untidy
      - run: events
      - dismiss: {by: committer}
      - push: {by: r-ryantm, message: More}
      - run: events
    expect: {reviews: [dismissed, changes-requested], says: '\n`More` has no colon'}
  - name: subjects are free without the preset
    config: ''
    steps: [*untidy, run: events]
    expect: {reviews: []}
  - name: switching the checks off clears their reviews
    steps:
      - *untidy
      - run: events
      - commit: {branch: master, files: {.github/upkeep.yml: '{preset: nixpkgs, checks: {enabled: false}}'}}
      - run: full-sweep
    expect: {reviews: [dismissed], statuses: {upkeep/checks: success}}
  - name: a hostile subject stays text
    steps:
      - open: {by: author, title: '` @keeper <!-- x', files: {a: a}}
      - run: events
      - run: full-sweep
    expect: {says: '`` ` @keeper <!-- x ``', writes: 0}
  - name: a faithful cherry-pick passes
    steps:
      - &original {commit: {branch: master, files: {pkgs/by-name/ap/apple/fix.patch: "one\ntwo\n"}}}
      - open: {by: author, title: 'apple: fix', files: {pkgs/by-name/ap/apple/fix.patch: "one\ntwo\n"}, base: release-26.05, picks: master}
      - run: events
    expect: {reviews: [], statuses: {upkeep/checks: success}}
  - name: white space and context make no difference, and staging is a development branch
    steps:
      - commit: {branch: staging, files: {a.txt: "new\n"}}
      - commit: {branch: staging, files: {a.txt: "new\nb = 1;\n"}}
      - commit: {branch: release-26.05, files: {a.txt: "old\n"}}
      - open: {by: author, title: 'a: add b', files: {a.txt: "old\n  b=1;\n"}, base: release-26.05, picks: staging}
      - run: events
    expect: {reviews: []}
  - name: differences are shown, and stop no merge
    steps:
      - *original
      - open: {by: committer, title: 'apple: fix', files: {pkgs/by-name/ap/apple/fix.patch: "one\nthree\n"}, base: release-26.05, picks: master}
      - checks: {no PR failures: success}
      - comment: {by: keeper, body: '@NixOS/nixpkgs-merge-bot merge'}
      - run: events
    expect: {state: merged, reviews: [changes-requested], says: 'fix.patch\n- \+two\n\+ \+three', silent: '\+one'}
  - name: a file left out of the pick is a difference
    steps:
      - commit: {branch: master, files: {a.txt: "a\n", b.txt: "b\n"}}
      - open: {by: author, title: 'a: add', files: {a.txt: "a\n"}, base: release-26.05, picks: master}
      - run: events
    expect: {says: '@@ b.txt'}
  - name: a commit that cites nothing is told both ways out
    steps:
      - open: {by: author, title: 'apple: fix', files: {a: a}, base: release-26.05}
      - run: events
    expect: {reviews: [changes-requested], says: [cherry-pick -x, 'Not-cherry-picked-because:']}
  - name: a stated reason is passed on to reviewers
    steps:
      - open: {by: author, message: "apple: fix\n\nNot-cherry-picked-because: gone from master", files: {a: a}, base: release-26.05}
      - run: events
    expect: {reviews: [commented], says: gone from master}
  - name: an original on no development branch fails until it lands
    steps:
      - commit: {branch: topic, from: master, files: {a.txt: "a\n"}}
      - open: {by: author, title: 'a: add', files: {a.txt: "a\n"}, base: release-26.05, picks: topic}
      - run: events
      - expect: {says: no development branch, statuses: {upkeep/checks: failure}}
      - commit: {branch: master, merges: topic}
      - run: full-sweep
    expect: {reviews: [dismissed], statuses: {upkeep/checks: success}}
  - name: an original that does not exist
    steps:
      - open: {by: author, message: "a: add\n\n(cherry picked from commit 1234567890123456789012345678901234567890)", files: {a: a}, base: release-26.05}
      - run: events
    expect: {says: no development branch}
  - name: a release's own staging branch needs no citations
    world: {branches: {staging-26.05: master}}
    steps:
      - commit: {branch: staging-26.05, files: {a: a}}
      - open: {by: committer, head: staging-26.05, base: release-26.05}
      - run: events
    expect: {reviews: []}
