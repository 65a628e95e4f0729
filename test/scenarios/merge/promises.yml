# An edit notifies nobody, so a promise that falls through is posted anew. `posted` counts the notifications.
extends: ../world-plain.yml
cases:
  - name: a merge is no news
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - checks: { build: success }
      - run: events
      - run: sweep
    expect: { state: merged, comments: 1, posted: 1 }
  - name: a command that lapses is told
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - wait: 73h
      - run: sweep
      - run: sweep
    expect: { says: '@keeper I cannot merge', comments: 1, posted: 2 }
  - name: a check that goes red is told once, and so is the end
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - checks: { build: failure }
      - run: events
      - run: sweep
      - expect: { says: if a re-run passes, comments: 1, posted: 2 }
      - checks: { build: pending }
      - run: events
      - checks: { build: failure, lint: failure }
      - run: events
      - expect: { says: lint, posted: 2 }
      - wait: 73h
      - run: sweep
    expect: { says: I cannot merge, comments: 1, posted: 3 }
  - name: the reply that told of a red check still leads to the merge
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - checks: { build: failure }
      - run: events
      - checks: { build: success }
      - run: events
    expect: { state: merged, says: is merged, comments: 1, posted: 2 }
  - name: what the first reply told is not told again
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - checks: { build: failure }
      - run: events
      - checks: { lint: failure }
      - run: events
      - run: sweep
    expect: { says: lint, comments: 1, posted: 1 }
  - name: a run that awaits approval is told
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - workflowRun: { workflow: ci.yml, event: pull_request, conclusion: action_required, jobless: true }
      - run: sweep
      - run: sweep
    expect: { says: I will merge, comments: 1, posted: 2 }
  - name: a conversation that has to be resolved is told
    world: { requireResolved: true }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - thread: { by: cokeeper }
      - checks: { build: success }
      - run: events
      - run: sweep
    expect: { says: conversation, comments: 1, posted: 2 }
  - name: a push is told
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - push: { by: committer, files: { pkgs/by-name/ap/apple/more.patch: more } }
      - run: events
      - run: sweep
    expect: { says: I cannot merge, comments: 1, posted: 2 }
  - name: a push is no news to the caller who did it
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - push: { by: keeper, files: { pkgs/by-name/ap/apple/more.patch: more } }
      - run: events
      - run: sweep
    expect: { says: I cannot merge, comments: 1, posted: 1 }
  - name: closing it is told
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - close: { by: committer }
      - run: events
      - run: sweep
    expect: { says: was closed, comments: 1, posted: 2 }
  - name: closing it is no news to the caller who did it
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - close: { by: keeper }
      - run: events
      - run: sweep
    expect: { says: was closed, comments: 1, posted: 1 }
  - name: making it a draft is told
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - draft: { by: committer }
      - run: events
      - run: sweep
    expect: { says: I cannot merge, comments: 1, posted: 2 }
  - name: making it a draft is no news to the caller who did it
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - draft: { by: keeper }
      - run: events
      - run: sweep
    expect: { says: I cannot merge, comments: 1, posted: 1 }
  - name: a change of base is told
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - retarget: { by: committer, base: staging }
      - run: events
      - run: sweep
    expect: { says: I cannot merge, comments: 1, posted: 2 }
  - name: a change of base is no news to the caller who did it
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - retarget: { by: keeper, base: staging }
      - run: events
      - run: sweep
    expect: { says: I cannot merge, comments: 1, posted: 1 }
  - name: a request to cancel is told
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - comment: { by: committer, body: /cancel }
      - run: events
      - run: sweep
    expect: { says: cancelled this request, comments: 2, posted: 3 }
  - name: a request to cancel is no news to the caller who did it
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - comment: { by: keeper, body: /cancel }
      - run: events
      - run: sweep
    expect: { says: cancelled this request, comments: 2, posted: 2 }
  - name: deleting the command is told
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - deleteComment: { by: committer, of: keeper }
      - run: events
      - run: sweep
    expect: { says: no longer counts, comments: 1, posted: 2 }
  - name: deleting the command is no news to the caller who did it
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - deleteComment: { by: keeper, of: keeper }
      - run: events
      - run: sweep
    expect: { says: no longer counts, comments: 1, posted: 1 }
  - name: editing the command away is told
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - edit: { by: committer, of: keeper, body: Never mind. }
      - run: events
      - run: sweep
    expect: { says: no longer counts, comments: 1, posted: 2 }
  - name: editing the command away is no news to the caller who did it
    steps:
      - open: { by: keeper, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - edit: { by: keeper, of: keeper, body: Never mind. }
      - run: events
      - run: sweep
    expect: { says: no longer counts, comments: 1, posted: 1 }
  - name: an ejection from the queue is told
    world: { mergeQueue: [master] }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - dequeue: {}
      - run: events
      - run: sweep
    expect: { says: left the merge queue, comments: 1, posted: 2 }
  - name: a hold by cokeeper takes it out of the queue
    world: { mergeQueue: [master] }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - comment: { by: cokeeper, body: /hold }
      - run: events
      - run: sweep
    expect: { state: open, says: cannot stay, comments: 2, posted: 3 }
  - name: a hold by keeper takes it out of the queue
    world: { mergeQueue: [master] }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - comment: { by: keeper, body: /hold }
      - run: events
      - run: sweep
    expect: { state: open, says: cannot stay, comments: 2, posted: 2 }
  - name: an entry that GitHub refuses after the reply announced it is told
    world: { mergeQueue: [master], requiredChecks: [unseen], protection: hidden }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - run: sweep
    expect: { state: open, says: could not merge, silent: goes in the merge queue, comments: 1, posted: 2 }
  - name: the dismissal of an approval that stood for the command is told
    config: { merge: { trustedAuthors: [{ login: updater }], approvedUpdates: trusted } }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta.maintainers = with lib.maintainers; [ keeper cokeeper ]; }' } }
      - checks: { build: pending }
      - review: { by: keeper, state: approve }
      - run: events
      - dismiss: { by: committer }
      - run: events
      - run: sweep
    expect: { says: no longer counts, comments: 1, posted: 2 }
  - name: a change of mind is no news
    config: { merge: { trustedAuthors: [{ login: updater }], approvedUpdates: trusted } }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta.maintainers = with lib.maintainers; [ keeper cokeeper ]; }' } }
      - checks: { build: pending }
      - review: { by: keeper, state: approve }
      - run: events
      - review: { by: keeper, state: request-changes, body: No. }
      - run: events
      - run: sweep
    expect: { says: no longer counts, comments: 1, posted: 1 }
  - name: a locked conversation gets an edit
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - lock: { by: committer }
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - run: sweep
      - run: sweep
    expect: { says: conflict, comments: 1, posted: 1 }
  - name: after an error between posting and deleting, the new reply stays
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - checks: { build: failure }
      - fault: { at: deleteIssueComment, kind: bad-gateway, times: 9 }
      - run: sweep
      - expect: { comments: 2 }
      - run: sweep
    expect: { says: if a re-run passes, comments: 1, posted: 2 }
  - name: the old reply that such an error leaves does not revive the command
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - draft: { by: committer }
      - fault: { at: deleteIssueComment, kind: bad-gateway, times: 9 }
      - run: sweep
      - ready: { by: committer }
      - checks: { build: success }
      - run: sweep
    expect: { state: open, says: I cannot merge, comments: 1, posted: 2 }
  - name: an error in posting leaves the old reply, and the next run posts
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: /merge }
      - run: events
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/fix.patch: other } }
      - fault: { at: addComment, kind: bad-gateway }
      - run: sweep
      - expect: { comments: 1 }
      - run: sweep
    expect: { says: conflict, comments: 1, posted: 2 }
