import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { chmod } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { isInShard } from '../../../../src/support/shard.ts';
import { folderWith } from '../../../action/support.ts';
import { BUMP, COMMITTING, fileOf, OLD_HASH, recipe, scripted, start, WITH_SCRIPTS } from '../proposals/support.ts';

function scripts(...names: string[]) {
  return Object.assign({}, ...names.map((name) => scripted(name, BUMP)));
}

async function bothHalves(sweep, options = {}, forged = {}) {
  const folder = folderWith({});
  const first = await sweep({ ...WITH_SCRIPTS, ...options, half: { does: 'prepare', folder } });
  expect(first).toMatchObject({ errors: [], writes: 0 });
  // As a script would, so that the second half has only its own plan to go by.
  const index = join(folder, 'index.json');
  writeFileSync(index, JSON.stringify({ ...JSON.parse(readFileSync(index, 'utf8')), scripts: [] }));
  for (const [name, change] of Object.entries(forged))
    writeFileSync(join(folder, `package-${name}.json`), JSON.stringify(change));
  return sweep({ ...WITH_SCRIPTS, ...options, half: { does: 'propose', folder } });
}

test('the second half words all itself, shows claims as claims, and writes nothing twice', async () => {
  const script = `${BUMP}; echo '[{"commitMessage":"my own words"}]'`;
  const { github, sweep } = await start([], { files: scripted('hello', script, COMMITTING) });
  expect(await bothHalves(sweep)).toMatchObject({ opened: [1], remake: [], notices: [] });
  const [verified, claimed] = github.pull(1).body.split('**Claimed**');
  expect(verified).not.toContain('script ran');
  expect(claimed).toContain('- `its update script ran`');
  expect(await bothHalves(sweep)).toMatchObject({ writes: 0, byName: { hello: { status: 'open' } } });
  github.closeItem(1, { by: 'keeper' });
  expect(await bothHalves(sweep)).toMatchObject({ opened: [], byName: { hello: { status: 'declined' } } });
});

test.each([
  ['two names', { selection: { names: ['alpha', 'bravo'] } }, ['alpha', 'bravo']],
  ['one name', { selection: { names: ['alpha'] } }, []],
])('of %s, what was made beside a script is left for a run of its own', async (_, options, remake) => {
  const { sweep } = await start([], { files: scripts('alpha', 'bravo') });
  const report = await bothHalves(sweep, options);
  expect({ remake: report.remake.sort(), opened: report.opened.length }).toEqual({ remake, opened: remake[0] ? 0 : 1 });
});

test('taking one package from the hand-over of a sweep does not make it a run of its own', async () => {
  const { sweep } = await start([], { files: scripts('alpha', 'bravo') });
  const folder = folderWith({});
  await sweep({ ...WITH_SCRIPTS, half: { does: 'prepare', folder } });
  const second = { ...WITH_SCRIPTS, selection: { names: ['alpha'] }, half: { does: 'propose', folder } };
  expect(await sweep(second)).toMatchObject({ opened: [], remake: ['alpha'] });
});

test("a script in another shard counts too, as it can replace this shard's artifact", async () => {
  const shard = { index: 1, count: 2 };
  const all = ['alpha', 'bravo', 'charlie', 'delta', 'echo', 'foxtrot'];
  const names = [true, false].map((isHere) => all.find((name) => isInShard(name, shard) === isHere));
  const { sweep } = await start([], { files: scripts(...names) });
  for (const selection of [{}, { names }])
    expect(await bothHalves(sweep, { shard, selection })).toMatchObject({ opened: [], remake: [names[0]] });
  expect(await bothHalves(sweep, { shard, selection: { names: [names[0]] } })).toMatchObject({ opened: [2] });
});

test('forged updates start no more runs than the cap allows, and the next sweep moves on', async () => {
  const names = ['alpha', 'bravo', 'charlie'];
  const files = scripts(...names);
  const { sweep } = await start([], { files, config: { proposals: { newPerHour: 1 } } });
  function forgery(name: string) {
    const after = { mode: '100644', content: btoa(files[fileOf(name)].replace('1.0', '2.0')) };
    return [name, { status: 'updated', to: '2.0', files: [{ path: fileOf(name), after }], verified: [] }];
  }
  const remade = [];
  for (const _ of names) remade.push(...(await bothHalves(sweep, {}, Object.fromEntries(names.map(forgery)))).remake);
  expect(remade.sort()).toEqual(names);
});

test('an update that is suppressed shows on the dashboard', async () => {
  const hello = scripted('hello', `${BUMP}; sed -i s/BBBB/CCCC/ package.nix`);
  hello[fileOf('hello')] = recipe('hello', '1.0', 'passthru.updateScript = ./update.sh;');
  const { sweep } = await start(['hello'], { files: { ...hello, ...scripts('alpha', 'bravo') } });
  const forged = { hello: { status: 'current', reason: '' }, bravo: { status: 'failed', reason: 'made up' } };
  expect((await bothHalves(sweep, {}, forged)).byName).toMatchObject({
    hello: { status: 'skipped', to: '1.1', reason: expect.stringContaining('alone') },
    bravo: { status: 'failed', reason: 'as handed over: made up' },
  });
});

test('a script that finds nothing shows on the dashboard if upstream has a release, and not for a prerelease', async () => {
  const files = { ...scripted('hello', 'true'), ...scripted('early', 'true') };
  for (const name of ['hello', 'early'])
    files[fileOf(name)] = recipe(name, '1.0', 'passthru.updateScript = ./update.sh;');
  const tags = (...names) => ({ tags: names.map((tag) => ({ tag, files: { README: tag } })) });
  const repositories = { 'up/hello': tags('v1.0', 'v1.1'), 'up/early': tags('v1.0', 'v1.1-rc1') };
  const { sweep } = await start([], { files, repositories });
  expect((await bothHalves(sweep)).entries).toMatchObject([
    { name: 'hello', status: 'skipped', to: '1.1', reason: expect.stringContaining('fix that program') },
  ]);
});

test('without a hand-over the run fails, and still proposes what needs no program', async () => {
  const { github, sweep } = await start(['hello']);
  const report = await sweep({ half: { does: 'propose', folder: join(folderWith({}), 'none') } });
  expect(report).toMatchObject({ opened: [1], errors: [expect.stringContaining('has no index.json')] });
  expect(github.pull(1).body).not.toContain('Claimed');
  expect(github.file(`upkeep/update/hello:${fileOf('hello')}`)).not.toContain(OLD_HASH);
});

test('the second half starts no Nix, even where maintainers are to come from it', async () => {
  const bin = folderWith(
    Object.fromEntries(
      ['nix', 'nix-instantiate', 'nix-env'].map((name) => [name, '#!/bin/sh\ntouch "${0%/*}/ran"; exit 1']),
    ),
  );
  for (const name of ['nix', 'nix-instantiate', 'nix-env']) await chmod(join(bin, name), 0o755);
  vi.stubEnv('PATH', `${bin}:${process.env.PATH}`);
  onTestFinished(() => void vi.unstubAllEnvs());
  const world = { config: { sources: { nix: { use: 'all' } } }, files: { 'default.nix': '{ }' } };
  const split = await (await start(['hello'], world)).sweep({ half: { does: 'propose', folder: bin } });
  expect({ opened: split.opened, ran: existsSync(join(bin, 'ran')) }).toEqual({ opened: [1], ran: false });
  await (await start(['hello'], world)).sweep();
  expect(existsSync(join(bin, 'ran'))).toBe(true);
});
