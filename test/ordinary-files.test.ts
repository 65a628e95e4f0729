import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { loadConfig } from '../src/config/load.ts';
import { parseLabelerFile } from '../src/features/triage/rules/labels/labeler-file.ts';
import { GitHubClient } from '../src/github/client/client.ts';
import { RemoteTree } from '../src/github/git/remote-tree.ts';
import { runBot } from '../src/jobs/run.ts';
import { FolderTree } from '../src/map/folder-tree.ts';
import { GitTree } from '../src/map/git-tree.ts';
import { Ownership } from '../src/map/ownership.ts';
import { loadOwners, ownersOf, readOwners } from '../src/map/readers/codeowners/owners-file.ts';
import { ask, askEach, type Tree } from '../src/map/tree.ts';
import { startGitHub } from '../src/simulator/github/index.ts';
import { loadScenario } from '../src/simulator/scenario/load.ts';
import { folderWith, readProjectFile } from './action/support.ts';
import { repositoryWith, upkeep } from './cli/maps/support.ts';
import { recipe, world } from './features/updates/work-tree/fixture.ts';

const REPOSITORY = 'example/packages';
const CONFIG = '.github/upkeep.yml';
const LABELER = '.github/labeler.yml';
const OWNERS = 'équipe/OWNERS';
const LIST = 'maintainers/maintainer-list.nix';
const HELLO = 'café/hello/package.nix';

const CLEAN = {
  [CONFIG]: `# Règles
layout:
  packages: [café/*]
owners: [${OWNERS}]
merge:
  trustedAuthors: [{ login: updater }]
labels:
  byMaintainer: à nous
reviews:
  optOut: [resting]
`,
  [LABELER]: "thé:\n  - changed-files:\n      - any-glob-to-any-file: 'café/**'\n",
  [OWNERS]: '# Propriétaires\n* @nobody\n/café/ @owner @resting\n',
  [LIST]: '{\n  keeper = { name = "René"; github = "keeper"; githubId = 11; };\n}\n',
  [HELLO]: `{ lib, stdenv }:
stdenv.mkDerivation {
  pname = "hello"; # première
  version = "1.0";
  meta.maintainers = [ lib.maintainers.keeper ];
}
`,
};

type Files = Record<string, string | Buffer>;

function utf16(text: string) {
  return Buffer.from(`\uFEFF${text}`, 'utf16le');
}

const FORMS: Record<string, (text: string, path: string) => string | Buffer> = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'mixed line ends': (text) => text.replace('\n', '\r\n'),
  'UTF-16 and CRLF': (text) => utf16(text.replaceAll('\n', '\r\n')),
  'big-endian UTF-16': (text) => utf16(text).swap16(),
  'blank lines and trailing spaces': (text) => `\n${text.replaceAll('\n', ' \n  \n\n')}`,
  'no final line end': (text) => text.trimEnd(),
  tabs: (text, path) => (path.endsWith('.yml') ? text.replaceAll(': ', ':\t') : text.replace(/ +/g, '\t')),
  'decomposed accents': (text) => text.normalize('NFD'),
  'logins in capitals': (text) => text.replace(/"keeper"|@owner|\[resting|updater/g, (login) => login.toUpperCase()),
};

function savedAs(form: (typeof FORMS)[string]): Files {
  return Object.fromEntries(Object.entries(CLEAN).map(([path, text]) => [path, form(text, path)]));
}

async function gitHubWith(files: Files) {
  const github = await startGitHub({
    repository: REPOSITORY,
    users: { keeper: 11, owner: 12, resting: 13, updater: 14 },
    teams: { helpers: { access: 'triage', members: ['keeper', 'owner', 'resting'] } },
    mergeQueue: false,
    branches: { main: files },
  });
  onTestFinished(() => github.close());
  const access = { apiUrl: github.url, token: github.token, repository: REPOSITORY, sleep: async () => {} };
  return { github, access };
}

async function treesOf(files: Files): Promise<Tree[]> {
  const { folder, commit } = repositoryWith({});
  const committed = await GitTree.open(folder, commit(files));
  const { access } = await gitHubWith(files);
  return [new FolderTree(folder), committed, new RemoteTree(new GitHubClient(access), 'HEAD')];
}

async function reading(tree: Tree) {
  const { layout, owners, labels } = await loadConfig(tree);
  const ownership = new Ownership(tree, layout);
  const [hello] = (await ownership.packages(await ownership.names())).values();
  return {
    label: labels.byMaintainer,
    labeler: [...parseLabelerFile(await ask(tree, () => tree.read(LABELER)), LABELER).labels.keys()],
    owners: ownersOf(await readOwners(tree, owners), HELLO).map((login) => login.toLowerCase()),
    hello: [hello.version, hello.complete, hello.maintainers.map(({ id }) => id)],
  };
}

/** A trusted bot's update, on which the maintainer says to merge. */
async function tended(files: Files, path = HELLO) {
  const { github, access } = await gitHubWith(files);
  const trigger = { kind: 'pull', number: 1 } as const;
  github.open({ by: 'updater', title: 'hello: 1.0 -> 1.1', files: { [path]: CLEAN[HELLO].replace('1.0', '1.1') } });
  github.advance(60_000);
  const [first] = (await runBot({ ...access, trigger })).pulls;
  const { labels, reviewers } = github.pulls()[0];
  github.checks(1, { build: 'success' });
  github.comment(1, { by: 'keeper', body: '/merge' });
  github.advance(60_000);
  await runBot({ ...access, trigger });
  const { state } = github.pulls()[0];
  return { errors: first.errors, notices: first.notices, labels, reviewers: reviewers.toSorted(), state };
}

const READ = { label: 'à nous', labeler: ['thé'], owners: ['owner', 'resting'], hello: ['1.0', true, [11]] };
const TENDED = {
  errors: [],
  notices: [],
  labels: expect.arrayContaining(['thé']),
  reviewers: ['keeper', 'owner'],
  state: 'merged',
};

describe.each(Object.entries(FORMS))('files saved with %s', (_name, form) => {
  test('read the same from a folder, a commit and GitHub', async () => {
    for (const tree of await treesOf(savedAs(form))) expect(await reading(tree)).toEqual(READ);
  });

  test('bring the same labels, pings and merge', async () => {
    expect(await tended(savedAs(form))).toEqual(TENDED);
  });
});

test('names with decomposed accents are found by files that compose them', async () => {
  const files = Object.fromEntries(Object.entries(CLEAN).map(([path, text]) => [path.normalize('NFD'), text]));
  for (const tree of await treesOf(files)) expect(await reading(tree)).toEqual(READ);
  expect(await tended(files, HELLO.normalize('NFD'))).toEqual(TENDED);
});

describe('another code page', () => {
  function latin1(path: keyof typeof CLEAN): Files {
    return { ...CLEAN, [path]: Buffer.from(CLEAN[path], 'latin1') };
  }

  test.each([
    [CONFIG, 3],
    [LABELER, 1],
    [OWNERS, 3],
  ])('in %s is named, with line %i', async (path, line) => {
    for (const tree of await treesOf(latin1(path))) {
      await expect(reading(tree)).rejects.toThrow(new RegExp(`^${path}:${line}: .*save the file as UTF-8`));
    }
  });

  test.each([LIST, HELLO])('does no harm in the comments and names of %s', async (path) => {
    for (const tree of await treesOf(latin1(path))) expect(await reading(tree)).toEqual(READ);
  });

  test('in an owners file is reported by the bot, which carries on', async () => {
    const notices = [expect.stringContaining(`${OWNERS}:3: this pattern is not valid UTF-8`)];
    expect(await tended(latin1(OWNERS))).toEqual({ ...TENDED, notices, reviewers: ['keeper'] });
  });

  test('in an owners file that is the map grants nothing to an earlier line', async () => {
    const config = `layout: { packages: [café/*], ownersFile: ${OWNERS} }\nmerge: { trustedAuthors: [{ login: updater }] }`;
    const files = { ...CLEAN, [CONFIG]: config, [OWNERS]: Buffer.from('* @keeper\n/café/ @owner\n', 'latin1') };
    expect(await tended(files)).toMatchObject({ state: 'open', errors: [expect.stringContaining(`${OWNERS}:2: `)] });
  });

  test('in an owners file is a finding of upkeep check', async () => {
    const { stdout, code } = await upkeep(folderWith(latin1(OWNERS)), ['check']);
    expect([code, stdout]).toEqual([1, expect.stringMatching(/OWNERS:3.*not valid UTF-8/)]);
  });
});

test('what is not text is refused in the same words everywhere', async () => {
  const files = {
    'unmarked.yml': Buffer.from('a: b', 'utf16le'),
    'late.nix': `${' '.repeat(9000)}\0`,
    'icon.png': Buffer.from([0x89, 0, 0, 1]),
  };
  for (const tree of await treesOf(files)) {
    for (const path of Object.keys(files)) {
      await expect(ask(tree, () => tree.read(path))).rejects.toThrow(`${path} is not text; save it as UTF-8`);
    }
  }
});

test('images cost no request of their own', async () => {
  const paths = ['a.png', 'b.png', 'c.ico'];
  const { github, access } = await gitHubWith(
    Object.fromEntries(paths.map((path) => [path, Buffer.from(`\0${path}`)])),
  );
  const tree = new RemoteTree(new GitHubClient(access), 'HEAD');
  await expect(askEach(tree, paths, (path) => tree.read(path))).rejects.toThrow('not text');
  expect(github.takeCounts().reads).toBe(1);
});

test("the paths in a pull request's configuration are not looked up", async () => {
  async function reads(count: number) {
    const { github, access } = await gitHubWith(CLEAN);
    const owners = Array.from({ length: count }, (_, index) => `folder${index}/é`);
    github.open({ by: 'updater', files: { [CONFIG]: JSON.stringify({ owners }) } });
    await runBot({ ...access, trigger: { kind: 'pull', number: 1 } });
    return github.takeCounts().reads;
  }
  expect(await reads(30)).toBe(await reads(1));
});

describe('an owners file', () => {
  test.each([
    ['size', `# ${'x'.repeat(9000)}\n`.repeat(334), 'OWNERS is larger than 3 MB'],
    ['lines', 'a\n'.repeat(50_001), 'OWNERS has more than 50000 lines'],
    ['line length', `a\n${'a'.repeat(10_001)}`, 'OWNERS:2: the line is longer than 10000 characters'],
  ])('past the limit of %s is refused, also in a pull request', async (_name, text, message) => {
    expect(() => loadOwners(text, 'OWNERS')).toThrow(message);
    const { github, access } = await gitHubWith(CLEAN);
    github.open({ by: 'updater', files: { [OWNERS]: text } });
    await runBot({ ...access, trigger: { kind: 'pull', number: 1 } });
    expect(github.pulls()[0].reviews).toEqual([expect.stringContaining(message)]);
  });

  test('at the limit is read', () => {
    expect(loadOwners(`${'a'.repeat(10_000)}\n${'a\n'.repeat(49_999)}`, 'OWNERS')).toHaveLength(50_000);
  });
});

describe('a scenario', () => {
  const demo = readProjectFile('examples/demo.yml');

  function load(content: string | Buffer) {
    return loadScenario(join(folderWith({ 's.yml': content }), 's.yml'));
  }

  test.each(['a byte-order mark', 'CRLF', 'mixed line ends', 'UTF-16 and CRLF', 'big-endian UTF-16'])(
    'reads the same with %s',
    (name) => expect(load(FORMS[name](demo, 's.yml'))).toEqual(load(demo)),
  );

  test('may be JSON indented with tabs', () => {
    const scenario = { branches: { main: {} }, cases: [{ name: 'a', steps: [{ run: 'sweep' }] }] };
    expect(load(JSON.stringify(scenario, null, '\t'))).toEqual(load(JSON.stringify(scenario)));
  });

  test.each([
    ['a login in capitals', demo.replace('by: committer', 'by: COMMITTER'), /"COMMITTER"; the nearest is "committer"/],
    ['a tab', demo.replace('  owners:', '\towners:'), /s\.yml:7: .*not tabs/],
    ['too much text', '#'.repeat(3 << 20), /s\.yml: is larger than 1 MiB/],
  ])('with %s is told the cause', (_name, text, message) => {
    expect(() => load(text)).toThrow(message);
  });
});

test('upkeep sri leaves UTF-16 alone, and says why', async () => {
  const folder = folderWith({});
  const bytes = utf16(`fetchurl { sha256 = "${'0'.repeat(64)}"; }`);
  writeFileSync(join(folder, 'a.nix'), bytes);
  expect(await upkeep(folder, ['sri', 'a.nix'])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/a\.nix: .*UTF-16/),
  });
  expect(readFileSync(join(folder, 'a.nix'))).toEqual(bytes);
});

test('an update leaves UTF-16 alone, and says why', async () => {
  const { outcomes } = await world({ tool: utf16(recipe()) });
  expect((await outcomes()).tool).toMatchObject({ status: 'skipped', reason: expect.stringContaining('is not UTF-8') });
});
