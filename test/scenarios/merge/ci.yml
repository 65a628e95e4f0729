# Which of a commit's checks count, and what a command does about them.
extends: world.yml
cases:
  - name: a status does not hide a check run of the same name
    steps:
      - &open { open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } } }
      - &red { checkRun: { name: build, result: failure } }
      - checks: { build: success }
      - &merge { comment: { by: keeper, body: /merge } }
      - &run { run: events }
    expect: &refused { state: open, says: ["I cannot merge", "Checks failed: ..build"] }
  - name: one app does not hide another's check of the same name
    world: { users: { "one[bot]": 501, "other[bot]": 502 } }
    steps:
      - *open
      - checkRun: { name: build, app: "one[bot]", result: failure }
      - checkRun: { name: build, app: "other[bot]", result: success }
      - *merge
      - *run
    expect: *refused
  - name: an app's later run replaces its earlier one, even if it is neutral
    world: { users: { "one[bot]": 501 } }
    steps:
      - *open
      - checkRun: { name: scan, app: "one[bot]", result: failure }
      - checkRun: { name: scan, app: "one[bot]", result: neutral, fresh: true }
      - &green { checkRun: { name: build, result: success } }
      - *merge
      - *run
    expect: &merged { state: merged, comments: 1 }
  - name: two workflows of one name are told apart
    steps: [*open, *red, checkRun: { name: build, file: other.yml, result: success }, *merge, *run]
    expect: *refused
  - name: a green pull request run does not hide a red push run
    steps: [*open, checkRun: { name: build, event: push, result: failure }, *green, *merge, *run]
    expect: *refused
  - name: a later run of the same workflow replaces a failure
    steps: [*open, *red, &greenAgain { checkRun: { name: build, result: success, fresh: true } }, *merge, *run]
    expect: *merged

  - name: a skip after a success leaves the success
    steps: [*open, *green, &skip { checkRun: { name: build, result: skipped, fresh: true } }, *merge, *run]
    expect: *merged
  - name: a failure after a skip counts
    steps:
      - *open
      - &lint { checkRun: { name: lint, workflow: Lint, result: success } }
      - *skip
      - checkRun: { name: build, result: failure, fresh: true }
      - *merge
      - *run
    expect: *refused
  - name: a skip does not end the wait for a running job
    steps: [*open, *lint, &running { checkRun: { name: build, result: pending } }, *skip, *merge, *run]
    expect: &waits { state: open, says: "Waiting for pending checks: `build`" }
  - name: a skipped matrix does not hide the failure of one of its jobs
    steps:
      - *open
      - checkRun: { name: build (arm), result: failure }
      - checkRun: { name: build (x86), result: success }
      - *skip
      - *merge
      - *run
    expect: *refused
  - name: a required job that a clean run skipped passes
    config: &required { merge: { trustedAuthors: [login: r-ryantm], checks: { required: [build], ignored: [prepare] } } }
    steps:
      - *open
      - checkRun: { name: changes, result: success }
      - &skipped { checkRun: { name: build, result: skipped } }
      - *merge
      - *run
    expect: *merged
  - name: a skipped required job fails with its run, also after a run that skipped everything
    config: *required
    steps:
      - *open
      - checkRun: { name: changes, result: success }
      - checkRun: { name: prepare, result: failure }
      - *skipped
      - *skip
      - checkRun: { name: prepare, result: skipped }
      - *merge
      - *run
    expect: { state: open, says: "Checks failed: ..prepare" }
  - name: a skipped required job waits for the rest of its run
    config: *required
    steps:
      - *open
      - checkRun: { name: changes, result: success }
      - checkRun: { name: test, result: pending }
      - *skipped
      - *merge
      - *run
    expect: { state: open, says: "pending checks: `test`" }

  - name: a run without jobs is awaited beside a green one
    steps:
      - *open
      - *lint
      - &queued { workflowRun: { workflow: ci.yml, event: pull_request } }
      - *merge
      - *run
      - expect: { state: open, says: "pending checks: `ci`" }
      - run: sweep
      - expect: { writes: 0 }
      - *green
      - *run
    expect: *merged
  - name: a run that awaits approval is named
    steps:
      - *open
      - *lint
      - &held { workflowRun: { workflow: ci.yml, event: pull_request, conclusion: action_required } }
      - *merge
      - *run
      - expect: &asksApproval { state: open, says: "⏳.*approve.*`ci`" }
      - *green
      - *run
    expect: *merged
  - name: a run that awaits approval explains a missing required check
    config: *required
    steps: [*open, *held, *merge, *run]
    expect: *asksApproval
  - name: a run that was never approved gives way to a later one
    steps: [*open, *held, *greenAgain, *merge, *run]
    expect: *merged
  - name: a run that could not start is a failure
    steps:
      - *open
      - *lint
      - &broken { workflowRun: { workflow: ci.yml, event: pull_request, conclusion: startup_failure } }
      - *skip
      - *merge
      - *run
    expect: { state: open, says: "Checks failed: ..ci" }
  - name: a run that could not start gives way to one that did
    steps: [*open, *broken, *greenAgain, *merge, *run]
    expect: *merged
  - name: runs of upkeep's own and of ignored workflows are not awaited
    config: { merge: { trustedAuthors: [login: r-ryantm], checks: { ignored: [slow] } } }
    steps:
      - *open
      - *green
      - workflowRun: { workflow: upkeep.yml }
      - workflowRun: { workflow: upkeep-relay.yml, event: pull_request_review, conclusion: action_required }
      - workflowRun: { workflow: slow.yml, event: pull_request }
      - checkRun: { name: slow, workflow: Nightly, result: pending }
      - *merge
      - *run
    expect: *merged
  - name: with required checks, another workflow's run is not awaited
    config: *required
    steps: [*open, *green, workflowRun: { workflow: docs.yml, event: pull_request }, *merge, *run]
    expect: *merged
  - name: a required job that passed on the push is awaited in the pull request's run
    config: *required
    steps:
      - *open
      - checkRun: { name: build, event: push, result: success }
      - *queued
      - *merge
      - *run
      - checkRun: { name: changes, result: pending }
      - run: sweep
    expect: { state: open, says: "pending checks: `ci`" }

  - name: a pull_request_target run is not the one success
    steps: [*open, &target { checkRun: { name: build, event: pull_request_target, result: success } }, *merge, *run]
    expect: { state: open, says: "pull_request_target.*merge.checks.required" }
  - name: a pull_request_target run that is required is
    config: *required
    steps: [*open, *target, *merge, *run]
    expect: *merged
  - name: a pull_request_target run that fails counts
    steps: [*open, *lint, checkRun: { name: build, event: pull_request_target, result: failure }, *merge, *run]
    expect: *refused

  - name: a cancelled run without a successor is a failure
    steps: [*open, *lint, &cancelled { checkRun: { name: build, result: cancelled } }, *merge, *run]
    expect: *refused
  - name: a successor without jobs is awaited, also for a job that failed on being cancelled
    steps:
      - *open
      - *lint
      - *cancelled
      - checkRun: { name: gate, result: failure }
      - *queued
      - *merge
      - *run
      - expect: { state: open, says: "I will merge", silent: failed }
      - checkRun: { name: gate, result: success }
      - *green
      - *run
    expect: *merged
  - name: a matrix that was cancelled before it unfolded gives way to its successor
    steps:
      - *open
      - checkRun: { name: "build (${{ matrix.os }})", result: cancelled }
      - checkRun: { name: build (arm), result: success, fresh: true }
      - *merge
      - *run
    expect: *merged
  - name: a job that was cancelled and then skipped has not passed
    steps:
      - *open
      - checkRun: { name: build (arm), result: cancelled }
      - *skip
      - checkRun: { name: title, result: success }
      - *merge
      - *run
    expect: { state: open, says: "⏳.*re-run.*build .arm.", silent: failed }
  - name: a run cancelled before it had jobs gives way to its successor
    steps:
      - *open
      - *lint
      - workflowRun: { workflow: ci.yml, event: pull_request, conclusion: cancelled, jobless: true }
      - *merge
      - *run
      - expect: { state: open, says: "Checks failed: ..ci" }
      - *greenAgain
      - *merge
      - *run
    expect: { state: merged }
  - name: a push run that the pull request's run cancelled is no failure
    steps:
      - *open
      - checkRun: { name: build, event: push, result: pending }
      - *running
      - checkRun: { name: build, event: push, result: cancelled }
      - *green
      - *merge
      - *run
    expect: *merged
  - name: a job that is cancelled long after another event's run began is a failure
    steps:
      - *open
      - *running
      - checkRun: { name: build, event: push, result: success }
      - wait: 1h
      - *cancelled
      - *merge
      - *run
    expect: *refused

  - name: a failure before the command refuses it for good
    steps: [*open, *red, *merge, *run, *green, *run, run: sweep]
    expect: *refused
  - name: a failure during the wait is reported, and a re-run merges
    steps:
      - *open
      - *running
      - *merge
      - *run
      - *red
      - *run
      - expect: { state: open, comments: 1, says: ["if a re-run passes", "❌ Checks failed: ..build"] }
      - run: sweep
      - expect: { writes: 0 }
      - *green
      - *run
    expect: *merged
  - name: a failure between the command and upkeep's first look is waited out too
    steps: [*open, *running, *merge, *red, run: sweep, *green, *run]
    expect: *merged
  - name: the deadline ends a command that is still red
    steps:
      - *open
      - *running
      - *merge
      - *red
      - *run
      - wait: 73h
      - run: sweep
      - *green
      - *run
    expect: { state: open, comments: 1, says: [expired, "Checks failed"] }
  - name: a push that fixes the failure ends the command
    steps:
      - *open
      - *running
      - *merge
      - *red
      - *run
      - push: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fixed } }
      - *green
      - *run
    expect: { state: open, says: pushed after your command }
  - name: auto-merge is switched off while a check is red
    world: { autoMerge: true, requiredChecks: [build] }
    config: { merge: { trustedAuthors: [login: r-ryantm], autoMerge: true } }
    steps:
      - *open
      - *running
      - *merge
      - *run
      - expect: { autoMerge: true }
      - checkRun: { name: lint, workflow: Lint, result: failure }
      - *run
      - *green
      - *run
      - expect: { state: open, autoMerge: false }
      - *lint
      - *run
    expect: *merged
  - name: a run that a review set off is not the one success
    steps:
      - *open
      - checkRun: { name: label, workflow: Labeler, event: pull_request_review, result: success }
      - *merge
      - *run
    expect: { state: open, says: '`pull_request_review` run is enough only' }
