# What the base branch's rules ask for, and the label that promises a merge.
extends: world.yml
users: { "builder[bot]": 501, "other[bot]": 502 }
cases:
  - name: a check that a ruleset requires is awaited
    world: { requiredChecks: [build] }
    steps: &awaitsBuild
      - &open { open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } } }
      - &lint { checkRun: { name: lint, workflow: Lint, result: success } }
      - &merge { comment: { by: keeper, body: /merge } }
      - &run { run: events }
      - expect: &waits { state: open, says: "pending checks: `build`" }
      - &green { checkRun: { name: build, result: success } }
      - *run
    expect: &merged { state: merged, comments: 1 }
  - name: a check that classic protection requires is awaited
    world: { requiredChecks: [build], protection: classic }
    steps: *awaitsBuild
    expect: *merged
  - name: the branch's check is awaited whatever the configuration requires or ignores
    world: { requiredChecks: [build] }
    config: { merge: { trustedAuthors: [login: r-ryantm], checks: { required: [lint], ignored: [build] } } }
    steps: [*open, *lint, checkRun: { name: build, result: pending }, *merge, *run]
    expect: *waits
  - name: checks that the branch does not require still count
    world: { requiredChecks: [build] }
    steps: [*open, *green, checks: { lint: failure }, *merge, *run]
    expect: { state: open, says: "Checks failed: ..lint" }
  - name: a pull_request_target run that the branch requires is enough
    world: { requiredChecks: [build] }
    steps: [*open, checkRun: { name: build, event: pull_request_target, result: success }, *merge, *run]
    expect: *merged
  - name: only the named app's check satisfies a rule
    world: { requiredChecks: [build], requiredApps: { build: "builder[bot]" } }
    steps:
      - *open
      - checkRun: { name: build, app: "other[bot]", result: success }
      - status: { name: build, by: committer, result: success }
      - *merge
      - *run
      - expect: *waits
      - checkRun: { name: build, app: "builder[bot]", result: success }
      - *run
    expect: *merged
  - name: upkeep's own status satisfies the rule that requires it
    world: { requiredChecks: [upkeep/checks] }
    config: { checks: { status: true }, merge: { trustedAuthors: [login: r-ryantm] } }
    steps: [*open, *green, *merge, *run]
    expect: *merged
  - name: a rule that the token cannot see is quoted from GitHub's refusal
    world: { requiredChecks: [build], protection: hidden }
    steps: [*open, *lint, *merge, *run]
    expect: { state: open, says: "could not merge[^]*build" }

  - name: a missing approval is named, and the command waits for it
    world: { requiredApprovals: 1 }
    steps: &awaitsApproval
      - *open
      - *green
      - review: { by: cokeeper, state: approve }
      - *merge
      - *run
      - expect: { state: open, says: "⏳.*1 approving review", without: &label [maintainer can merge] }
      - run: full-sweep
      - expect: { writes: 0 }
      - &approve { review: { by: committer, state: approve } }
      - run: sweep
    expect: *merged
  - name: classic protection's missing approval is named too
    world: { requiredApprovals: 1, protection: classic }
    steps: *awaitsApproval
    expect: *merged
  - name: the label comes with the last required approval
    world: { requiredApprovals: 2 }
    steps:
      - *open
      - *approve
      - run: sweep
      - expect: { without: *label }
      - review: { by: lib-owner, state: approve }
      - run: sweep
    expect: { labels: *label }
  - name: an App that may bypass the rules does not wait for approvals
    world: { requiredApprovals: 1 }
    config: { merge: { trustedAuthors: [login: r-ryantm], bypassesBranchRules: true } }
    steps: [*open, *merge, *run]
    expect: { labels: *label, says: when its checks pass, silent: approving review }
  - name: an unresolved conversation is named, and a sweep sees it resolved
    world: { requireResolved: true }
    steps: &awaitsResolving
      - *open
      - *green
      - &thread { thread: { by: stranger } }
      - *merge
      - *run
      - expect: { state: open, says: "⏳.*1 conversation", labels: *label }
      - run: sweep
      - expect: { writes: 0 }
      - thread: { by: committer, resolved: true }
      - run: sweep
    expect: *merged
  - name: classic protection's unresolved conversation is named too
    world: { requireResolved: true, protection: classic }
    steps: *awaitsResolving
    expect: *merged
  - name: without a rule, neither a conversation nor a moved base stands in the way
    world: { requiredChecks: [build] }
    steps: [*open, *green, *thread, &move { commit: { branch: master, files: { NEWS: news } } }, *merge, *run]
    expect: *merged
  - name: an outdated branch is refused before anything is promised
    world: &strict { requiredChecks: [build], requireUpToDate: true }
    steps:
      - *open
      - *move
      - *merge
      - *run
      - expect: &outdated { state: open, says: "❌.*up to date", silent: I will merge }
      - push: { by: r-ryantm, merges: master }
      - *green
      - *merge
      - *run
    expect: { state: merged }
  - name: under classic protection it is refused once GitHub says so
    world: { requiredChecks: [build], requireUpToDate: true, protection: classic }
    steps: [*open, *move, *run, *merge, *run]
    expect: *outdated
  - name: a merge queue takes an outdated branch
    world: { requiredChecks: [build], requireUpToDate: true, mergeQueue: true }
    steps: [*open, *green, *move, *merge, *run]
    expect: { state: queued }

  - name: the label stays off after someone else's push, until a committer approves
    steps:
      - *open
      - &meddle { push: { by: keeper, files: { pkgs/by-name/ap/apple/more.patch: more } } }
      - *run
      - expect: { labels: *label }
      - *merge
      - *run
      - expect: { says: pushed to its branch, without: *label }
      - run: full-sweep
      - expect: { writes: 0 }
      - &again { push: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: again } } }
      - *run
      - expect: { without: *label }
      - *approve
      - run: sweep
      - expect: { labels: *label }
      - push: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: unapproved } }
      - *run
    expect: { without: *label }
  - name: a sweep that answers /status takes the label off too
    steps:
      - *open
      - *meddle
      - *run
      - comment: { by: stranger, body: /status }
      - run: sweep
      - expect: { without: *label }
      - run: full-sweep
    expect: { writes: 0 }
  - name: the label returns with a head that lacks the symlink
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/link: { symlink: ../../../../lib } } }
      - *merge
      - *run
      - run: full-sweep
      - expect: { without: *label }
      - push: { by: r-ryantm, files: { pkgs/by-name/ap/apple/link: plain } }
      - *run
    expect: { labels: *label }
  - name: a refusal of the caller alone leaves the label
    steps: [*open, *green, comment: { by: stranger, body: /merge }, *run, run: full-sweep]
    expect: { state: open, labels: *label }
  - name: auto-merge is not armed while a check runs that GitHub would not wait for
    world: { autoMerge: true, requiredChecks: [lint] }
    config: { merge: { autoMerge: true } }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { lint: pending, build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - checks: { lint: success }
      - checks: { build: failure }
    expect: { state: open, autoMerge: false }
  - name: a hidden rule on approvals is not put down to code owners alone
    world: { requiredApprovals: 1, protection: hidden }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: such as a committer's }
