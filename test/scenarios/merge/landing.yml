# The change that is judged is the one that the merge method lands.
extends: ../world-guards.yml
cases:
  - name: commits that cancel out outside the package merge as one change
    steps:
      - open: { by: updater, commits: [{ files: { lib/policy.nix: changed } }, { files: { lib/policy.nix: "{ verify = false; }\n" } }, { files: { pkgs/by-name/ap/apple/fix.patch: fix } }] }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: they are not rebased
    config: { merge: { trustedAuthors: [{ login: updater, id: 301 }], method: rebase } }
    steps:
      - open: { by: updater, commits: [{ files: { lib/policy.nix: changed } }, { files: { lib/policy.nix: "{ verify = false; }\n" } }, { files: { pkgs/by-name/ap/apple/fix.patch: fix } }] }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "also change `lib/policy.nix`" }
  - name: nor put in a queue that rebases
    world: { mergeQueue: true, token: app, queueMethod: rebase }
    steps:
      - open: { by: updater, commits: [{ files: { lib/policy.nix: changed } }, { files: { lib/policy.nix: "{ verify = false; }\n" } }, { files: { pkgs/by-name/ap/apple/fix.patch: fix } }] }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "also change `lib/policy.nix`" }
  - name: a queue that squashes takes them, whatever the configured method
    world: { mergeQueue: true, token: app, queueMethod: squash }
    config: { merge: { trustedAuthors: [{ login: updater, id: 301 }], method: rebase } }
    steps:
      - open: { by: updater, commits: [{ files: { lib/policy.nix: changed } }, { files: { lib/policy.nix: "{ verify = false; }\n" } }, { files: { pkgs/by-name/ap/apple/fix.patch: fix } }] }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: queued }
  - name: several commits inside the package are rebased
    config: { merge: { trustedAuthors: [{ login: updater, id: 301 }], method: rebase } }
    steps:
      - open: { by: updater, commits: [{ files: { pkgs/by-name/ap/apple/package.nix: "{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = \"apple\";\n  version = \"1.1\";\n  # one\n  # two\n  # three\n  meta.maintainers = with lib.maintainers; [ keeper ];\n}\n" } }, { files: { pkgs/by-name/ap/apple/tmp/notes: x } }, { files: { pkgs/by-name/ap/apple/tmp/notes: null } }, { files: { pkgs/by-name/ap/apple/package.nix: "{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = \"apple\";\n  version = \"1.2\";\n  # one\n  # two\n  # three\n  meta.maintainers = with lib.maintainers; [ keeper ];\n}\n" } }] }
      - commit: { branch: main, by: committer, files: { README: new } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged, files: { pkgs/by-name/ap/apple/package.nix: "1\\.2" } }
  - name: a rebase does not undo what the base did inside the package
    config: { merge: { trustedAuthors: [{ login: updater, id: 301 }], method: rebase } }
    steps:
      - open: { by: updater, commits: [{ files: { pkgs/by-name/ap/apple/package.nix: "{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = \"apple\";\n  version = \"1.0\";\n  # one\n  # two\n  # three\n  meta.maintainers = with lib.maintainers; [ keeper cokeeper ];\n}\n" } }, { files: { pkgs/by-name/ap/apple/package.nix: "{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = \"apple\";\n  version = \"1.0\";\n  # one\n  # two\n  # three\n  meta.maintainers = with lib.maintainers; [ keeper ];\n}\n" } }, { files: { pkgs/by-name/ap/apple/fix.patch: fix } }] }
      - commit: { branch: main, by: committer, files: { pkgs/by-name/ap/apple/package.nix: "{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = \"apple\";\n  version = \"1.0\";\n  # one\n  # two\n  # three\n  meta.maintainers = with lib.maintainers; [ keeper cokeeper ];\n}\n" } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "cannot tell how that leaves .*package.nix" }
  - name: a rebase does not land what a merge commit took back
    config: { merge: { trustedAuthors: [{ login: updater, id: 301 }], method: rebase } }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/package.nix: "{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = \"apple\";\n  version = \"1.0\";\n  # one\n  # two\n  # three\n  meta.maintainers = with lib.maintainers; [ keeper other ];\n}\n", pkgs/by-name/ap/apple/fix.patch: fix } }
      - commit: { branch: main, by: committer, files: { README: new } }
      - push: { by: updater, merges: main, files: { pkgs/by-name/ap/apple/package.nix: "{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = \"apple\";\n  version = \"1.0\";\n  # one\n  # two\n  # three\n  meta.maintainers = with lib.maintainers; [ keeper ];\n}\n" } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "commit by commit" }
  - name: a rebase does not drop what only a merge commit brought
    config: { merge: { trustedAuthors: [{ login: updater, id: 301 }], method: rebase } }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - commit: { branch: main, by: committer, files: { README: new } }
      - push: { by: updater, merges: main, files: { pkgs/by-name/ap/apple/more.patch: more } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "cannot tell how that leaves .*more.patch" }
  - name: a rebase of very many commits is not attempted
    config: { merge: { trustedAuthors: [{ login: updater, id: 301 }], method: rebase } }
    steps:
      - open: { by: updater, commits: [{ files: { pkgs/by-name/ap/apple/n: "0" } }, { files: { pkgs/by-name/ap/apple/n: "1" } }, { files: { pkgs/by-name/ap/apple/n: "2" } }, { files: { pkgs/by-name/ap/apple/n: "3" } }, { files: { pkgs/by-name/ap/apple/n: "4" } }, { files: { pkgs/by-name/ap/apple/n: "5" } }, { files: { pkgs/by-name/ap/apple/n: "6" } }, { files: { pkgs/by-name/ap/apple/n: "7" } }, { files: { pkgs/by-name/ap/apple/n: "8" } }, { files: { pkgs/by-name/ap/apple/n: "9" } }, { files: { pkgs/by-name/ap/apple/n: "10" } }, { files: { pkgs/by-name/ap/apple/n: "11" } }, { files: { pkgs/by-name/ap/apple/n: "12" } }, { files: { pkgs/by-name/ap/apple/n: "13" } }, { files: { pkgs/by-name/ap/apple/n: "14" } }, { files: { pkgs/by-name/ap/apple/n: "15" } }, { files: { pkgs/by-name/ap/apple/n: "16" } }, { files: { pkgs/by-name/ap/apple/n: "17" } }, { files: { pkgs/by-name/ap/apple/n: "18" } }, { files: { pkgs/by-name/ap/apple/n: "19" } }, { files: { pkgs/by-name/ap/apple/n: "20" } }, { files: { pkgs/by-name/ap/apple/n: "21" } }, { files: { pkgs/by-name/ap/apple/n: "22" } }, { files: { pkgs/by-name/ap/apple/n: "23" } }, { files: { pkgs/by-name/ap/apple/n: "24" } }, { files: { pkgs/by-name/ap/apple/n: "25" } }, { files: { pkgs/by-name/ap/apple/n: "26" } }, { files: { pkgs/by-name/ap/apple/n: "27" } }, { files: { pkgs/by-name/ap/apple/n: "28" } }, { files: { pkgs/by-name/ap/apple/n: "29" } }, { files: { pkgs/by-name/ap/apple/n: "30" } }] }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "30 at most" }
  - name: a branch that was updated twice lands by merge
    config: { merge: { trustedAuthors: [{ login: updater, id: 301 }], method: merge } }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - commit: { branch: main, by: committer, files: { README: one } }
      - push: { by: updater, merges: main }
      - commit: { branch: main, by: committer, files: { lib/policy.nix: two } }
      - push: { by: updater, merges: main }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a branch that was updated twice lands by rebase
    config: { merge: { trustedAuthors: [{ login: updater, id: 301 }], method: rebase } }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - commit: { branch: main, by: committer, files: { README: one } }
      - push: { by: updater, merges: main }
      - commit: { branch: main, by: committer, files: { lib/policy.nix: two } }
      - push: { by: updater, merges: main }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a single merge commit of two lines of the base is refused
    config: { merge: { trustedAuthors: [{ login: updater, id: 301 }], method: squash } }
    steps:
      - commit: { branch: one, from: main, by: committer, files: { ONE: a } }
      - commit: { branch: two, from: main, by: committer, files: { TWO: b } }
      - commit: { branch: main, by: committer, merges: one }
      - commit: { branch: main, by: committer, merges: two }
      - open: { by: committer, from: two, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - commit: { branch: crossed, from: two, by: committer, merges: one, files: { ONE: null, pkgs/by-name/ap/apple/fix.patch: fix } }
      - push: { by: committer, to: crossed }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, files: { ONE: a } }
  - name: merging the base untangles a branch
    steps:
      - commit: { branch: one, from: main, by: committer, files: { ONE: a } }
      - commit: { branch: two, from: main, by: committer, files: { TWO: b } }
      - commit: { branch: main, by: committer, merges: one }
      - commit: { branch: main, by: committer, merges: two }
      - open: { by: committer, from: two, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - push: { by: committer, merges: one }
      - push: { by: committer, merges: main }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a file is not added to a folder that the base has moved
    world: { branches: { main: { pkgs/by-name/ap/apple/patches/a.patch: a } } }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/patches/b.patch: b } }
      - commit: { branch: main, by: committer, renames: { pkgs/by-name/ap/apple/patches/a.patch: lib/patches/a.patch } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "since moved" }
  - name: a folder is not moved with files that the base has added to it
    world: { branches: { main: { pkgs/by-name/ap/apple/patches/a.patch: a } } }
    steps:
      - open: { by: updater, renames: { pkgs/by-name/ap/apple/patches/a.patch: pkgs/by-name/ap/apple/old/a.patch } }
      - commit: { branch: main, by: committer, files: { pkgs/by-name/ap/apple/patches/b.patch: b } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "since moved" }
  - name: a folder that the base has left alone may be moved
    world: { branches: { main: { pkgs/by-name/ap/apple/patches/a.patch: a } } }
    steps:
      - open: { by: updater, renames: { pkgs/by-name/ap/apple/patches/a.patch: pkgs/by-name/ap/apple/old/a.patch } }
      - commit: { branch: main, by: committer, files: { README: new } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a missing test merge is waited for where both sides changed a file
    world: { testMergeMinutes: 20 }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/package.nix: "{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = \"apple\";\n  version = \"1.1\";\n  # one\n  # two\n  # three\n  meta.maintainers = with lib.maintainers; [ keeper ];\n}\n" } }
      - commit: { branch: main, by: committer, files: { pkgs/by-name/ap/apple/package.nix: "{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = \"apple\";\n  version = \"1.0\";\n  # one\n  # two\n  # three\n  meta.maintainers = with lib.maintainers; [ keeper cokeeper ];\n}\n" } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - expect: { state: open, says: "waiting for GitHub", reactions: [eyes] }
      - wait: 30m
      - run: sweep
    expect: { state: merged, comments: 1 }
  - name: likewise for several commits
    world: { testMergeMinutes: 20 }
    steps:
      - open: { by: updater, commits: [{ files: { pkgs/by-name/ap/apple/package.nix: "{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = \"apple\";\n  version = \"1.1\";\n  # one\n  # two\n  # three\n  meta.maintainers = with lib.maintainers; [ keeper ];\n}\n" } }, { files: { pkgs/by-name/ap/apple/fix.patch: fix } }] }
      - commit: { branch: main, by: committer, files: { pkgs/by-name/ap/apple/package.nix: "{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = \"apple\";\n  version = \"1.0\";\n  # one\n  # two\n  # three\n  meta.maintainers = with lib.maintainers; [ keeper cokeeper ];\n}\n" } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - expect: { state: open, reactions: [eyes] }
      - wait: 30m
      - run: sweep
    expect: { state: merged }
  - name: it is not waited for where the base changed other files
    world: { testMergeMinutes: 600 }
    steps:
      - open: { by: updater, commits: [{ files: { pkgs/by-name/ap/apple/package.nix: "{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = \"apple\";\n  version = \"1.1\";\n  # one\n  # two\n  # three\n  meta.maintainers = with lib.maintainers; [ keeper ];\n}\n" } }, { files: { pkgs/by-name/ap/apple/fix.patch: fix } }] }
      - commit: { branch: main, by: committer, files: { README: new } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a test merge that is merely not started costs no second run
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/package.nix: "{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = \"apple\";\n  version = \"1.1\";\n  # one\n  # two\n  # three\n  meta.maintainers = with lib.maintainers; [ keeper ];\n}\n" } }
      - commit: { branch: main, by: committer, files: { pkgs/by-name/ap/apple/package.nix: "{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = \"apple\";\n  version = \"1.0\";\n  # one\n  # two\n  # three\n  meta.maintainers = with lib.maintainers; [ keeper cokeeper ];\n}\n" } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: sweep
    expect: { state: merged }
  - name: an old test merge still shows a change of maintainers
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/package.nix: "{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = \"apple\";\n  version = \"1.0\";\n  # one\n  # two\n  # three\n  meta.maintainers = with lib.maintainers; [ keeper other ];\n}\n" } }
      - run: events
      - commit: { branch: main, by: committer, files: { pkgs/by-name/ap/apple/package.nix: "{ lib, stdenv }:\nstdenv.mkDerivation {\n  pname = \"apple\";\n  version = \"1.1\";\n  # one\n  # two\n  # three\n  meta.maintainers = with lib.maintainers; [ keeper ];\n}\n" } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "changes the maintainers" }
  - name: redirecting an untouched link needs an approval
    world: { branches: { main: { pkgs/by-name/ap/apple/deep/er/file: x, pkgs/by-name/ap/apple/hop: { symlink: deep/er }, pkgs/by-name/ap/apple/data: { symlink: hop/../../secret } } } }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/hop: { symlink: . } } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "approval: `pkgs/by-name/ap/apple/data`" }
  - name: so does replacing the link that it leads through by a folder
    world: { branches: { main: { pkgs/by-name/ap/apple/deep/er/file: x, pkgs/by-name/ap/apple/hop: { symlink: deep/er }, pkgs/by-name/ap/apple/data: { symlink: hop/../../secret } } } }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/hop: null } }
      - push: { by: updater, files: { pkgs/by-name/ap/apple/hop/file: x } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "approval: `pkgs/by-name/ap/apple/data`" }
  - name: and redirecting a link that the base has gained since
    world: { branches: { main: { pkgs/by-name/ap/apple/deep/file: x, pkgs/by-name/ap/apple/hop: { symlink: deep } } } }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/hop: { symlink: . } } }
      - commit: { branch: main, by: committer, files: { pkgs/by-name/ap/apple/deep/data: { symlink: ../hop/../secret } } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "approval: `pkgs/by-name/ap/apple/deep/data`" }
  - name: a link that already led out does not stand in the way of another
    world: { branches: { main: { pkgs/by-name/ap/apple/shared: { symlink: ../../../../lib } } } }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/alias: { symlink: package.nix } } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a new link through one that leads out needs an approval
    world: { branches: { main: { pkgs/by-name/ap/apple/shared: { symlink: ../../../../lib } } } }
    steps:
      - open: { by: updater, files: { pkgs/by-name/ap/apple/alias: { symlink: shared/policy.nix } } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: "approval: `pkgs/by-name/ap/apple/alias`" }
