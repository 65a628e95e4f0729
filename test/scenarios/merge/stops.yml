# Stopping takes any plain attempt, and a command out of place gets a hint.
extends: world.yml
cases:
  - name: a hold in mid-sentence stops it
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - comment: { by: cokeeper, body: "It crashes. Please /hold!" }
      - checks: { build: success }
      - run: events
      - run: sweep
    expect: { state: open, comments: 2, says: on hold }
  - name: a cancel right under a quote stops it
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - comment: { by: cokeeper, body: "> /merge\n/cancel not yet" }
      - checks: { build: success }
      - run: events
    expect: { state: open, says: "`cokeeper` cancelled" }
  - name: a cancel in passing is answered only when it ends something
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: cokeeper, body: "Do not /merge before I have tried it." }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - expect: { comments: 1 }
      - comment: { by: cokeeper, body: "Please don't /merge yet." }
      - checks: { build: success }
      - run: events
      - run: sweep
    expect: { state: open, comments: 2, says: I cancelled the merge, writes: 0 }
  - name: a hold in a review stops it
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - review: { by: committer, state: comment, body: "- **/hold**: it crashes" }
      - checks: { build: success }
      - run: events
    expect: { state: open, says: on hold }
  - name: a stranger's hold in passing is not even answered
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - comment: { by: stranger, body: "Please /hold this." }
      - checks: { build: success }
      - run: events
    expect: { state: merged, comments: 1 }
  - name: a hold after a mention takes a reason
    config: { preset: nixpkgs }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { no PR failures: success }
      - comment: { by: cokeeper, body: "@NixOS/nixpkgs-merge-bot, please hold: it crashes" }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
    expect: { state: open, says: put it on hold }
  - name: hold cancel lifts the hold
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - comment: { by: cokeeper, body: "/hold" }
      - checks: { build: success }
      - run: events
      - comment: { by: cokeeper, body: "/hold cancel" }
      - run: events
    expect: { state: merged }
  - name: a cancel beside a hold outlasts it
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - comment: { by: cokeeper, body: "/hold\n/cancel" }
      - checks: { build: success }
      - run: events
      - comment: { by: cokeeper, body: "/unhold it is fixed" }
      - run: events
    expect: { state: open, says: [cancelled this request, the hold is lifted] }
  - name: the author lifts their own hold
    steps:
      - open: { by: stranger, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: success }
      - comment: { by: stranger, body: "/hold" }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - expect: { state: open }
      - comment: { by: stranger, body: "/unhold" }
      - run: events
    expect: { state: merged }
  - name: a hold survives someone else's edit
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - comment: { by: cokeeper, body: "/hold it crashs" }
      - edit: { by: committer, body: "/hold it crashes" }
      - checks: { build: success }
      - run: events
    expect: { state: open, says: on hold }
  - name: someone else cannot edit a hold away
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - comment: { by: cokeeper, body: "/hold" }
      - run: events
      - edit: { by: committer, body: Fine. }
      - checks: { build: success }
      - run: events
      - run: sweep
    expect: { state: open, silent: no longer counts }
  - name: nor edit an unhold in
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - comment: { by: cokeeper, body: "/hold" }
      - comment: { by: cokeeper, body: "Looking." }
      - edit: { by: committer, body: /unhold }
      - checks: { build: success }
      - run: events
    expect: { state: open }
  - name: a hold in the description lasts until it is edited away
    steps:
      - open: { by: committer, body: "/hold until the release", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - expect: { state: open, comments: 2 }
      - reword: { by: committer, body: Released. }
      - run: events
    expect: { state: merged }
  - name: a hold in the description is dated by the edit that put it there
    steps:
      - open: { by: committer, body: /hold, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - comment: { by: committer, body: "/unhold" }
      - run: events
      - reword: { by: committer, body: Fine. }
      - reword: { by: committer, body: /hold after all }
      - checks: { build: success }
      - run: events
      - expect: { state: open }
      - comment: { by: committer, body: "/unhold" }
      - reword: { by: committer, body: "/hold after all\n\nMore." }
      - run: events
    expect: { state: merged }
  - name: a command in the description is hinted at once, and merges nothing
    steps:
      - open: { by: keeper, body: /merge, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - review: { by: committer, state: approve }
      - checks: { build: success }
      - run: events
      - reword: { by: keeper, body: "A fix.\n\n/merge" }
      - run: events
      - run: sweep
    expect: { state: open, comments: 1, says: in a comment, writes: 0 }
  - name: a stranger's description gets no hint
    steps:
      - open: { by: stranger, body: /merge, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - run: events
    expect: { comments: 0 }
  - name: a hint goes only to someone with a say, and once
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: stranger, body: "Thanks! /merge" }
      - comment: { by: cokeeper, body: "> Thanks! /merge" }
      - run: events
      - expect: { comments: 0 }
      - comment: { by: keeper, body: "> Ready?\n/merge" }
      - run: events
      - wait: 2d
      - comment: { by: keeper, body: "Good, /merge" }
      - run: events
    expect: { state: open, comments: 1, says: alone on its line }
  - name: who has found the words gets no hint
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "Thanks! /merge" }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { comments: 1 }
  - name: an approval of an update may mention the command
    config: { merge: { trustedAuthors: [{ login: r-ryantm }], approvedUpdates: trusted } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta.maintainers = with lib.maintainers; [ keeper cokeeper ]; }' } }
      - checks: { build: success }
      - review: { by: keeper, state: approve, body: "Good, /merge" }
      - run: events
    expect: { state: merged, comments: 1 }
  - name: a title holds until it is changed
    steps:
      - open: { by: committer, title: "WIP: apple: fix", files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - expect: { state: open, says: its title }
      - reword: { by: committer, title: "apple: fix" }
      - run: events
    expect: { state: merged, comments: 1 }
  - name: a title takes it out of the queue
    world: { mergeQueue: true }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - expect: { state: queued }
      - reword: { by: committer, title: "[DNM] apple: fix" }
      - run: events
    expect: { state: open }
  - name: a later request for changes outweighs the command
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - comment: { by: keeper, body: "/merge" }
      - run: events
      - review: { by: keeper, state: request-changes }
      - checks: { build: success }
      - run: events
    expect: { state: open, says: "`keeper` asked for changes" }
  - name: so does one in the same review
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - review: { by: keeper, state: request-changes, body: /merge }
      - run: events
    expect: { state: open, says: "`keeper` asked for changes" }
  - name: a command outweighs only the caller's own request for changes
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - review: { by: keeper, state: request-changes }
      - review: { by: cokeeper, state: request-changes }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: open, says: "❌ `cokeeper` asked for changes" }
  - name: the status and the label know that a maintainer's command would outweigh their request for changes
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - review: { by: keeper, state: request-changes }
      - comment: { by: keeper, body: /status }
      - run: events
      - expect: { labels: [maintainer can merge], says: "✅ Only `keeper` asked for changes", silent: ❌ }
      - comment: { by: cokeeper, body: /status }
      - run: events
      - expect: { says: "❌ `keeper` asked for changes" }
      - review: { by: cokeeper, state: request-changes }
      - run: events
    expect: { without: [maintainer can merge] }
  - name: the status agrees with a waiting command that outweighs its caller's request for changes
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: pending }
      - review: { by: keeper, state: request-changes }
      - comment: { by: keeper, body: /merge }
      - comment: { by: cokeeper, body: /status }
      - run: events
    expect: { comments: 2, silent: ❌ }
  - name: a committer who maintains nothing of it cannot outweigh their request for changes
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - review: { by: committer, state: request-changes }
      - comment: { by: committer, body: /status }
      - run: events
    expect: { without: [maintainer can merge], says: "❌ `committer` asked for changes" }
  - name: a bot's review is no verdict
    world: { users: { "review-app[bot]": 401 }, teams: { nixpkgs-committers: { access: write, members: [committer, "review-app[bot]"] } } }
    config: { teams: { committers: nixpkgs-committers }, merge: { trustedAuthors: [{ login: r-ryantm }] } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - review: { by: "review-app[bot]", state: request-changes }
      - comment: { by: keeper, body: "/merge" }
      - run: events
    expect: { state: merged }
  - name: bots give no commands
    world: { users: { "review-app[bot]": 401 } }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: "review-app[bot]", body: "/merge" }
      - run: events
    expect: { state: open, comments: 0 }
  - name: a plain /hold stops it where the bot goes by a name, and /unhold lifts that
    config: { preset: nixpkgs }
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { no PR failures: success }
      - comment: { by: cokeeper, body: /hold it crashes }
      - comment: { by: keeper, body: "@NixOS/nixpkgs-merge-bot merge" }
      - run: events
      - expect: { state: open }
      - comment: { by: cokeeper, body: /unhold }
      - run: events
    expect: { state: merged, says: "@cokeeper you lifted this hold" }
  - name: a caller's later request for changes stops it where maintainers cannot block
    config: { merge: { maintainersCanBlock: false } }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - comment: { by: keeper, body: /merge }
      - run: events
      - review: { by: keeper, state: request-changes }
      - checks: { build: success }
      - run: events
    expect: { state: open }
  - name: who tries to cancel their hold is told how to lift it
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - comment: { by: keeper, body: /hold }
      - comment: { by: keeper, body: /cancel hold }
      - run: events
    expect: { says: Your hold stays until }
