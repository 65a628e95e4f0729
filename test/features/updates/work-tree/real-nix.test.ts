import { execSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { run } from '../../../action/support.ts';
import { hasNix, NO_NIX } from '../../../nix/language/real-nix.ts';
import { fileOf, folderOf, fromGitHub, OLD, OTHER, recipe, sri, world } from './fixture.ts';

const ALTERED = fromGitHub(`tag = "v\${version}"; hash = "${OLD}"; postFetch = "echo more >> $out/README";`);

function withDependencies(body: string, src = fromGitHub()) {
  return recipe(body, { builder: 'pkgs.buildAnything', src });
}

/** The evaluator reads the tree's own builder; Nix gets the fixture's. */
const BUILDER = { 'pkgs/top-level/all-packages.nix': '_: _: pkgs: _: { buildAnything = pkgs.stdenv.mkDerivation; }' };

test('without Nix, what needs it is skipped, and says so', async () => {
  const { json, outcomes, contents, scratch } = await world({
    ...BUILDER,
    altered: recipe('', { src: ALTERED }),
    modules: recipe('', { src: fromGitHub(`tag = "v\${version}"; hash = "${OLD}"; fetchSubmodules = true;`) }),
    vendored: withDependencies(`cargoHash = "${OTHER}";`),
    unknown: recipe(`somethingHash = "${OTHER}";`),
    script: recipe('passthru.updateScript = pkgs.writeScript "update" "";'),
  });
  const before = contents();
  const found = await json(['update'], { PATH: scratch });
  expect(Object.keys(found)).toHaveLength(5);
  for (const outcome of Object.values(found))
    expect(outcome).toMatchObject({
      status: 'skipped',
      reason: expect.stringContaining('needs Nix, which is not installed'),
    });
  expect((await outcomes({}, { nix: false })).vendored.reason).toBe(found.vendored.reason);
  expect(found.vendored.reason).toContain(`cargoHash at ${fileOf('vendored')}:6`);
  expect(contents()).toEqual(before);
});

describe('with real Nix', () => {
  test('every kind of dependency hash and an altered source are refreshed, and Nix accepts them', async ({ skip }) => {
    skip(!hasNix, NO_NIX);
    const attributes = ['npmDepsHash', 'mvnHash', 'cargoHash', 'vendorHash', 'pluginsHash'];
    const body = `${attributes.map((name) => `${name} = "${OTHER}";`).join('\n')}
      npmDeps = pkgs.fetchNpmDeps { inherit src; hash = "${OTHER}"; };
      pnpmDeps = pkgs.fetchPnpmDeps { inherit src; hash = "${OTHER}"; };
      passthru.offlineCache = pkgs.fetchYarnDeps { yarnLock = "\${src}/yarn.lock"; hash = "${'1'.padStart(52, '0')}"; };`;
    const { json, root, env, read } = await world(
      { ...BUILDER, altered: withDependencies(body, ALTERED), plain: withDependencies(`vendorHash = "${OTHER}";`) },
      { hashAttributes: ['pluginsHash'] },
    );
    expect(await json(['update'])).toMatchObject({ altered: { status: 'updated' }, plain: { status: 'updated' } });
    expect(new Set(read(fileOf('altered')).match(/sha256-[^"]+/g)).size).toBe(9);
    const targets = ['altered', 'altered.offlineCache', 'plain'].flatMap((name) => ['-A', name]);
    expect(await run('nix-build', ['--no-out-link', ...targets], env, root)).toMatchObject({ code: 0 });
  });

  test('a hash that Nix cannot give leaves the package as it was', async ({ skip }) => {
    skip(!hasNix, NO_NIX);
    const variant = `if true then ${fromGitHub()} else ${fromGitHub(`tag = "lite-\${version}"; hash = "${sri('lite')}";`)}`;
    const { json, contents } = await world({
      failing: recipe('', { src: ALTERED.replace('echo more', 'echo no luck >&2; false') }),
      variant: recipe('', { src: variant }),
    });
    const before = contents();
    expect(await json(['update'])).toMatchObject({
      failing: { status: 'failed', log: expect.stringContaining('no luck') },
      variant: { status: 'skipped', reason: expect.stringContaining('nothing that is built on this system uses it') },
    });
    expect(contents()).toEqual(before);
  });

  test('an archive that upkeep cannot unpack is left to Nix', async ({ skip }) => {
    skip(!hasNix, NO_NIX);
    const { json, outcomes, upstream, scratch, env, root } = await world({ tool: recipe() });
    const sparse = execSync('mkdir top; truncate -s 1M top/hole; tar czS top', { cwd: scratch });
    upstream.routes['/up/tool/archive/refs/tags/v1.1.tar.gz'] = sparse;
    expect((await outcomes({}, { nix: false })).tool).toMatchObject({
      status: 'skipped',
      reason: expect.stringMatching(/sparse.*needs Nix/),
    });
    expect(await json(['update'])).toMatchObject({ tool: { status: 'updated' } });
    expect(await run('nix-build', ['--no-out-link', '-A', 'tool'], env, root)).toMatchObject({ code: 0 });
  });

  test('neither evaluation nor a fetcher is given the token', async ({ skip }) => {
    skip(!hasNix, NO_NIX);
    const secret = 'made-up-token';
    const given = { GITHUB_TOKEN: secret, GH_TOKEN: secret, INPUT_TOKEN: secret, no_proxy: secret, NO_PROXY: 'kept' };
    const names = `[ ${[...Object.keys(given), 'NIX_CONFIG'].map((name) => `"${name}"`).join(' ')} ]`;
    const attributes = `{ outputHashAlgo = "sha256"; outputHash = builtins.hashString "sha256" "x"; impureEnvVars = ${names}; }`;
    const script = `"env | grep -iE 'token|proxy'; echo 'evaluated \${toString (map builtins.getEnv ${names})}'; false"`;
    const { json, env } = await world({ tool: recipe(`passthru.tests.env = pkgs.run "env" ${attributes} ${script};`) });
    const NIX_CONFIG = `${env.NIX_CONFIG}\naccess-tokens = github.com=${secret}`;
    const { log } = (await json(['update', '--test'], { ...given, NIX_CONFIG })).tool;
    expect(log).toMatch(/NO_PROXY=kept.*evaluated +kept/s);
    expect(log).not.toContain(secret);
  });

  test('the package and its tests are built on request', async ({ skip }) => {
    skip(!hasNix, NO_NIX);
    const { json } = await world({
      good: recipe(
        'passthru.tests = { one = pkgs.run "one" { } "touch $out"; more.two = pkgs.run "two" { } "touch $out"; };',
      ),
      unbuilt: recipe('buildCommand = "echo no compiler >&2; exit 1";'),
      untested: recipe('passthru.tests.one = pkgs.run "bad" { } "echo wrong answer; exit 1";'),
    });
    expect(await json(['update', '--test'])).toMatchObject({
      good: {
        verified: expect.arrayContaining(['the package builds', 'its passthru.tests pass (2)']),
        notVerified: [],
      },
      unbuilt: { status: 'failed', log: expect.stringContaining('no compiler') },
      untested: { status: 'failed', log: expect.stringContaining('wrong answer') },
    });
    expect(await json(['update', 'untested', '--build'])).toMatchObject({ untested: { status: 'updated' } });
  });

  test('an update script is built first, and a generator can read the new source', async ({ skip }) => {
    skip(!hasNix, NO_NIX);
    const script = `#!/bin/sh\nsed -i '4s/1.0/1.1/; 5s|${OLD}|${OTHER}|' pkgs/by-name/*/$UPDATE_NIX_ATTR_PATH/package.nix`;
    const { json, read } = await world(
      { built: recipe(`passthru.updateScript = pkgs.writeScript "update" ''\n${script}\n'';`), locked: recipe() },
      { generators: [{ match: 'locked', command: ['cat', '{source}/README'], stdout: 'deps.txt' }] },
    );
    expect(await json(['update'])).toMatchObject({
      built: { method: 'script', to: '1.1' },
      locked: { status: 'updated' },
    });
    expect(read(`${folderOf('locked')}/deps.txt`)).toContain('v1.1.tar.gz');
  });
});
