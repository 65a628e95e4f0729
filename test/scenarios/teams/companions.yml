# Files outside a package that may change with it.
extends: world.yml
branches:
  master:
    .github/upkeep.yml: "layout: { companions: ['nixos/tests/{name}.nix', 'tests/{name}/**', 'changelog/*.md'] }"
cases:
  - name: they are off by default
    config: {}
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, nixos/tests/apple.nix: two } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: committer has to merge it }
  - name: the label and the status count them in
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, tests/apple/deep/new.nix: new, nixos/tests/apple.nix: null, changelog/new.md: News. } }
      - comment: { by: stranger, body: /status }
      - run: events
      - expect: { labels: [maintainer can merge], says: 'may change with a package: .*changelog/new.md' }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a package's own companion may change alone
    steps:
      - open: { by: committer, files: { tests/apple/new.nix: new } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: but not for someone else
    steps:
      - open: { by: committer, files: { tests/apple/new.nix: new } }
      - checks: { build: success }
      - comment: { by: berry-keeper, body: /merge }
      - run: events
    expect: { state: open, says: not a maintainer of `apple` }
  - name: another package's companion takes that package's maintainer
    config: { merge: { jointConsent: true }, layout: { companions: ['nixos/tests/{name}.nix', 'tests/{name}/**', 'changelog/*.md'] } }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, tests/berry/new.nix: new } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - expect: { state: open, says: 'missing: `berry`' }
      - review: { by: berry-keeper, state: approve }
      - run: events
    expect: { state: merged }
  - name: moving another package's companion takes it too
    steps:
      - commit: { branch: master, files: { tests/berry/a.nix: a test } }
      - open: { by: committer, renames: { tests/berry/a.nix: tests/apple/a.nix } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: not a maintainer of `berry` }
  - name: a name that is no package has no companions
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, nixos/tests/applesauce.nix: new } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: committer has to merge it }
  - name: a name is not a pattern
    steps:
      - commit: { branch: master, files: { "pkgs/by-name/a*/a*/package.nix": "{ lib, stdenv }: stdenv.mkDerivation { name = \"a\"; meta.maintainers = [ lib.maintainers.berry-keeper ]; }" } }
      - open: { by: committer, files: { "pkgs/by-name/a*/a*/fix.patch": fix, nixos/tests/apple.nix: two } }
      - checks: { build: success }
      - comment: { by: berry-keeper, body: /merge }
      - run: events
    expect: { state: open, says: not a maintainer of `apple` }
  - name: of two names that fit, the longer has the file
    config: { layout: { companions: ['tests/{name}-*.nix'] } }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, tests/apple-pie-slow.nix: new } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - expect: { state: open, says: not a maintainer of `apple-pie` }
      - checks: { build: success }
      - comment: { by: cokeeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: a file that two packages could claim is no companion
    config: { layout: { companions: ['tests/{name}/**', 'tests/**/{name}.nix'] } }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, tests/apple/berry.nix: new } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: committer has to merge it }
  - name: a file inside another package is no companion
    config: { layout: { companions: ['**/{name}.nix', '**/*.md'] } }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/be/berry/apple.nix: new, pkgs/by-name/be/berry/news.md: News. } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: not a maintainer of `berry` }
  - name: nor is one where a new package would be
    config: { layout: { companions: ['**/*.nix'] } }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, pkgs/by-name/ne/new/package.nix: new } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: committer has to merge it }
  - name: nor a workflow
    config: { layout: { companions: ['.github/workflows/{name}.yml'] } }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, .github/workflows/apple.yml: new } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: committer has to merge it }
  - name: a pattern without a name does not take what is a package's
    config: { layout: { companions: ['docs/*.md', 'docs/{name}.md'] } }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, docs/berry.md: new } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: not a maintainer of `berry` }
  - name: a news entry alone is no change to a package
    steps:
      - open: { by: committer, files: { changelog/new.md: News. } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: beside a change to a package, without: [maintainer can merge] }
  - name: a news entry may not be edited
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, changelog/old.md: Other news. } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: may only add }
  - name: nor deleted
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, changelog/old.md: null } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: may only add }
  - name: nor renamed
    steps:
      - open: { by: committer, renames: { changelog/old.md: changelog/new.md }, files: { pkgs/by-name/ap/apple/fix.patch: fix } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: may only add }
  - name: nor one that the base has gained since
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, changelog/new.md: News. } }
      - commit: { branch: master, files: { changelog/new.md: News. } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: already has `changelog/new.md` }
  - name: a companion that is a symlink needs a committer
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, tests/apple/lib: { symlink: ../../lib } } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
      - expect: { state: open, says: needs a committer's approval }
      - review: { by: second-committer, state: approve }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged }
  - name: so does one that becomes one
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, nixos/tests/apple.nix: { symlink: berry.nix } } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: needs a committer's approval }
  - name: and a news entry that is one
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, changelog/new.md: { symlink: ../README.md } } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: needs a committer's approval }
  - name: and a submodule
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, tests/apple/sub: { submodule: abababababababababababababababababababab } } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: needs a committer's approval }
  - name: a sensitive change made through a companion is seen
    steps:
      - commit: { branch: master, files: { tests/apple/broken.nix: "false", pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta.maintainers = with lib.maintainers; [ keeper cokeeper ]; meta.broken = import ../../../../tests/apple/broken.nix; }' } }
      - open: { by: committer, files: { tests/apple/broken.nix: "true" } }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: marks `apple` broken }
  - name: a rebase lands them commit by commit
    config: { merge: { method: rebase }, layout: { companions: ['nixos/tests/{name}.nix', 'tests/{name}/**', 'changelog/*.md'] } }
    steps:
      - open: { by: committer, commits: [{ files: { pkgs/by-name/ap/apple/fix.patch: fix } }, { files: { tests/apple/new.nix: new, changelog/new.md: News. } }, { files: { changelog/new.md: Better news. } }] }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: merged, files: { changelog/new.md: Better } }
  - name: but not a commit that edits a news entry, though the next undoes it
    config: { merge: { method: rebase }, layout: { companions: ['nixos/tests/{name}.nix', 'tests/{name}/**', 'changelog/*.md'] } }
    steps:
      - open: { by: committer, commits: [{ files: { pkgs/by-name/ap/apple/fix.patch: fix, changelog/old.md: Other news. } }, { files: { changelog/old.md: Old news. } }] }
      - checks: { build: success }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { state: open, says: also change `changelog/old.md` }
  - name: nobody is told that they may add an owners file
    config: { layout: { companions: ['*'] } }
    steps:
      - open: { by: committer, files: { pkgs/by-name/ap/apple/fix.patch: fix, CODEOWNERS: '* @keeper' } }
      - comment: { by: keeper, body: /merge }
      - run: events
    expect: { says: committer has to merge it, silent: may only add }
