import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { adding, STRANGER, start } from './support.ts';

const hasGpg = spawnSync('gpg', ['--version']).status === 0;
const title = 'maintainers: add stranger';

describe.skipIf(!hasGpg)('a listed fingerprint (needs gpg)', () => {
  let home: string;
  const keys = { own: '', sub: '', rsa: '', other: '' };

  function gpg(args: string[], input?: string) {
    const options = ['--homedir', home, '--batch', '--pinentry-mode', 'loopback', '--passphrase', ''];
    return execFileSync('gpg', [...options, ...args], { input, encoding: 'utf8', stdio: 'pipe' });
  }
  function lastFingerprint(name: string) {
    return [...gpg(['--with-colons', '--list-keys', name]).matchAll(/^fpr:+(\w+)/gm)].at(-1)?.[1] as string;
  }
  function generate(name: string, algorithm: string) {
    gpg(['--quick-generate-key', `${name} <${name}@example.org>`, algorithm, 'sign', 'never']);
    return lastFingerprint(`${name}@example.org`);
  }
  const signer = (key: string) => (payload: string) => gpg(['-bsau', `${key}!`], payload);
  const exported = (key: string) => gpg(['--armor', '--export', key]);
  function listing(...fingerprints: string[]) {
    const entries = fingerprints.map((each) => `{ fingerprint = "${each.replace(/.{4}(?!$)/g, '$& ')}"; }`);
    return adding(`${STRANGER} keys = [\n${entries.join('\n')}\n];`);
  }
  async function publishing(...published: string[]) {
    const started = await start();
    for (const key of published) started.github.addGpgKey({ user: 'stranger', key: exported(key) });
    return started;
  }

  beforeAll(() => {
    home = mkdtempSync(join(tmpdir(), 'gpg-'));
    keys.own = generate('own', 'ed25519');
    gpg(['--quick-add-key', keys.own, 'ed25519', 'sign', 'never']);
    keys.sub = lastFingerprint(keys.own);
    keys.rsa = generate('rsa', 'rsa2048');
    keys.other = generate('other', 'nistp256');
  }, 60_000);
  afterAll(() => {
    spawnSync('gpgconf', ['--homedir', home, '--kill', 'gpg-agent']);
    rmSync(home, { recursive: true, force: true });
  });

  test.each([
    ['own', 'own', /^$/],
    ['own', 'sub', /^$/],
    ['sub', 'sub', /^$/],
    ['rsa', 'rsa', /^$/],
    ['other', 'other', /^$/],
    ['sub', 'own', /signed by another key/],
    ['own', 'other', /signed by another key/],
  ] as const)('%s, signed by %s, which GitHub calls verified', async (listed, signing, pattern) => {
    const { github, findings } = await publishing(keys.other, keys.own, keys.rsa);
    const message = `${title}\n\nWith a body in UTF-8: é ✓`;
    github.open({
      by: 'stranger',
      title,
      message,
      files: listing(keys[listed]),
      sign: signer(keys[signing]),
      verified: true,
    });
    expect(await findings()).toMatch(pattern);
  });

  test.each([
    ['none', () => undefined, /is not signed/],
    ['one over other text', () => () => signer(keys.own)('another commit'), /does not verify/],
    [
      'a damaged one',
      () => () => '-----BEGIN PGP SIGNATURE-----\n\nAAAA\n-----END PGP SIGNATURE-----\n',
      /does not verify/,
    ],
    ['an SSH one', () => () => '-----BEGIN SSH SIGNATURE-----\nAAAA\n-----END SSH SIGNATURE-----\n', /not a GPG one/],
  ])('is not proven by this signature: %s', async (_, sign, pattern) => {
    const { github, findings } = await publishing(keys.own);
    github.open({ by: 'stranger', title, files: listing(keys.own), sign: sign() });
    expect(await findings()).toMatch(pattern);
  });

  test('passes once the key is published', async () => {
    const { github, findings } = await publishing(keys.other);
    github.open({ by: 'stranger', title, files: listing(keys.own.toLowerCase()), sign: signer(keys.own) });
    expect(await findings()).toMatch(/not among the account's GPG keys/);
    github.addGpgKey({ user: 'stranger', key: exported(keys.own) });
    github.commit({ branch: 'master', files: { 'lib/extra.nix': '{ }' } });
    expect(await findings()).toBe('');
  });

  test('must sign the very commit that adds it', async () => {
    const { github, findings } = await publishing(keys.own);
    github.open({ by: 'stranger', title, files: listing(keys.own) });
    github.push(1, { by: 'stranger', message: 'lib: add', files: { 'lib/extra.nix': '{ }' }, sign: signer(keys.own) });
    expect(await findings()).toMatch(/`maintainers: add stranger` is not signed/);
  });

  test('needs a commit for each key', async () => {
    const { github, findings } = await publishing(keys.own, keys.rsa);
    github.open({ by: 'stranger', title, files: listing(keys.own, keys.rsa), sign: signer(keys.own) });
    expect(await findings()).toContain(`also lists the GPG fingerprint \`${keys.rsa}\``);
    github.push(1, { by: 'stranger', message: 'maintainers: drop a key', files: listing(keys.own) });
    github.push(1, {
      by: 'stranger',
      message: 'maintainers: add a key',
      files: listing(keys.own, keys.rsa),
      sign: signer(keys.rsa),
    });
    expect(await findings()).toBe('');
  });

  test('that was there before needs no new proof', async () => {
    const { github, findings } = await start(listing(keys.own));
    const files = adding(`${STRANGER} email = "s@example.org"; keys = [ { fingerprint = "${keys.own}"; } ];`);
    github.open({ by: 'stranger', title: 'maintainers: update stranger', files });
    expect(await findings()).toBe('');
  });
});
