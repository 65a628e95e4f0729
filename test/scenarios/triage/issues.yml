# A new issue that names a package reaches its maintainers.
extends: ../world-plain.yml
cases:
  - name: a new issue mentions the maintainers once
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: 'apple: it crashes' }
      - run: events
      - run: full-sweep
      - reword: { by: stranger, title: 'berry: it crashes' }
      - run: events
      - run: full-sweep
    expect: { says: '@keeper @cokeeper: .*`apple`', posted: 1 }
  - name: not unless the key is on
    steps:
      - issue: { by: stranger, title: 'apple: it crashes' }
      - run: events
      - run: full-sweep
    expect: { posted: 0 }
  - name: a sweep makes up for a lost event
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: 'apple: it crashes' }
      - wait: 2h
      - run: sweep
      - run: sweep
    expect: { says: '@keeper', posted: 1 }
  - name: an old issue mentions nobody, whatever happens to it
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: 'apple: it crashes' }
      - wait: 25h
      - run: full-sweep
      - close: { by: stranger }
      - reopen: { by: stranger }
      - comment: { by: stranger, body: Still so. }
      - run: events
      - run: full-sweep
    expect: { posted: 0 }
  - name: 'the title apple does not build names a package'
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: 'apple does not build' }
      - run: events
    expect: { says: '@keeper' }
  - name: 'the title [Apple] crash names a package'
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: '[Apple] crash' }
      - run: events
    expect: { says: '@keeper' }
  - name: 'the title `apple` 1.0: crash names a package'
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: '`apple` 1.0: crash' }
      - run: events
    expect: { says: '@keeper' }
  - name: 'the title apple, berry: crash names a package'
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: 'apple, berry: crash' }
      - run: events
    expect: { says: '@cokeeper @berry-keeper' }
  - name: 'the title applesauce: crash calls nobody'
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: 'applesauce: crash' }
      - run: events
    expect: { posted: 0 }
  - name: 'the title apple-pie: crash calls nobody'
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: 'apple-pie: crash' }
      - run: events
    expect: { posted: 0 }
  - name: 'the title Apple silicon is slow calls nobody'
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: 'Apple silicon is slow' }
      - run: events
    expect: { posted: 0 }
  - name: 'the title Crash in apple calls nobody'
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: 'Crash in apple' }
      - run: events
    expect: { posted: 0 }
  - name: 'the title ../apple: crash calls nobody'
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: '../apple: crash' }
      - run: events
    expect: { posted: 0 }
  - name: 'the title orphan: crash calls nobody'
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: 'orphan: crash' }
      - run: events
    expect: { posted: 0 }
  - name: its author is not mentioned
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: keeper, title: 'apple: it crashes' }
      - run: events
      - run: full-sweep
    expect: { says: '@cokeeper', silent: '@keeper' }
  - name: nor is someone who opted out under a new login
    config: { reviews: { issues: true, optOut: [renamed] } }
    steps:
      - rename: { user: keeper, to: renamed }
      - issue: { by: stranger, title: 'apple: it crashes' }
      - run: events
      - run: full-sweep
    expect: { says: '^@cokeeper:' }
  - name: whoever took a maintainer's login is not mentioned
    config: { reviews: { issues: true } }
    steps:
      - rename: { user: keeper, to: renamed }
      - signUp: { user: keeper, id: 999 }
      - issue: { by: stranger, title: 'apple: it crashes' }
      - run: events
      - run: full-sweep
    expect: { says: '@renamed', silent: '@keeper' }
  - name: over the limit, nobody is
    config: { reviews: { issues: true, limit: 1 } }
    steps:
      - issue: { by: stranger, title: 'apple: it crashes' }
      - run: events
      - run: full-sweep
    expect: { posted: 0 }
  - name: nor where pings are off
    config: { reviews: { issues: true, enabled: false } }
    steps:
      - issue: { by: stranger, title: 'apple: it crashes' }
      - run: events
      - run: full-sweep
    expect: { posted: 0 }
  - name: a locked issue is left alone
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: 'apple: it crashes' }
      - lock: { by: committer }
      - run: events
      - run: full-sweep
    expect: { posted: 0 }
  - name: a mention that was deleted does not come back
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: 'apple: it crashes' }
      - run: events
      - run: full-sweep
      - deleteComment: { by: committer, of: 'github-actions[bot]' }
      - run: events
      - run: full-sweep
    expect: { comments: 0, posted: 1 }
  - name: nor one that is buried
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: 'apple: it crashes' }
      - run: events
      - run: full-sweep
      - comment: { by: stranger, body: Me too. }
      - comment: { by: stranger, body: Me too. }
      - comment: { by: stranger, body: Me too. }
      - comment: { by: stranger, body: Me too. }
      - comment: { by: stranger, body: Me too. }
      - comment: { by: stranger, body: Me too. }
      - comment: { by: stranger, body: Me too. }
      - comment: { by: stranger, body: Me too. }
      - comment: { by: stranger, body: Me too. }
      - comment: { by: stranger, body: Me too. }
      - run: full-sweep
    expect: { posted: 1 }
  - name: a name with its version, as a build log has it, names the package
    config: { reviews: { issues: true } }
    steps:
      - issue: { by: stranger, title: apple-1.0 fails to build }
      - run: events
    expect: { says: "@keeper" }
