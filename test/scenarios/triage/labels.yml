# State, package and path labels.
extends: ../world.yml
cases:
  - name: plain names without the preset
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{}'}}
      - open: {by: keeper, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - review: {by: cokeeper, state: approve}
      - run: events
    expect: {labels: ['by maintainer', 'approved by maintainer', 'approvals: 1'], without: ['11.by: package-maintainer', '12.approvals: 1']}
  - name: a label can be renamed or switched off
    steps:
      - commit: {branch: master, files: {.github/upkeep.yml: '{preset: nixpkgs, labels: {byMaintainer: ours, oneApproval: false}}'}}
      - open: {by: keeper, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - review: {by: cokeeper, state: approve}
      - run: events
    expect: {labels: ['ours', '12.approved-by: package-maintainer'], without: ['11.by: package-maintainer', '12.approvals: 1']}
  - name: a label that a person removed stays off
    steps:
      - open: {by: keeper, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - unlabel: {by: committer, name: '11.by: package-maintainer'}
      - push: {by: keeper, files: {pkgs/by-name/ap/apple/b.patch: b}}
      - run: events
      - run: full-sweep
    expect: {without: ['11.by: package-maintainer']}
  - name: labels that a person set stay on
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - label: {by: committer, name: '6.topic: lib'}
      - label: {by: committer, name: '1.severity: security'}
      - label: {by: committer, name: '2.status: merge conflict'}
      - label: {by: committer, name: '9.needs: reviewer'}
      - wait: 10m
      - run: events
      - run: full-sweep
    expect: {labels: ['6.topic: lib', '1.severity: security', '2.status: merge conflict', '9.needs: reviewer']}
  - name: ceasing to maintain relabels
    steps:
      - open: {by: keeper, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - review: {by: cokeeper, state: approve}
      - run: events
      - commit: {branch: master, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta = with lib.maintainers; { maintainers = [ teammate ]; }; }'}}
      - run: full-sweep
    expect: {labels: ['12.approvals: 1'], without: ['11.by: package-maintainer', '12.approved-by: package-maintainer']}
  - name: naming oneself in the pull request earns nothing
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta = with lib.maintainers; { maintainers = [ author ]; }; }'}}
      - run: events
    expect: {without: ['11.by: package-maintainer'], reviewers: [cokeeper, keeper]}
  - name: maintaining one of two packages is not enough
    steps:
      - open: {by: keeper, files: {pkgs/by-name/ap/apple/a: a, pkgs/by-name/be/berry/b: b}}
      - review: {by: teammate, state: approve}
      - run: events
    expect: {labels: ['12.approved-by: package-maintainer'], without: ['11.by: package-maintainer']}
  - name: approvals count people, and a comment takes none back
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - review: {by: committer, state: approve}
      - review: {by: committer, state: approve}
      - run: events
      - review: {by: stranger, state: approve}
      - review: {by: committer, state: comment}
      - run: events
    expect: {labels: ['12.approvals: 2'], without: ['12.approvals: 1', '12.approvals: 3+', '12.approved-by: package-maintainer']}
  - name: three approvals, one after an objection
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - review: {by: keeper, state: request-changes}
      - review: {by: committer, state: approve}
      - review: {by: stranger, state: approve}
      - run: events
      - review: {by: keeper, state: approve}
      - run: events
    expect: {labels: ['12.approvals: 3+', '12.approved-by: package-maintainer'], without: ['12.approvals: 2']}
  - name: a review by anyone ends the need of a reviewer
    steps:
      - open: {by: author, files: {pkgs/by-name/or/orphan/fix.patch: fix}}
      - run: events
      - review: {by: stranger, state: comment}
      - run: events
    expect: {without: ['9.needs: reviewer']}
  - name: the author's own review does not
    steps:
      - open: {by: author, files: {pkgs/by-name/or/orphan/fix.patch: fix}}
      - review: {by: author, state: comment}
      - run: events
    expect: {labels: ['9.needs: reviewer']}
  - name: a reviewer is needed once all have stepped back
    steps:
      - open: {by: keeper, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - unrequest: {by: cokeeper, user: cokeeper}
      - run: events
    expect: {labels: ['9.needs: reviewer'], without: ['7.no default reviewers']}
  - name: an update is read from the subject
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}, title: 'apple: 1.0 → 1.1'}
      - run: events
    expect: {labels: ['8.has: package (update)'], without: ['8.has: package (new)']}
  - name: a module is no update
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}, title: 'nixos/apple: 1.0 -> 1.1'}
      - run: events
    expect: {without: ['8.has: package (update)']}
  - name: a rename is no update
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}, title: 'apple: foo -> bar'}
      - run: events
    expect: {without: ['8.has: package (update)']}
  - name: a new package is labelled and pings nobody
    steps:
      - open: {by: author, files: {pkgs/by-name/ch/cherry/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "cherry"; version = "1.0"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}, title: 'cherry: init at 1.0'}
      - run: events
    expect: {labels: ['8.has: package (new)'], reviewers: []}
  - name: a subject alone makes no new package
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}, title: 'apple: init at 1.0'}
      - run: events
    expect: {without: ['8.has: package (new)']}
  - name: a conflict is not labelled in the first three minutes
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - commit: {branch: master, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.2"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - run: full-sweep
    expect: {without: ['2.status: merge conflict']}
  - name: a resolved conflict loses its label
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - commit: {branch: master, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.2"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - wait: 10m
      - run: full-sweep
      - run: full-sweep
      - push: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.2"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - push: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: full-sweep
      - run: full-sweep
    expect: {without: ['2.status: merge conflict']}
  - name: adding a known vulnerability is a security change
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; knownVulnerabilities = [ "CVE-1" ]; }; }'}}
      - run: events
    expect: {labels: ['1.severity: security']}
  - name: so is adding a second
    steps:
      - commit: {branch: master, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; knownVulnerabilities = [ "CVE-1" ]; }; }'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; knownVulnerabilities = [ "CVE-1" "CVE-2" ]; }; }'}}
      - run: events
    expect: {labels: ['1.severity: security']}
  - name: touching a vulnerable package is not
    steps:
      - commit: {branch: master, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; knownVulnerabilities = [ "CVE-1" ]; }; }'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
    expect: {without: ['1.severity: security']}
  - name: nor is a vulnerability taken out again
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; knownVulnerabilities = [ "CVE-1" ]; }; }'}}
      - run: events
      - push: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - run: events
    expect: {without: ['1.severity: security']}
  - name: unfree and broken
    steps:
      - open: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; broken = true; license = { shortName = "unfree"; free = false; }; }; }'}}
      - run: events
    expect: {labels: ['8.has: package (unfree)', '8.has: package (broken)'], without: ['1.severity: security']}
  - name: a repair is not broken
    steps:
      - commit: {branch: master, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.0"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; broken = true; }; }'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/package.nix: '{ lib, stdenv }: stdenv.mkDerivation { pname = "apple"; version = "1.1"; meta = with lib.maintainers; { maintainers = [ keeper cokeeper ]; }; }'}}
      - run: events
    expect: {without: ['8.has: package (broken)', '8.has: package (unfree)']}
  - name: a path label is set
    steps:
      - open: {by: author, files: {lib/extra.nix: '{ }'}}
      - run: events
    expect: {labels: ['6.topic: lib']}
  - name: a path label that a person removed stays off
    steps:
      - open: {by: author, files: {lib/extra.nix: '{ }'}}
      - run: events
      - unlabel: {by: committer, name: '6.topic: lib'}
      - push: {by: author, files: {lib/more.nix: '{ }'}}
      - run: events
    expect: {without: ['6.topic: lib']}
  - name: a pull request's own labeler file is ignored
    steps:
      - open: {by: author, files: {.github/labeler.yml: 'mine: [{head-branch: .}]'}}
      - run: events
    expect: {without: ['mine']}
  - name: the file without sync never removes
    steps:
      - commit: {branch: master, files: {.github/labeler-no-sync.yml: 'kept: [{changed-files: [{any-glob-to-any-file: lib/*}]}]'}}
      - open: {by: author, files: {lib/extra.nix: '{ }', pkgs/by-name/ap/apple/fix.patch: fix}}
      - run: events
      - push: {by: author, files: {lib/extra.nix: null}}
      - run: events
    expect: {labels: ['kept'], without: ['6.topic: lib']}
  - name: a base branch is labelled, but not by the file for development heads
    steps:
      - commit: {branch: master, files: {.github/labeler.yml: 'backport: [{base-branch: ^release-}]', .github/labeler-development-branches.yml: 'merge: [{head-branch: .}]'}}
      - open: {by: author, files: {pkgs/by-name/ap/apple/fix.patch: fix}, base: release-26.05}
      - run: events
    expect: {labels: ['backport'], without: ['merge']}
  - name: an error in a labeler file removes nothing and stops nothing
    steps:
      - open: {by: author, files: {lib/extra.nix: '{ }'}}
      - run: events
      - commit: {branch: master, files: {.github/labeler.yml: 'old: [lib/**]'}}
      - review: {by: committer, state: approve}
      - run: events
    expect: {labels: ['6.topic: lib', '12.approvals: 1']}
  - name: a conflict leaves it eligible, so that the label does not follow GitHub's test merges
    steps:
      - open: { by: r-ryantm, files: { pkgs/by-name/ap/apple/fix.patch: mine } }
      - run: events
      - commit: { branch: master, files: { pkgs/by-name/ap/apple/fix.patch: theirs } }
      - wait: 10m
      - run: full-sweep
      - run: full-sweep
    expect: { labels: ["2.status: merge conflict", "2.status: merge-bot eligible"] }
  - name: a package outside the package folders is read for its marks
    steps:
      - commit: { branch: master, files: { pkgs/development/python-modules/date/default.nix: '{ lib, buildPythonPackage, pythonAtLeast }: buildPythonPackage rec { pname = "date"; meta = with lib; {  }; }' } }
      - open: { by: author, files: { pkgs/development/python-modules/date/default.nix: '{ lib, buildPythonPackage, pythonAtLeast }: buildPythonPackage rec { pname = "date"; meta = with lib; { knownVulnerabilities = [ "CVE-1" ]; license = { free = false; }; broken = true; }; }' } }
      - run: events
    expect: { labels: ["1.severity: security", "8.has: package (unfree)", "8.has: package (broken)"] }
  - name: so is a new one
    steps:
      - open: { by: author, files: { pkgs/development/python-modules/date/default.nix: '{ lib, buildPythonPackage, pythonAtLeast }: buildPythonPackage rec { pname = "date"; meta = with lib; { knownVulnerabilities = [ "CVE-1" ]; }; }' } }
      - run: events
    expect: { labels: ["1.severity: security"], without: ["8.has: package (broken)"] }
  - name: its old vulnerability, and a condition that is not followed, earn no label
    steps:
      - commit: { branch: master, files: { pkgs/development/python-modules/date/default.nix: '{ lib, buildPythonPackage, pythonAtLeast }: buildPythonPackage rec { pname = "date"; meta = with lib; { knownVulnerabilities = [ "CVE-1" ]; }; }' } }
      - open: { by: author, files: { pkgs/development/python-modules/date/default.nix: '{ lib, buildPythonPackage, pythonAtLeast }: buildPythonPackage rec { pname = "date"; meta = with lib; { knownVulnerabilities = [ "CVE-1" ]; broken = pythonAtLeast "3.13"; }; }' } }
      - run: events
    expect: { without: ["1.severity: security", "8.has: package (unfree)", "8.has: package (broken)"] }
  - name: its labels go with its marks
    steps:
      - commit: { branch: master, files: { pkgs/development/python-modules/date/default.nix: '{ lib, buildPythonPackage, pythonAtLeast }: buildPythonPackage rec { pname = "date"; meta = with lib; {  }; }' } }
      - open: { by: author, files: { pkgs/development/python-modules/date/default.nix: '{ lib, buildPythonPackage, pythonAtLeast }: buildPythonPackage rec { pname = "date"; meta = with lib; { knownVulnerabilities = [ "CVE-1" ]; license = { free = false; }; broken = true; }; }' } }
      - run: events
      - push: { by: author, files: { pkgs/development/python-modules/date/default.nix: '{ lib, buildPythonPackage, pythonAtLeast }: buildPythonPackage rec { pname = "date"; meta = with lib; { broken = false; }; }' } }
      - run: sweep
    expect: { without: ["1.severity: security", "8.has: package (unfree)", "8.has: package (broken)"] }
  - name: and stay while it cannot be read
    steps:
      - commit: { branch: master, files: { pkgs/development/python-modules/date/default.nix: '{ lib, buildPythonPackage, pythonAtLeast }: buildPythonPackage rec { pname = "date"; meta = with lib; {  }; }' } }
      - open: { by: author, files: { pkgs/development/python-modules/date/default.nix: '{ lib, buildPythonPackage, pythonAtLeast }: buildPythonPackage rec { pname = "date"; meta = with lib; { knownVulnerabilities = [ "CVE-1" ]; license = { free = false; }; broken = true; }; }' } }
      - run: events
      - push: { by: author, files: { pkgs/development/python-modules/date/default.nix: '{ meta = ' } }
      - run: sweep
    expect: { labels: ["1.severity: security", "8.has: package (unfree)", "8.has: package (broken)"] }
