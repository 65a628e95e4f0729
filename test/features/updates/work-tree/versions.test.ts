import { describe, expect, test } from 'vitest';
import { parseConfig } from '../../../../src/config/load.ts';
import { listen } from '../../../nix/hash/loopback.ts';
import { bump, commitOf, fileOf, fromGitHub, OLD, recipe, scripted, tarball, textsIn, world } from './fixture.ts';

const HASH = `hash = "${OLD}";`;
const TAGS = ['v1.0', 'v1.0.1', 'v1.0.95', 'v1.2', 'v1.3', 'v2.0-rc1'];
const VERSION = '${version}';

function download(path: string) {
  return `fetchurl { url = "https://github.com/up/tool/${path}"; ${HASH} }`;
}

async function outcomeOf(tool: string, rule = {}, tags = TAGS) {
  const { outcomes } = await world({ tool }, { packages: [{ match: 'tool', ...rule }] }, tags);
  return (await outcomes({}, { nix: false })).tool;
}

describe("a tag's new style", () => {
  test.each([
    ['1.0 v1.1', 'tag = version;', `tag = "v${VERSION}";`],
    ['v1.0 1.1', `rev = "v${VERSION}";`, 'rev = version;'],
    ['v1.0 tool-v1.1', `rev = "refs/tags/v${VERSION}";`, `rev = "refs/tags/tool-v${VERSION}";`],
    ['tool-1.0 v1.1', `tag = "\${pname}-${VERSION}";`, `tag = "v${VERSION}";`],
    ['v1.0 tool-1.1', 'tag = "v" + version;', 'tag = "tool-" + version;'],
    ['1.0 v1.1', 'tag = "1.0";', 'tag = "v1.1";'],
  ])('%s turns %s into %s', async (tags, before, after) => {
    const decoy = `passthru.data = ${fromGitHub(`tag = "v9"; ${HASH}`, 'data')};`;
    const outcome = await outcomeOf(recipe(decoy, { src: fromGitHub(`${before} ${HASH}`) }), {}, tags.split(' '));
    expect(textsIn(outcome)['package.nix']).toContain(`repo = "tool"; ${after} hash`);
    expect(textsIn(outcome)['package.nix']).toContain(decoy);
  });

  test('in an address, and in the link to the changelog', async () => {
    const changelog = `meta.changelog = "https://github.com/up/tool/releases/tag/${VERSION}";`;
    const src = download(`releases/download/${VERSION}/tool-${VERSION}.bin`);
    const outcome = await outcomeOf(recipe(changelog, { src }), {}, ['1.0', 'v1.1']);
    expect(textsIn(outcome)['package.nix']).toContain(`download/v${VERSION}/tool-${VERSION}.bin`);
    expect(outcome.links.changelog).toBe('https://github.com/up/tool/releases/tag/v1.1');
  });
});

test.each([
  [{}, '1.3'],
  [{ oddMinorsUnstable: true }, '1.2'],
  [{ ignoreVersions: ['1.3', '1.2*'] }, '1.0.95'],
  [{ tagPattern: 'v(1\\.0\\.\\d)$' }, '1.0.1'],
  [{ prereleases: true }, '2.0-rc1'],
])('the keys %j take %s', async (rule, to) => {
  expect(await outcomeOf(recipe(), rule)).toMatchObject({ status: 'updated', to });
});

test.each(['tagPattern: "v(.*"', 'tagPattern: "v.*"', 'ignoreVersions: [1.10]'])('the key %s is refused', (key) => {
  expect(() => parseConfig(`updates: { packages: [{ match: a, ${key} }] }`, 'upkeep.yml')).toThrow(
    /expected a .* such as/,
  );
});

test('a snapshot whose commit has since been tagged changes only its version', async () => {
  const src = fromGitHub(`rev = "${commitOf('v1.1')}"; ${HASH}`);
  const tool = recipe('', { src, version: '"1.0-unstable-2026-01-02"' });
  const { upstream, outcomes } = await world({ tool });
  upstream.routes['/repos/up/tool/commits'] = [
    { sha: commitOf('v1.1'), commit: { committer: { date: upstream.date } } },
  ];
  expect(textsIn((await outcomes({}, { nix: false })).tool)['package.nix']).toBe(recipe('', { src, version: '"1.1"' }));
});

describe('stock updaters', () => {
  test.each([
    ['nix-update-script { extraArgs = [ "--version-regex" "^v(1\\\\.0\\\\.1)$" ]; }', '1.0.1'],
    ['nix-update-script { attrPath = "tool"; extraArgs = [ "--version-regex=(v1.2)" ]; }', '1.2'],
    ['nix-update-script { extraArgs = [ "--version=unstable" "--use-github-releases" ]; }', '2.0-rc1'],
    ['gitUpdater { rev-prefix = "v"; odd-unstable = true; url = "https://github.com/up/tool.git"; }', '1.2'],
    ['gitUpdater { ignoredVersions = "^1.[23]"; patchlevel-unstable = true; }', '1.0.1'],
    ['gitUpdater { allowedVersions = "^1.0"; }', '1.0.95'],
    ['gnome.updateScript { packageName = "tool"; versionPolicy = "odd-unstable"; }', '1.2'],
    ['gnome.updateScript { packageName = "tool"; freeze = true; }', '1.0.95'],
  ])('%s takes %s without Nix', async (script, to) => {
    expect(await outcomeOf(recipe(`passthru.updateScript = pkgs.${script};`))).toMatchObject({ method: 'edit', to });
  });

  test.each([
    ['nix-update-script { extraArgs = [ "--version=branch" ]; }', '1.3-unstable-2026-01-02', undefined],
    ['nix-update-script { extraArgs = [ "--version" "branch=dev" ]; }', '1.3-unstable-2026-01-02', 'dev'],
    ['unstableGitUpdater { hardcodeZeroVersion = true; branch = "dev"; }', '0-unstable-2026-01-02', 'dev'],
  ])('%s follows a branch to %s', async (script, to, branch) => {
    const src = fromGitHub(`rev = "${commitOf('old')}"; ${HASH}`);
    const tool = recipe(`passthru.updateScript = pkgs.${script};`, { src, version: '"0-unstable-2025-01-01"' });
    const { outcomes, updater } = await world({ tool }, {}, TAGS);
    expect((await outcomes({}, { nix: false })).tool).toMatchObject({ method: 'edit', to });
    expect((await updater().plan())[0].rules.branch).toBe(branch);
  });

  test.each([
    'nix-update-script { extraArgs = [ "--version=skip" ]; }',
    'nix-update-script { extraArgs = [ "--version-regex" "(?P<v>.*)" ]; }',
    'nix-update-script { attrPath = "other"; }',
    'gitUpdater { ignoredVersions = "[[:alpha:]]"; }',
    'gitUpdater { url = "https://github.com/up/other"; }',
    'unstableGitUpdater { tagConverter = ./convert.sh; }',
  ])('%s is left to the updater itself', async (script) => {
    const { updater } = await world({ tool: recipe(`passthru.updateScript = pkgs.${script};`) });
    expect(await updater().plan()).toMatchObject([{ method: 'script' }]);
  });
});

test("a variant does not run its base's script", async () => {
  const { updater } = await world({
    ...scripted('tool', bump()),
    'tool-lite': '{ tool }: tool.override { }',
    'tool-git': '{ tool }: tool.overrideAttrs { passthru.updateScript = ./own.sh; }',
    'tool-beta': '{ tool }: tool.overrideAttrs { version = "2.0"; }',
  });
  expect(await updater().plan()).toMatchObject([
    { name: 'tool', method: 'script' },
    { name: 'tool-beta', method: 'skip' },
    { name: 'tool-git', method: 'script' },
    { name: 'tool-lite', method: 'skip', reason: expect.stringContaining('from another package') },
  ]);
});

describe('a script', () => {
  test.each([
    ['1.0-rc1', '1.0', {}, undefined, 'updated'],
    ['1.0', '1.1-rc1', {}, undefined, 'skipped'],
    ['1.0', '1.1-rc1', {}, '1.1-rc1', 'updated'],
    ['1.0', '1.1-rc1', { prereleases: true }, undefined, 'updated'],
    ['1.0', '1.1', { oddMinorsUnstable: true }, undefined, 'skipped'],
    ['1.0', '1.1', {}, '1.2', 'skipped'],
    ['1.0', '1.0-rc1', {}, undefined, 'failed'],
  ])('from %s to %s, with %j and asked for %s, has %s', async (from, to, rule, asked, status) => {
    const files = scripted('tool', bump(to).replace('"1.0"', `"${from}"`));
    const tool = files.tool.replace('"1.0"', `"${from}"`);
    const updater = (await world({ ...files, tool }, { packages: [{ match: 'tool', ...rule }] })).updater({
      nix: false,
    });
    const [outcome] = await updater.update(await updater.plan({ names: ['tool'], to: asked }));
    expect(outcome.status).toBe(status);
    if (status === 'skipped' && !asked)
      expect(outcome).toMatchObject({ to, reason: expect.stringContaining(`--to ${to}`) });
  });
});

describe('downloads', () => {
  async function fetching(src: string, ...answers: [number, string | Buffer][]) {
    let requests = 0;
    const url = await listen((_, response) => {
      const [status, body] = answers[Math.min(requests++, answers.length - 1)];
      response.writeHead(status).end(body);
    });
    const { outcomes } = await world({ tool: recipe('', { src }) }, { mirrors: { 'https://github.com/': `${url}/` } });
    const { tool } = await outcomes({}, { nix: false, sleep: async () => {} });
    return { ...tool, requests };
  }
  const archive = download(`archive/v${VERSION}.tar.gz`);
  const PAGE = '\ufeff\n<!DOCTYPE html><title>Not here</title>';

  test.each([
    [archive, PAGE],
    [archive, '{"error":"gone"}'],
    [archive, ''],
    [fromGitHub(), PAGE],
    [download(`releases/download/v${VERSION}/tool`), PAGE],
  ])('%s fails if it is %j', async (src, body) => {
    const reason = expect.stringContaining('in its place');
    expect(await fetching(src, [200, body])).toMatchObject({ status: 'failed', reason, requests: 1 });
  });

  test('a page that was meant is hashed', async () => {
    expect(await fetching(download(`raw/v${VERSION}/manual.html`), [200, PAGE])).toMatchObject({ status: 'updated' });
  });

  test('an outage is tried again, and a missing file is not', async () => {
    const good = await tarball({ 'top/README': '' });
    expect(await fetching(archive, [503, ''], [429, ''], [200, good])).toMatchObject({ status: 'updated' });
    expect(await fetching(archive, [503, ''])).toMatchObject({ status: 'failed', isOutage: true, requests: 3 });
    expect(await fetching(archive, [404, ''])).toMatchObject({ status: 'failed', isOutage: undefined, requests: 1 });
  });
});

test('--list names nothing that it made up', async () => {
  const rev = `"${commitOf('old').slice(0, 20)}" + "${commitOf('old').slice(20)}"`;
  const src = `fetchurl { url = "https://github.com/up/tool/raw/\${${rev}}/tool-${VERSION}"; ${HASH} }`;
  const [plan] = await (await world({ tool: recipe('', { src }) })).updater().plan();
  expect(plan).toMatchObject({ method: 'skip', reason: expect.not.stringMatching(/\d/) });
  const table = recipe('', {
    version: 'release',
    builder: `let release = "1.0"; in { "1.0" = stdenv.mkDerivation; }.\${release}`,
  });
  const [other] = await (await world({ tool: table })).updater().plan();
  expect(other).toMatchObject({ method: 'skip', reason: expect.not.stringMatching(/\d/) });
});

test('the command takes a held version of one package', async () => {
  const { json, upkeep, read } = await world({ tool: recipe() }, {}, ['v1.0', 'v2026.1']);
  expect((await json(['outdated'])).tool).toMatchObject({ status: 'held', version: '1.0', to: '2026.1' });
  expect(await upkeep(['update', '--to', '2026.1'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('exactly one'),
  });
  expect(await upkeep(['update', 'tool', '--to', '2026.1'])).toMatchObject({ code: 0 });
  expect(read(fileOf('tool'))).toContain('"2026.1"');
});
