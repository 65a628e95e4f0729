import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { parseComparison } from '../../../src/core/comparison/parse-comparison.ts';
import { publishMap } from '../../../src/jobs/publish-map.ts';
import { evaluateEach } from '../../../src/nix/real/evaluate-each.ts';
import { nixString, runExpression } from '../../../src/nix/real/run-nix.ts';
import { folderWith } from '../../action/support.ts';
import { hasNix, NO_NIX } from '../../nix/language/real-nix.ts';
import { at, FILES, recipe, repositoryWith, upkeep } from './support.ts';

beforeEach(({ skip }) => skip(!hasNix, NO_NIX));

function using(use: string) {
  return { ...FILES, '.github/upkeep.yml': `sources: { nix: { use: ${use} } }` };
}

async function evaluateNix(expression: string) {
  return JSON.parse((await runExpression(expression)).stdout.toString());
}

test('Nix sees no token, and text stays text', async () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  const names = ['GITHUB_TOKEN', 'INPUT_TOKEN', 'NIX_CONFIG', 'ANY_SECRET'];
  for (const name of names) vi.stubEnv(name, '# secret');
  expect(await evaluateNix(`map builtins.getEnv [ ${names.map(nixString).join(' ')} ]`)).toEqual(['', '', '', '']);
  const text = `"\${abort "no"} $\${x} \\n \\ é\r\n\t''`;
  expect(await evaluateNix(nixString(text))).toBe(text);
});

test('a fault that Nix cannot catch costs only its own item', async () => {
  const subject = '{ a = 1; b = abort "stop"; c = throw "no"; d = let x = x; in x; e = "é]"; f = { }.absent; }';
  const question = { subject, ask: 'set: name: builtins.getAttr name set', items: [...'abcdef'], timeoutMs: 60_000 };
  expect(await evaluateEach(question)).toEqual([
    { value: 1 },
    { failure: expect.stringContaining('stop') },
    { failure: expect.any(String), thrown: true },
    { failure: expect.stringContaining('infinite recursion') },
    { value: 'é]' },
    { failure: expect.stringContaining('absent') },
  ]);
  await expect(evaluateEach({ ...question, subject: 'abort "no set"' })).rejects.toThrow('no set');
});

describe('as a source', () => {
  test.each([
    ['unknown', [11]],
    ['all', [13]],
  ])('for %s', async (use, apple) => {
    // The reader does not look at this file, so the two differ on apple.
    const extra =
      '{ stdenv, lib, ... }: { apple = stdenv.mkDerivation { pname = "a"; meta.maintainers = [ lib.maintainers.twin ]; }; }';
    const folder = folderWith({ ...using(use), 'extra.nix': extra, [at('elder')]: '{ broken' });
    const { packages } = (await upkeep(folder, ['map', '--json'])).json();
    expect(packages.apple.maintainers).toEqual(apple);
    expect(packages.damson).toMatchObject({ maintainers: [12], complete: true, version: '1.0' });
    expect(packages.elder).toMatchObject({
      complete: false,
      reason: expect.stringContaining('real Nix: syntax error'),
    });
  });

  test("without Nix, the reader's answers stand and the user is told", async () => {
    const result = await upkeep(folderWith(using('all')), ['map', '--format', 'nixpkgs'], { PATH: folderWith({}) });
    expect(result.json()).toEqual({ apple: [11], berry: [11, 12] });
    expect(result.stderr).toMatch(/Real Nix was not used.*not installed/);
  });

  test('a published map uses it only on a branch, in a checkout of that very commit', async () => {
    const { folder, first, commit } = repositoryWith(using('unknown'));
    async function damson(event: string) {
      const access = { apiUrl: 'http://127.0.0.1', token: 'unused', repository: 'example/packages' };
      const map = await publishMap({ ...access, checkout: folder, event, commit: first, scratch: folderWith({}) });
      return [JSON.parse(readFileSync(map.path, 'utf8')).damson, ...map.warnings];
    }
    expect(await damson('push')).toEqual([[12]]);
    expect(await damson('pull_request_target')).toEqual([undefined, expect.stringContaining('only on push')]);
    commit();
    expect(await damson('push')).toEqual([undefined, expect.stringContaining('not a clean, whole checkout')]);
  });
});

describe('compare', () => {
  async function compare(before: Record<string, string>, changes: Record<string, string | null>) {
    const { folder, commit } = repositoryWith({ ...FILES, ...before });
    commit(changes);
    const result = await upkeep(folder, ['compare', 'HEAD~', 'HEAD', '--json']);
    const out = join(folder, 'comparison');
    const files = new Map(readdirSync(out).map((name) => [name, readFileSync(join(out, name), 'utf8')]));
    return { ...result, files, read: parseComparison(files) };
  }

  test('a dependant is rebuilt, but only the old maintainers of what was touched are listed', async () => {
    const { code, files, read } = await compare({}, { [at('apple')]: recipe('apple', '[ twin ]', { version: '2' }) });
    expect([code, files.size]).toEqual([0, 6]);
    expect(read).toMatchObject({
      attrdiff: { added: [], changed: ['apple', 'berry'], removed: [] },
      rebuildCountByKernel: { linux: 2, darwin: 2 },
      labels: { '10.rebuild-linux: 1-10': true, '10.rebuild-linux: 1': false },
      packages: ['apple'],
      owners: ['committer', 'example/fruit'],
    });
    expect(JSON.parse(files.get('maintainers.json'))).toEqual({ 11: [{ attrPath: ['apple'] }] });
  });

  test('a rename and a change of meta rebuild nothing', async () => {
    const { read } = await compare(
      {},
      { [at('cherry')]: null, [at('elder')]: FILES[at('cherry')], [at('apple')]: recipe('apple', '[ ]') },
    );
    expect(read.attrdiff).toEqual({ added: ['elder'], changed: [], removed: ['cherry'] });
    expect(read.rebuildCountByKernel).toEqual({ linux: 0, darwin: 0 });
    expect(read.maintainers).toEqual(new Map([[11, ['apple']]]));
  });

  test('nested sets, one kernel, stdenv, NixOS tests and teams', async () => {
    function extra(version: number) {
      return `{ stdenv, lib, system, ... }: let
        make = meta: stdenv.mkDerivation { pname = "x"; version = "${version}"; inherit meta; };
        onLinux = meta: assert system == "x86_64-linux"; make meta;
      in {
        stdenv = onLinux { };
        nixosTests.simple-vm = onLinux { };
        hidden.tool = make { };
        set.recurseForDerivations = true;
        set.tool = make { teams = [
          { githubId = 70; members = [ lib.maintainers.keeper ]; } { members = [ lib.maintainers.twin ]; }
        ]; };
      }`;
    }
    const { read } = await compare({ 'extra.nix': extra(1) }, { 'extra.nix': extra(2) });
    expect(read).toMatchObject({
      attrdiff: { changed: ['nixosTests.simple-vm', 'set.tool', 'stdenv'] },
      rebuildCountByKernel: { linux: 3, darwin: 1 },
      rebuildsStdenv: { linux: true, darwin: false },
      rebuildsNixosTests: true,
    });
    expect([read.teams, read.maintainers]).toEqual([new Map([[70, ['set.tool']]]), new Map([[13, ['set.tool']]])]);
  });

  test('a package that the change breaks fails the command; one that was broken before does not', async () => {
    const { code, stderr, files } = await compare({ [at('elder')]: '{ old' }, { [at('cherry')]: '{ new' });
    expect([code, stderr]).toEqual([
      1,
      expect.stringMatching(/^error: cherry: syntax error[^\n]* pkgs\/by-name[^\n]*\n$/),
    ]);
    expect(files.get('step-summary.md')).toContain('No longer evaluate (1)');
  });
});
