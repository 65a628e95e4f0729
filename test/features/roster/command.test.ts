import { execFile, execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { adding, LIST, replacing, STRANGER, start, world } from './support.ts';

const UPKEEP = fileURLToPath(new URL('../../../dist/upkeep.js', import.meta.url));

function upkeep(args: string[], env = {}) {
  return new Promise<{ code: unknown; stdout: string; stderr: string }>((done) => {
    execFile(
      process.execPath,
      [UPKEEP, ...args],
      { env: { PATH: process.env.PATH, ...env } },
      (error, stdout, stderr) => done({ code: error?.code ?? 0, stdout, stderr }),
    );
  });
}

async function checkout() {
  const { github } = await start();
  const folder = mkdtempSync(join(tmpdir(), 'roster-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  github.checkOut(folder);
  const identity = ['-c', 'user.name=Stranger', '-c', 'user.email=stranger@example.org', '-c', 'commit.gpgsign=false'];
  const git = (...args: string[]) => execFileSync('git', ['-C', folder, ...identity, ...args], { stdio: 'pipe' });
  git('checkout', '-b', 'topic');
  const write = (files: Record<string, string>) => writeFileSync(join(folder, LIST), files[LIST] as string);
  return { folder, git, write, check: () => upkeep(['check', '--strict', '--repo', folder]) };
}

test('upkeep check judges a local branch', { timeout: 60_000 }, async () => {
  const { git, write, check } = await checkout();
  write(adding(STRANGER));
  expect(await check()).toMatchObject({ code: 1, stdout: expect.stringContaining('needs its own commit') });
  git('commit', '-am', 'maintainers: add stranger');
  expect(await check()).toMatchObject({ code: 0, stdout: expect.stringContaining('Findings: 0') });
  write(replacing('101', '901'));
  expect(await check()).toMatchObject({ code: 1, stdout: expect.stringContaining('from 101 to 901') });
});

test('upkeep check holds no old fault against a change elsewhere', async () => {
  const { folder, git, write, check } = await checkout();
  git('checkout', 'master');
  write(replacing('102', '101'));
  git('commit', '-am', 'maintainers: slip');
  git('checkout', '-B', 'topic');
  expect(await check()).toMatchObject({ code: 1, stdout: expect.stringContaining('Duplicate `githubId`') });
  writeFileSync(join(folder, 'notes.txt'), 'new');
  expect(await check()).toMatchObject({ code: 0, stdout: expect.stringContaining('Findings: 0') });
});

test('upkeep check judges a plain folder, where a slip is only a note', { timeout: 60_000 }, async () => {
  const { folder, write, check } = await checkout();
  rmSync(join(folder, '.git'), { recursive: true });
  write(replacing('"keeper"', '" keeper"'));
  expect(await check()).toMatchObject({ code: 0, stdout: expect.stringContaining('note: The maintainer lists') });
  write(replacing('102', '101'));
  expect(await check()).toMatchObject({ code: 1, stdout: expect.stringContaining('Duplicate `githubId`') });
});

test('upkeep roster names a missing permission, and does the rest', { timeout: 60_000 }, async () => {
  const { github } = await start({}, { token: 'app', permissions: { members: 'write', administration: 'none' } });
  const env = { GITHUB_API_URL: github.url, GITHUB_TOKEN: github.token, GITHUB_REPOSITORY: world.repository };
  expect(await upkeep(['roster', '--dry-run'], env)).toEqual({
    code: 1,
    stdout: expect.stringContaining('would: invite uninvited to nixpkgs-maintainers'),
    stderr: expect.stringContaining('"Administration: read"'),
  });
  expect(github.takeCounts().writes).toBe(0);
});
