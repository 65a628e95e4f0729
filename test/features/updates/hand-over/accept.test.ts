import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parseConfig } from '../../../../src/config/load.ts';
import { LARGEST_RESULT } from '../../../../src/features/updates/hand-over/format.ts';
import { openHandOver } from '../../../../src/features/updates/hand-over/read.ts';
import { writeHandOver } from '../../../../src/features/updates/hand-over/write.ts';
import { Updater } from '../../../../src/features/updates/updater.ts';
import { folderWith } from '../../../action/support.ts';
import { hasNix, NO_NIX } from '../../../nix/language/real-nix.ts';
import { fileOf, folderOf, OLD, OTHER, recipe, scripted, sri, world } from '../work-tree/fixture.ts';

const COMMIT = 'c'.repeat(40);
const OWN = folderOf('tool');
const SCRIPTED = scripted('tool', 'exit 1');
const BUMPED = SCRIPTED.tool.replace('"1.0"', '"1.1"').replace(OLD, OTHER);

function file(path: string, text = 'text', mode = '100644') {
  return { path, after: { mode, content: Buffer.from(text).toString('base64') } };
}

function updated(files: object[], more = {}) {
  return { status: 'updated', to: '1.1', files, verified: [], ...more };
}

function beside(...files: object[]) {
  return updated([file(fileOf('tool'), BUMPED), ...files]);
}

function folderHolding(result: unknown) {
  return folderWith({
    'index.json': JSON.stringify({ format: 1, commit: COMMIT, scripts: [] }),
    'package-tool.json': typeof result === 'string' ? result : JSON.stringify(result),
  });
}

function holding(result: unknown) {
  return { handOver: openHandOver(folderHolding(result), COMMIT) };
}

test("a script's files are taken, but not its version, its words or what it says it verified", async () => {
  const { outcomes } = await world({ ...SCRIPTED, [`${OWN}/old.patch`]: 'old' });
  const said = { to: '9', verified: ['all is well'], commits: [{ message: 'mine' }] };
  const handed = { ...beside(file(`${OWN}/deps/a.json`), { path: `${OWN}/old.patch`, after: null }), ...said };
  const { tool } = await outcomes({}, holding(handed));
  expect(tool).toMatchObject({ to: '1.1', claimed: ['all is well'], commits: [{ message: 'tool: 1.0 -> 1.1' }] });
  expect(tool.files).toHaveLength(3);
  expect(tool.verified.join()).not.toMatch(/well|script ran/);
});

test.each([
  ["another package's file", beside(file(fileOf('other'))), /not its own/],
  ['a folder that only starts alike', beside(file(`${OWN}-2/package.nix`)), /not its own/],
  ['a workflow', beside(file('.github/workflows/a.yml')), /not its own/],
  ['a way out', beside(file(`${OWN}/../../../../README`)), /not a plain path/],
  ['an absolute path', beside(file(`/${OWN}/a`)), /not a plain path/],
  ['a path that is not in its shortest form', beside(file(`${OWN}/./package.nix`)), /not a plain path/],
  ["git's folder", beside(file(`${OWN}/.GIT/config`)), /not a plain path/],
  ['a line break in a name', beside(file(`${OWN}/a\nb`)), /not a plain path/],
  ["git's settings", beside(file(`${OWN}/.gitattributes`)), /stray/],
  ['a file twice', beside(file(fileOf('tool'))), /twice/],
  ['a file under a link', beside(file(`${OWN}/link/a`)), /under a link/],
  ['a file under a new file', beside(file(`${OWN}/a`), file(`${OWN}/a/b`)), /under a link or a file/],
  ['a new link', beside(file(`${OWN}/a`, 'package.nix', '120000')), /symbolic link/],
  ['a file in place of a link', beside(file(`${OWN}/link`)), /symbolic link/],
  ['a new executable', beside(file(`${OWN}/a`, '', '100755')), /new executable/],
  ['another mode', beside(file(`${OWN}/update.sh`)), /change its mode/],
  ['a submodule', beside(file(`${OWN}/a`, '', '160000')), /malformed at files.1.after.mode/],
  ['too many files', beside(...Array.from({ length: 1000 }, (_, n) => file(`${OWN}/${n}`))), /malformed at files/],
  ['too many claims', { ...beside(), verified: Array(41).fill('') }, /malformed at verified/],
  ['a lower version', updated([file(fileOf('tool'), BUMPED.replace('1.1', '0.9'))]), /go down/],
  ['an old hash for a new source', updated([file(fileOf('tool'), BUMPED.replace(OTHER, OLD))]), /kept the old hash/],
  ['a broken file', updated([file(fileOf('tool'), '{')]), /after its script/],
  ['no JSON', '{', /not JSON/],
])('refuses %s', async (_, handed, reason) => {
  const { root, outcomes } = await world(SCRIPTED);
  symlinkSync('../../..', join(root, OWN, 'link'));
  expect((await outcomes({}, holding(handed))).tool).toMatchObject({
    status: 'failed',
    reason: expect.stringMatching(reason),
  });
});

test.each(['web/default.nix', 'web/a.patch', 'new/default.nix'])("%s is not the outer package's", async (path) => {
  const root = folderWith({ 'pkgs/tool/default.nix': SCRIPTED.tool, 'pkgs/tool/web/default.nix': recipe() });
  const config = parseConfig('layout: { packages: [pkgs/*, pkgs/tool/*] }', 'upkeep.yml');
  const handed = updated([file('pkgs/tool/default.nix', BUMPED), file(`pkgs/tool/${path}`)]);
  const updater = new Updater(root, config, holding(handed));
  const [outcome] = await updater.update(await updater.plan({ names: ['tool'] }));
  expect(outcome).toMatchObject({ status: 'failed', reason: expect.stringContaining(`${path}" is not its own`) });
});

test.each([
  ['plugins/default.nix', 'failed'],
  ['plugins/deep/a.json', 'failed'],
  ['new/package.nix', 'failed'],
  ['patches/a.patch', 'updated'],
])('for a package outside the layout, %s ends as %s', async (path, status) => {
  const { updater } = await world({
    other: recipe(),
    'pkgs/top-level/all-packages.nix': '_: _: pkgs: _: { tool = pkgs.callPackage ../tools/tool { }; }',
    'pkgs/tools/tool/default.nix': SCRIPTED.tool,
    'pkgs/tools/tool/plugins/default.nix': recipe(),
  });
  const one = updater(holding(updated([file('pkgs/tools/tool/default.nix', BUMPED), file(`pkgs/tools/tool/${path}`)])));
  const [outcome] = await one.update(await one.plan({ names: ['tool'] }));
  expect(outcome).toMatchObject({ status, ...(status === 'failed' && { reason: expect.stringContaining('its own') }) });
});

test('what the configuration gives to a generator is taken, and the generator does not run', async () => {
  const mark = join(folderWith({}), 'ran');
  const generators = [{ match: 'tool', command: ['touch', mark], outputs: ['generated/*'] }];
  const { outcomes } = await world(SCRIPTED, { generators });
  const { tool } = await outcomes({}, holding(beside(file('generated/a.nix'))));
  expect(tool).toMatchObject({ status: 'updated', elsewhere: ['generated/a.nix'] });
  expect(existsSync(mark)).toBe(false);
});

test('a file that is too large, a link, a pipe or a folder is not read', () => {
  const folder = folderHolding('');
  const at = (name: string) => join(folder, `package-${name}.json`);
  truncateSync(at('tool'), LARGEST_RESULT + 1);
  symlinkSync(join(folder, 'index.json'), at('link'));
  execFileSync('mkfifo', [at('pipe')]);
  mkdirSync(at('folder'));
  const { resultFor } = openHandOver(folder, COMMIT);
  expect(() => resultFor('tool')).toThrow(/larger than/);
  for (const name of ['link', 'pipe', 'folder']) expect(() => resultFor(name)).toThrow(/not a plain file/);
  expect(openHandOver(folder, 'd'.repeat(40)).fault).toContain('not made from ddddddd');
});

test('a new hand-over replaces the last one, and shows no secret', () => {
  const folder = folderHolding(beside());
  writeFileSync(join(folder, 'notes.txt'), 'kept');
  const leaking = [{ path: 'a', after: { mode: '100644', content: Buffer.from('hush') } }];
  const outcomes = [
    { status: 'updated', package: { name: 'a/b' }, files: leaking },
    { status: 'failed', package: { name: 'noisy' }, reason: 'hush', log: 'with hush' },
  ];
  writeHandOver(folder, { commit: COMMIT, scripts: [] }, outcomes, ['hush']);
  expect(['tool', 'a/b', 'noisy'].map(openHandOver(folder, COMMIT).resultFor)).toEqual([
    undefined,
    { status: 'failed', reason: expect.stringContaining('secret') },
    { status: 'failed', reason: '***', log: 'with ***' },
  ]);
  expect(readFileSync(join(folder, 'notes.txt'), 'utf8')).toBe('kept');
});

test('of an edit, only the hashes that Nix found are taken', async ({ skip }) => {
  skip(!hasNix, NO_NIX);
  const { outcomes, upkeep, initialise } = await world({
    'pkgs/top-level/all-packages.nix': '_: _: pkgs: _: { buildAnything = pkgs.stdenv.mkDerivation; }',
    tool: recipe(`cargoHash = "${OTHER}";`, { builder: 'pkgs.buildAnything' }),
  });
  initialise();
  const folder = folderWith({});
  expect(await upkeep(['update', '--hand-over', folder])).toMatchObject({ code: 0 });
  const honest = JSON.parse(readFileSync(join(folder, 'package-tool.json'), 'utf8'));
  const text = atob(honest.files[0].after.content);
  const taken = async (handed) => (await outcomes({}, holding(handed))).tool;

  const tool = await taken(honest);
  expect(tool.files[0].after.content.toString()).toBe(text);
  expect(tool.claimed.join()).toContain('Nix computed cargoHash');
  expect(tool.verified).toEqual([
    expect.stringContaining('has the intended version'),
    expect.stringContaining('downloaded'),
  ]);
  const forgeries = [
    [file(fileOf('tool'), text.replace(/ hash = "[^"]+"/, ` hash = "${sri('forged')}"`))],
    [file(fileOf('tool'), text.replace('"up"', '"down"'))],
    [file(fileOf('tool'), text.replace(/cargoHash = "[^"]+/, '$&"; postInstall = "more'))],
    [...honest.files, file(`${OWN}/more.patch`)],
    [],
  ];
  for (const files of forgeries)
    expect(await taken(updated(files))).toMatchObject({ reason: expect.stringContaining("upkeep's own edit") });
  expect(await taken({ ...honest, to: '1.0.5' })).toMatchObject({ status: 'deferred' });
}, 120_000);
