import { writeFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { fromGitHub, OLD, OTHER, recipe, sri, textsIn, world } from './fixture.ts';

const ALL = 'pkgs/top-level/all-packages.nix';
const THIRD = sri('third');

function asset(name: string, hash: string) {
  return `fetchurl { url = "https://github.com/up/tool/releases/download/v\${version}/${name}"; hash = "${hash}"; }`;
}

function hashOf(name: string, version = '1.1') {
  return sri(`/up/tool/releases/download/v${version}/${name}`);
}

function derivation(name: string, hash: string, version = 'version = "1.0";') {
  return `stdenv.mkDerivation rec { pname = "${name}"; ${version} src = ${asset(name, hash)}; meta.description = "A"; }`;
}

function plain(name: string, body = '') {
  return recipe(`meta.description = "A"; ${body}`, { src: asset(name, OLD) });
}

/** A tree whose `all-packages.nix` has these bindings. */
async function packageSet(bindings: string, files: Record<string, string>, updates = {}, tags?: string[]) {
  const all = `{ lib, ... }: res: pkgs: super: with pkgs; { ${bindings} }`;
  const made = await world({ [ALL]: all, ...files }, updates, tags);
  async function update(selection) {
    const updater = made.updater({ nix: false });
    const outcomes = await updater.update(await updater.plan(selection));
    return Object.fromEntries(outcomes.map((outcome) => [outcome.package.name, outcome]));
  }
  return { ...made, update, sweep: () => update({ scope: 'all' }) };
}

function summary(outcomes) {
  return Object.fromEntries(Object.entries(outcomes).map(([name, { to, reason }]) => [name, reason ?? to]));
}

describe('an attribute outside the layout', () => {
  const BINDINGS = `tool-full = tool.override { }; shell = callPackage ../tools/shell { }; sh = shell;
    snakes = { recurseForDerivations = true; "a.b" = callPackage ../snakes/a.nix { }; };`;
  const FILES = {
    tool: plain('tool'),
    'pkgs/tools/shell/default.nix': plain('shell'),
    'pkgs/snakes/a.nix': plain('a'),
  };

  test.each([
    ['shell', 'pkgs/tools/shell/default.nix', 'shell'],
    ['snakes."a.b"', 'pkgs/snakes/a.nix', 'a'],
    ['tool-full', 'pkgs/by-name/to/tool/package.nix', 'tool'],
  ])('%s is updated by name, with no scope', async (name, path, file) => {
    const outcome = (await (await packageSet(BINDINGS, FILES)).update({ names: [name] }))[name];
    expect(outcome).toMatchObject({
      files: [{ path }],
      commits: [{ message: expect.stringContaining(`${name}: 1.0 -> 1.1`) }],
    });
    expect(Object.values(textsIn(outcome))).toEqual([plain(file).replace('"1.0"', '"1.1"').replace(OLD, hashOf(file))]);
  });

  test('is swept only in the scope all, once for all its names, whatever the shards', async () => {
    const { update, sweep } = await packageSet(BINDINGS, FILES);
    expect(summary(await update({}))).toEqual({ tool: '1.1' });
    const expected = {
      tool: '1.1',
      'tool-full': 'it is updated together with tool',
      shell: '1.1',
      sh: 'it is updated together with shell',
      'snakes."a.b"': '1.1',
    };
    expect(summary(await sweep())).toEqual(expected);
    const shares = await Promise.all([1, 2, 3].map((index) => update({ scope: 'all', shard: { index, count: 3 } })));
    expect(summary(Object.assign({}, ...shares))).toEqual(expected);
    expect(Object.keys(await update({ scope: 'all', paths: ['pkgs/snakes'] }))).toEqual(['snakes."a.b"']);
  });

  test('is suggested for a Python module that is named without its set', async () => {
    const { update } = await packageSet(
      BINDINGS.replace('snakes = ', 'python3Packages = ').replace('"a.b"', 'adder'),
      FILES,
    );
    await expect(update({ names: ['adder'] })).rejects.toThrow('the nearest name is python3Packages.adder');
    await expect(update({ names: ['unheard-of'] })).rejects.toThrow(/no package unheard-of$/);
  });

  test('must be a derivation', async () => {
    const { update } = await packageSet(BINDINGS, FILES);
    await expect(update({ names: ['snakes'] })).rejects.toThrow('there is no package snakes');
  });

  test('is skipped for what its meta says', async () => {
    const { sweep } = await packageSet('a = callPackage ../a { };', {
      'pkgs/a/default.nix': plain('a', 'meta.broken = true;'),
    });
    expect((await sweep()).a.reason).toContain('broken');
  });
});

describe('a file for several attributes', () => {
  const SET = 'inherit (callPackage ../set { }) one two;';
  const HEAD = '{ stdenv, fetchurl, callPackage }:';

  test('changes only the entry of the package, even among equal versions', async () => {
    const text = `${HEAD} { one = ${derivation('one', OLD)}; two = ${derivation('two', OTHER)}; }`;
    const { one, two } = await (await packageSet(SET, { 'pkgs/set/default.nix': text })).sweep();
    expect(textsIn(one)['default.nix']).toBe(text.replace('"1.0"', '"1.1"').replace(OLD, hashOf('one')));
    expect(textsIn(two)['default.nix']).toBe(text.replace(/(.*)"1.0"/, '$1"1.1"').replace(OTHER, hashOf('two')));
  });

  test.each([[[]], [['--commit']]])('takes the updates of all its packages in one run, with %j', async (flags) => {
    const text = `${HEAD} { one = ${derivation('one', OLD)}; two = ${derivation('two', OTHER)}; }`;
    const generators = [{ match: '*', command: ['true'] }];
    const made = await packageSet(SET, { 'pkgs/set/default.nix': text }, { generators });
    made.initialise();
    expect(await made.json(['update', 'one', 'two', ...flags])).toMatchObject({
      one: { status: 'updated' },
      two: { status: 'updated' },
    });
    expect(made.read('pkgs/set/default.nix')).toBe(
      text.replaceAll('"1.0"', '"1.1"').replace(OLD, hashOf('one')).replace(OTHER, hashOf('two')),
    );
  });

  test('may give version and hash as arguments to a builder beside it', async () => {
    const text = `${HEAD} let make = callPackage ./make.nix { }; in { one = make "1.0" "${OLD}"; two = make "0.9" "${OTHER}"; }`;
    const make = `${HEAD} version: hash: ${derivation('one', '${hash}', 'inherit version;')}`;
    const { update } = await packageSet(SET, { 'pkgs/set/default.nix': text, 'pkgs/set/make.nix': make });
    expect(textsIn((await update({ names: ['one'] })).one)).toEqual({
      'default.nix': text.replace('"1.0"', '"1.1"').replace(OLD, hashOf('one')),
    });
  });

  const JOINT = `${HEAD} let version = "1.0"; in {
    one = ${derivation('one', OLD, 'inherit version;')}; two = ${derivation('two', OTHER, 'inherit version;')}; }`;

  test('with one version gets one update, which renews the hash of each', async () => {
    const { one, two } = await (await packageSet(SET, { 'pkgs/set/default.nix': JOINT })).sweep();
    expect(textsIn(one)['default.nix']).toBe(
      JOINT.replace('"1.0"', '"1.1"').replace(OLD, hashOf('one')).replace(OTHER, hashOf('two')),
    );
    expect(two.reason).toBe('it is updated together with one');
  });

  test("never leaves another attribute's hash behind when only one is named", async () => {
    const { update } = await packageSet(SET, { 'pkgs/set/default.nix': JOINT });
    expect((await update({ names: ['one'] })).one).toMatchObject({
      status: 'skipped',
      reason: expect.stringContaining('the hash at'),
    });
  });

  test('takes along a file beside it that borrows its version', async () => {
    const { sweep } = await packageSet(
      'tool = callPackage ../tool { }; tool-data = callPackage ../tool/data.nix { };',
      {
        'pkgs/tool/default.nix': plain('tool'),
        'pkgs/tool/data.nix': `{ stdenv, fetchurl, tool }: ${derivation('data', THIRD, 'inherit (tool) version;')}`,
      },
    );
    const outcomes = await sweep();
    expect(textsIn(outcomes.tool)).toEqual({
      'default.nix': expect.stringContaining(hashOf('tool')),
      'data.nix': expect.stringContaining(hashOf('data')),
    });
    expect(outcomes['tool-data'].reason).toBe('it is updated together with tool');
  });

  test('leaves alone the packages in the files beside it', async () => {
    const { update } = await packageSet(SET, {
      'pkgs/set/default.nix': `${HEAD} { one = callPackage ./one.nix { }; two = callPackage ./two.nix { }; }`,
      'pkgs/set/one.nix': plain('one', 'meta.homepage = "https://example.org/set";'),
      'pkgs/set/two.nix': plain('two'),
    });
    expect(Object.keys(textsIn((await update({ names: ['one'] })).one))).toEqual(['one.nix']);
  });

  test('keeps a series to the one that its file is named after', async () => {
    const { update } = await packageSet('db = callPackage ../db/1.0.nix { };', { 'pkgs/db/1.0.nix': plain('db') }, {}, [
      'v1.0',
      'v1.0.1',
      'v1.1',
    ]);
    expect((await update({ names: ['db'] })).db.to).toBe('1.0.1');
  });

  test("does not run a whole set's script once for each member", async () => {
    const names = Array.from({ length: 13 }, (_, index) => `p${index}x`);
    const entries = names.map(
      (name, index) =>
        `${name} = ${derivation(name, OLD, `version = "1.${index}"; passthru.updateScript = ./all.sh;`)};`,
    );
    const { updater } = await packageSet('set = callPackage ../set { };', {
      'pkgs/set/default.nix': `${HEAD} { recurseForDerivations = true; ${entries.join('\n')} }`,
    });
    expect(new Set((await updater().plan({ scope: 'all' })).map(({ method }) => method))).toEqual(new Set(['skip']));
    expect(await updater().plan({ names: ['set.p1x'] })).toMatchObject([{ method: 'script' }]);
  });
});

test("an attribute's script may change its own folder, and nothing of its neighbours", async () => {
  const script = (file: string) => `#!/bin/sh\nsed -i 's/"1.0"/"1.1"/; s|${OLD}|${OTHER}|' pkgs/tools/${file}\n`;
  const { update } = await packageSet('a = callPackage ../tools/a { }; b = callPackage ../tools/b.nix { };', {
    'pkgs/tools/a/default.nix': plain('a', 'passthru.updateScript = ./update.sh;'),
    'pkgs/tools/a/update.sh': script('a/default.nix'),
    'pkgs/tools/b.nix': plain('b', 'passthru.updateScript = ./b.sh;'),
    'pkgs/tools/b.sh': script('b.nix pkgs/tools/a/default.nix'),
  });
  expect(summary(await update({ names: ['a', 'b'] }))).toEqual({
    a: '1.1',
    b: 'it left stray changes: pkgs/tools/a/default.nix',
  });
});

test('real Nix computes a hash for an attribute in a nested set', async () => {
  const module = recipe('meta.description = "A";', {
    src: fromGitHub(`tag = "v\${version}"; hash = "${OLD}"; postFetch = "touch $out/more";`),
  });
  const { root, json, read } = await packageSet('set = { recurseForDerivations = true; a = callPackage ../a { }; };', {
    'pkgs/a/default.nix': module,
  });
  writeFileSync(
    `${root}/default.nix`,
    read('default.nix').replace(
      'shard) pkgs (builtins.attrNames (builtins.readDir ./pkgs/by-name))',
      'shard) { set.a = call ./pkgs/a; } [ ]',
    ),
  );
  expect(await json(['update', '--scope', 'all'])).toMatchObject({ 'set.a': { status: 'updated', to: '1.1' } });
  expect(read('pkgs/a/default.nix')).not.toContain(OLD);
});
