import { execFileSync, spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { Git } from '../../src/simulator/github/git/git.ts';
import { exportObjects, runGit } from '../../src/simulator/github/git/real-git.ts';
import type { FileChanges } from '../../src/simulator/github/index.ts';
import { LONG_TEXT, start, temporaryFolder } from './github-harness.ts';

const author = { name: 'writer', email: 'writer@example.invalid', date: '2026-01-01T00:00:00Z' };
const ORIGIN = { 'd/long': LONG_TEXT, 'd/short': 's\n', 'd.txt': 'dot\n', 'd-é': 'dash\n', 'e/only': 'o\n' };

const CHANGES: Record<string, FileChanges> = {
  'edits the top': { 'd/long': `top\n${LONG_TEXT}` },
  'edits the top otherwise': { 'd/long': `other\n${LONG_TEXT}` },
  'edits the end': { 'd/long': `${LONG_TEXT}end\n`, 'd/new': 'n\n' },
  deletes: { 'd/long': null, 'e/only': null },
  renames: { 'd/long': null, 'f/moved': `${LONG_TEXT}more\n` },
  'changes modes': { 'd/long': { executable: LONG_TEXT }, 'd/short': { symlink: 'long' } },
  'adds a file': { f: 'file\n', module: { submodule: '1'.repeat(40) } },
  'makes a folder a file': { 'e/only': null, e: 'file\n' },
};

describe('the objects in memory', () => {
  it('merge and differ as they do for real git, in every pairing of changes', () => {
    const git = new Git();
    const root = git.commit({ parents: [], files: ORIGIN, message: 'Origin', author });
    const sides = Object.entries(CHANGES).map(([message, files]) =>
      git.commit({ parents: [root], files, message, author }),
    );
    const folder = temporaryFolder();
    runGit(folder, ['init', '--bare', '--quiet']);
    exportObjects(git.store, sides, folder);
    const outcomes = sides.flatMap((ours, index) =>
      sides.slice(index).map((theirs) => {
        const real = runGit(
          folder,
          ['-c', 'merge.directoryRenames=false', 'merge-tree', '--write-tree', ours, theirs],
          [0, 1],
        );
        const pair = `${git.read(ours).message} / ${git.read(theirs).message}`;
        expect(git.mergedTree(ours, theirs), pair).toBe(real.status === 0 ? real.stdout.toString().trim() : undefined);
        return real.status;
      }),
    );
    expect(new Set(outcomes)).toEqual(new Set([0, 1]));
    const letters = { added: 'A', removed: 'D', modified: 'M', renamed: 'R', changed: 'T' };
    for (const side of sides) {
      const real = runGit(folder, ['diff-tree', '-r', '-M', '--name-status', root, side]).stdout.toString();
      const own = git
        .changes(root, side)
        .map((file) => [letters[file.status], file.previous, file.path].filter(Boolean).join('\t'));
      expect(own).toEqual(real.trim().replace(/^R\d+/m, 'R').split('\n'));
    }
  });

  it('check out as a sound repository with the same commits', async () => {
    const { github } = await start({ branches: { main: ORIGIN } });
    for (const method of ['merge', 'squash', 'rebase'] as const) {
      const number = github.open({ by: 'stranger', commits: [{ files: { [method]: 'é' } }, {}] });
      github.commit({ branch: 'main', files: { 'd/short': { executable: method } } });
      github.merge(number, { by: 'writer', method });
    }
    const folder = temporaryFolder();
    github.checkOut(folder);
    const run = (...args: string[]) => runGit(folder, args).stdout.toString().trim();
    expect([run('fsck', '--strict'), run('status', '--short'), run('rev-parse', 'main')]).toEqual([
      '',
      '',
      github.branches().main,
    ]);
  });

  it('pack into an archive with one top folder', async () => {
    const { github } = await start({
      repositories: { 'up/tool': { tags: [{ tag: 'v1.0', files: { a: 'a' }, annotated: true }] } },
    });
    const input = github.archive('up/tool', 'refs/tags/v1.0');
    expect(execFileSync('tar', ['-tzf', '-'], { input, encoding: 'utf8' })).toBe('tool-1.0/\ntool-1.0/a\n');
    expect(github.archive('up/tool', 'v2.0')).toBeUndefined();
  });

  const hasGpg = spawnSync('gpg', ['--version']).status === 0;
  it.skipIf(!hasGpg)('carry a signature that gpg accepts for the payload served (needs gpg)', async () => {
    const home = temporaryFolder();
    const gpg = (args: string[], input = '') =>
      execFileSync('gpg', ['--homedir', home, '--batch', ...args], { input, encoding: 'utf8', stdio: 'pipe' });
    const { github, pull } = await start();
    try {
      gpg(['--passphrase', '', '--quick-generate-key', 'keeper', 'ed25519']);
      github.open({ by: 'keeper', files: { b: 'b' }, sign: (payload) => gpg(['--armor', '--detach-sign'], payload) });
      const { commits } = await pull(
        'commits(last: 1) { nodes { commit { signature { payload signature isValid } } } }',
      );
      const { payload, signature, isValid } = commits.nodes[0].commit.signature;
      writeFileSync(join(home, 'signature'), signature);
      expect(() => gpg(['--verify', join(home, 'signature'), '-'], payload)).not.toThrow();
      expect(isValid).toBe(false);
    } finally {
      execFileSync('gpgconf', ['--homedir', home, '--kill', 'gpg-agent']);
    }
  });
});
