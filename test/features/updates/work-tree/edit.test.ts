import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { applyUpdate } from '../../../../src/features/updates/apply.ts';
import { hashUrl } from '../../../../src/nix/hash/hash.ts';
import { commitOf, fileOf, folderOf, fromGitHub, OLD, OTHER, recipe, sri, textsIn, world } from './fixture.ts';

const ASSETS = 'https://github.com/up/tool/releases/download';

function asset(name: string, hash = OLD) {
  return `fetchurl { url = "${ASSETS}/v\${version}/${name}"; hash = "${hash}"; }`;
}

function assetHash(name: string, algorithm = 'sha256') {
  return sri(`/up/tool/releases/download/v1.1/${name}`, algorithm);
}

/** In `text`, «a→b» is a before the update and must be b after it; NEW is the hash of the archive of `ref`. */
async function expectEdit(files: Record<string, string>, { ref = 'refs/tags/v1.1', tags = ['v1.0', 'v1.1'] } = {}) {
  function side(index: 1 | 2) {
    return Object.entries(files).map(([name, text]) => [name, text.replace(/«(.*?)→(.*?)»/g, `$${index}`)]);
  }
  const { outcomes, upstream } = await world(
    Object.fromEntries(side(1).map(([name, text]) => [`${folderOf('tool')}/${name}`, text])),
    {},
    tags,
  );
  const hash = await hashUrl(`${upstream.url}/up/tool/archive/${ref}.tar.gz`, { unpack: true });
  const changed = side(2).filter(([name]) => files[name].includes('«'));
  expect(textsIn((await outcomes()).tool)).toEqual(
    Object.fromEntries(changed.map(([name, text]) => [name, text.replaceAll('NEW', hash)])),
  );
}

const version = '"«1.0→1.1»"';
const HASH = `hash = "«${OLD}→NEW»";`;
const src = fromGitHub(`tag = "v\${version}"; ${HASH}`);

describe('only the traced literals change', () => {
  test('among look-alikes', async () => {
    const decoys = `# 1.0 ${OLD}
      minimum = "1.0";
      helper = { version = "1.0"; };
      patches = [ (fetchurl { url = "${ASSETS}/v1.0/fix.patch"; hash = "${OLD}"; }) ];
      isOld = version == "1.0";
      meta.description = "Since 1.0, é";`;
    await expectEdit({ 'package.nix': `let first = "1.0"; in ${recipe(decoys, { version, src })}` });
  });

  test('with a byte-order mark and CRLF', async () => {
    await expectEdit({ 'package.nix': `\ufeff${recipe('', { version, src }).replaceAll('\n', '\r\n')}` });
    await expectEdit({ 'package.nix': `\ufeff${recipe('', { version, src }).replaceAll('\n', ' ')}` });
  });

  test('around bytes that are not UTF-8', async () => {
    const comment = Buffer.from('# caf\xe9\n', 'latin1');
    const { outcomes } = await world({ tool: Buffer.concat([comment, Buffer.from(recipe())]) });
    expect((await outcomes()).tool.files[0].after.content.subarray(0, comment.length)).toEqual(comment);
  });

  test.each([
    ['rev = "v${version}";', 'v1.1'],
    ['rev = "refs/tags/v" + version;', 'refs/tags/v1.1'],
    ['tag = "«v1.0→v1.1»";', 'refs/tags/v1.1'],
    [`rev = "«${commitOf('v1.0')}→${commitOf('v1.1')}»";`, commitOf('v1.1')],
  ])('%s', async (rev, ref) => {
    await expectEdit({ 'package.nix': recipe('', { version, src: fromGitHub(`${rev} ${HASH}`) }) }, { ref });
  });

  test.each(['"R_${lib.replaceStrings [ "." ] [ "_" ] version}"', '"«R_1_0→R_1_1»"'])('the tag %s', async (tag) => {
    const text = recipe('', { version, src: fromGitHub(`tag = ${tag}; ${HASH}`) });
    await expectEdit({ 'package.nix': text }, { ref: 'refs/tags/R_1_1', tags: ['R_1_0', 'R_1_1'] });
  });

  test('a version taken from the tag', async () => {
    const tagged = { version: 'lib.removePrefix "v" src.tag', src: fromGitHub(`tag = "«v1.0→v1.1»"; ${HASH}`) };
    await expectEdit({ 'package.nix': recipe('', tagged) });
  });

  test('finalAttrs', async () => {
    const text = `{ stdenv, fetchFromGitHub }: stdenv.mkDerivation (finalAttrs: {
      pname = "tool"; version = ${version}; src = ${fromGitHub(`tag = "v\${finalAttrs.version}"; ${HASH}`)}; })`;
    await expectEdit({ 'package.nix': text });
  });

  test('a snapshot', async () => {
    const snapshot = {
      version: '"«1.0-unstable-2025-05-05→1.1-unstable-2026-01-02»"',
      src: fromGitHub(`rev = "«${commitOf('then')}→${commitOf('head')}»"; ${HASH}`),
    };
    await expectEdit({ 'package.nix': recipe('', snapshot) }, { ref: commitOf('head') });
  });

  test.each(['', '0'.repeat(51).concat('1'), 'ab'.repeat(32), `sha256:${'ab'.repeat(32)}`])(
    'sha256 = %s',
    async (old) => {
      await expectEdit({
        'package.nix': recipe('', { version, src: fromGitHub(`tag = "v\${version}"; sha256 = "«${old}→NEW»";`) }),
      });
    },
  );

  test('sha512 stays sha512', async () => {
    const hash = `«${'ab'.repeat(64)}→${assetHash('a', 'sha512')}»`;
    await expectEdit({ 'package.nix': recipe('', { version, src: asset('a', hash).replace('hash =', 'sha512 =') }) });
  });

  test('a version and hash in JSON beside the package', async () => {
    const pinned = { version: 'pin.version', src: fromGitHub('tag = "v${version}"; inherit (pin) hash;') };
    await expectEdit({
      'package.nix': recipe('pin = lib.importJSON ./pin.json;', pinned),
      'pin.json': `{\r\n\t"1.0": "1.0",\r\n\t"version" : ${version}, "hash": "«${OLD}→NEW»"}`,
    });
  });
});

describe('no download keeps a stale hash', () => {
  function fresh(name: string) {
    return `«${sri(name)}→${assetHash(name)}»`;
  }

  test('one hash for each platform', async () => {
    const systems = ['x86_64-linux', 'aarch64-darwin', 'riscv64-linux'];
    const table = `{ ${systems.map((system) => `${system} = "${fresh(system)}";`).join(' ')} }`;
    const each = `fetchurl { url = "${ASSETS}/v\${version}/\${stdenv.hostPlatform.system}"; hash = ${table}.\${stdenv.system}; }`;
    await expectEdit({ 'package.nix': recipe('', { version, src: each }) });
  });

  test('a condition on the platform', async () => {
    const either = `if stdenv.hostPlatform.isDarwin then ${asset('mac', fresh('mac'))} else ${asset('linux', fresh('linux'))}`;
    await expectEdit({ 'package.nix': recipe('', { version, src: either }) });
  });

  test('whole addresses in JSON', async () => {
    const entries = ['x86_64-linux', 'aarch64-linux'].map((system) => [
      system,
      { url: `${ASSETS}/v«1.0→1.1»/${system}`, hash: fresh(system) },
    ]);
    await expectEdit({
      'package.nix': recipe('', {
        version,
        src: 'fetchurl (lib.importJSON ./sources.json).${stdenv.hostPlatform.system}',
      }),
      'sources.json': JSON.stringify(Object.fromEntries(entries)),
    });
  });

  test('mirrors that each spell the version out', async () => {
    const urls = ['a', 'b'].map((name) => `"${ASSETS}/v«1.0→1.1»/${name}"`).join(' ');
    await expectEdit({
      'package.nix': recipe('', { version, src: `fetchurl { urls = [ ${urls} ]; hash = "${fresh('a')}"; }` }),
    });
  });

  test('a hash that is not one literal is not guessed at', async () => {
    const { outcomes } = await world({
      tool: recipe('', { src: fromGitHub('tag = "v${version}"; hash = pkgs.someHash;') }),
    });
    expect((await outcomes()).tool).toMatchObject({
      status: 'skipped',
      reason: expect.stringContaining('hash of its source'),
    });
  });

  test('a dependency hash from outside the folder is not left behind', async () => {
    const { outcomes } = await world({
      tool: recipe('vendorHash = import ../../../hash.nix;'),
      'pkgs/hash.nix': `"${OTHER}"`,
    });
    expect((await outcomes()).tool).toMatchObject({ status: 'skipped', reason: expect.stringContaining('vendorHash') });
  });

  test('a second download that follows the version', async () => {
    await expectEdit({ 'package.nix': recipe(`manual = ${asset('manual', fresh('manual'))};`, { version, src }) });
  });

  test('a missing download for one platform fails the whole update', async () => {
    const either = `if stdenv.isDarwin then ${asset('missing', OTHER)} else ${asset('linux')}`;
    const { outcomes } = await world({ tool: recipe('', { src: either }) });
    expect((await outcomes()).tool).toMatchObject({
      status: 'failed',
      to: '1.1',
      reason: expect.stringMatching(/missing.*404/),
    });
  });

  test('an address that would not be the released tag is skipped', async () => {
    const short = fromGitHub(`tag = "v\${builtins.substring 0 3 version}"; hash = "${OLD}";`);
    const { outcomes } = await world({ tool: recipe('', { src: short }) }, {}, ['v1.0', 'v1.1.5']);
    expect((await outcomes()).tool).toMatchObject({
      status: 'skipped',
      reason: 'the tag or commit that it fetches is not written so that upkeep can change it',
    });
  });
});

describe('a run', () => {
  test('describes an update fully, and writes nothing', async () => {
    const { outcomes, contents } = await world({
      'maintainers/maintainer-list.nix': '{ keeper = { github = "keeper"; githubId = 1; }; }',
      tool: recipe(
        'meta = { maintainers = [ lib.maintainers.keeper ]; changelog = "https://example.org/${version}"; };',
      ),
    });
    const before = contents();
    expect((await outcomes()).tool).toMatchObject({
      package: { file: fileOf('tool'), maintainers: [{ id: 1, login: 'keeper' }] },
      from: '1.0',
      to: '1.1',
      files: [{ path: fileOf('tool'), after: { mode: '100644' } }],
      commits: [{ message: expect.stringMatching(/^tool: 1\.0 -> 1\.1\n\nDiff: /) }],
      links: { changelog: 'https://example.org/1.1', compare: 'https://github.com/up/tool/compare/v1.0...v1.1' },
      notVerified: ['the package was not built', 'its tests were not run'],
    });
    expect(contents()).toEqual(before);
  });

  test('spends nothing on what is declined or beyond the cap, and failures do not count', async () => {
    const names = ['aa', 'bb', 'cc', 'dd', 'ee', 'ff'];
    const files = names.map((name) => [
      name,
      recipe('', { src: name === 'bb' ? asset('missing') : fromGitHub(undefined, name) }),
    ]);
    const { outcomes, upstream } = await world(Object.fromEntries(files));
    const found = await outcomes({
      limit: 2,
      decline: ({ name }, to) => (name === 'aa' ? `${to} was closed` : undefined),
      accept(update) {
        if (update.package.name === 'cc') throw new Error('no room');
      },
    });
    expect(names.map((name) => found[name].status)).toEqual([
      'declined',
      'failed',
      'failed',
      'updated',
      'updated',
      'deferred',
    ]);
    expect(found.aa.reason).toBe('1.1 was closed');
    expect(upstream.requests.filter((path) => /^\/up\/(aa|ff)\//.test(path))).toEqual([]);
  });

  test('honours pins and the minimum age', async () => {
    const packages = [
      { match: 'pinned', pin: '1.0' },
      { match: 'eager', minimumAgeDays: 1 },
    ];
    const { outcomes } = await world(
      { pinned: recipe(), young: recipe(), eager: recipe() },
      { minimumAgeDays: 7, packages },
    );
    expect(await outcomes({}, { now: Date.parse('2026-01-05') })).toMatchObject({
      pinned: { status: 'skipped', reason: expect.stringContaining('pin') },
      young: { status: 'skipped', reason: expect.stringContaining('2026-01-09') },
      eager: { status: 'updated' },
    });
  });

  test('never writes over a file that changed meanwhile', async () => {
    const { outcomes, root, read } = await world({ tool: recipe() });
    const { tool } = await outcomes();
    writeFileSync(join(root, fileOf('tool')), 'mine');
    expect(() => applyUpdate(root, tool)).toThrow(/changed while/);
    expect(read(fileOf('tool'))).toBe('mine');
  });
});
