import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { RefusedAct, type SimulatedGitHub } from '../../src/simulator/github/index.ts';
import { REPO, start } from './github-harness.ts';

describe("people's acts", () => {
  it('opens from a fork unless the author can write', async () => {
    const { open, pull } = await start();
    const selection = 'isCrossRepository headRepository { nameWithOwner } author { __typename login }';
    expect(await pull(selection, open(undefined, 'keeper'))).toMatchObject({
      isCrossRepository: true,
      headRepository: { nameWithOwner: 'keeper/pkgs' },
    });
    expect(await pull(selection, open(undefined, 'writer'))).toMatchObject({ isCrossRepository: false });
    expect((await pull(selection, open(undefined, 'updater[bot]'))).author).toEqual({
      __typename: 'Bot',
      login: 'updater',
    });
  });

  it('brings along the commits of the branch it starts from, and cites a pick', async () => {
    const { github, pull, repository } = await start();
    github.commit({ branch: 'main', files: { newer: 'n' } });
    github.open({ by: 'keeper', base: 'stable', from: 'main', picks: 'main', title: 'Fix', files: { fix: 'f' } });
    const { oid } = (await repository('defaultBranchRef { target { oid } }')).defaultBranchRef.target;
    const { commits } = await pull('commits(first: 9) { nodes { commit { message } } }');
    expect(commits.nodes).toHaveLength(2);
    expect(commits.nodes[1].commit.message).toBe(`Fix\n\n(cherry picked from commit ${oid})`);
  });

  it('queues the webhooks that GitHub would send', async () => {
    const { github, open, rest } = await start();
    open();
    await rest('POST', `${REPO}/pulls/1/requested_reviewers`, { reviewers: ['keeper'], team_reviewers: ['crowd'] });
    github.push(1, { by: 'writer', files: { b: 'b' } });
    github.comment(1, { by: 'keeper', body: 'a' });
    github.edit(1, { by: 'keeper', body: 'b' });
    github.label(1, { by: 'keeper', name: 'x' });
    github.unlabel(1, { by: 'keeper', name: 'x' });
    github.unrequest(1, { by: 'keeper', user: 'keeper' });
    github.unrequest(1, { by: 'writer', user: 'crowd' });
    github.review(1, { by: 'writer', state: 'approve' });
    github.checks(1, { build: 'success' });
    github.checkRun(1, { name: 'test', result: 'failure' });
    github.checkRun(open(undefined, 'writer'), { name: 'test', result: 'success' });
    const events = github.takeEvents().map(({ name, payload }) => [name, (payload as { action?: string }).action]);
    expect(events).toEqual([
      ['pull_request_target', 'opened'],
      ['pull_request_target', 'synchronize'],
      ['issue_comment', 'created'],
      ['issue_comment', 'edited'],
      ['pull_request_target', 'labeled'],
      ['pull_request_target', 'unlabeled'],
      ['pull_request_target', 'review_request_removed'],
      ['pull_request_target', 'review_request_removed'],
      ['pull_request_review', 'submitted'],
      ['status', undefined],
      ['workflow_run', 'completed'],
      ['pull_request_target', 'opened'],
      ['workflow_run', 'completed'],
    ]);
  }, 60_000);

  it.each<[string, (github: SimulatedGitHub) => unknown]>([
    ['no user "nobody"', (github) => github.comment(1, { by: 'nobody', body: 'x' })],
    ['no pull request #2', (github) => github.checks(2, { build: 'success' })],
    ['no branch "next"', (github) => github.open({ by: 'keeper', base: 'next' })],
    ['no file "b" to rename', (github) => github.open({ by: 'keeper', renames: { b: 'c' } })],
    ['no file "b" to delete', (github) => github.commit({ branch: 'main', files: { b: null } })],
    ['not a path inside', (github) => github.open({ by: 'keeper', files: { '../b': 'b' } })],
    ['not a date', (github) => github.push(1, { by: 'keeper', files: {}, dated: 'soon' })],
    ['write access to push', (github) => github.push(1, { by: 'stranger', files: { b: 'b' } })],
    ['write access to edit', (github) => github.edit(1, { by: 'keeper', body: 'x' })],
    ['triage access to change labels', (github) => github.label(1, { by: 'stranger', name: 'x' })],
    ['triage access to remove', (github) => github.unrequest(1, { by: 'stranger', user: 'writer' })],
    ['no label "x"', (github) => github.unlabel(1, { by: 'keeper', name: 'x' })],
    ['not asked to review', (github) => github.unrequest(1, { by: 'keeper', user: 'writer' })],
    ['their own pull request', (github) => github.review(1, { by: 'keeper', state: 'approve' })],
  ])('refuses, saying: %s', async (cause, act) => {
    const { github, open } = await start();
    github.comment(open(undefined, 'keeper'), { by: 'writer', body: 'Hello' });
    github.takeEvents();
    expect(() => act(github)).toThrow(RefusedAct);
    expect(() => act(github)).toThrow(cause);
    expect(github.takeEvents()).toEqual([]);
  });

  it('refuses an impossible world', async () => {
    await expect(start({ branches: {} })).rejects.toThrow(RefusedAct);
    await expect(start({ branches: { main: 'other' } })).rejects.toThrow('no branch "other"');
    await expect(start({ teams: { a: { access: 'read', members: ['nobody'] } } })).rejects.toThrow('no user "nobody"');
  });
});

describe('a folder as the default branch', () => {
  function folderOf(files: Record<string, string>) {
    const folder = mkdtempSync(join(tmpdir(), 'upkeep-folder-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    for (const [path, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), text);
    }
    return folder;
  }

  function snapshot(folder: string) {
    const paths = ['.', ...readdirSync(folder, { recursive: true, encoding: 'utf8' })];
    return paths.map((path) => [path, statSync(join(folder, path)).mtimeMs]);
  }

  it("takes a plain folder byte for byte, under the branch's own files", async () => {
    const folder = folderOf({ '.gitattributes': '* text', '.gitignore': 'd', 'd/a b': 'a\r\n', 'd/c': 'old' });
    symlinkSync('a b', join(folder, 'd/link'));
    const before = snapshot(folder);
    const { file, open, land } = await start({ folder, branches: { main: { 'd/c': 'new' } } });
    expect([(await file('main:d/a b')).text, (await file('main:d/c')).text]).toEqual(['a\r\n', 'new']);
    expect((await file('main:d')).entries).toContainEqual({ name: 'link', type: 'blob', mode: 0o120000 });
    expect(await land('merge', open({ 'd/c': 'newer' }))).toBeUndefined();
    expect(snapshot(folder)).toEqual(before);
  });

  it('takes the working files of a checkout, without what git ignores', async () => {
    const folder = folderOf({ '.gitignore': '*.log', 'kept.log': '', 'built.log': '', fresh: '', gone: '' });
    execFileSync('git', ['init', '--quiet', folder]);
    execFileSync('git', ['-C', folder, 'add', '--force', 'kept.log', 'gone']);
    rmSync(join(folder, 'gone'));
    const before = snapshot(folder);
    const { file } = await start({ folder, branches: { main: {} } });
    const { entries } = await file('main:');
    expect(entries.map(({ name }: { name: string }) => name)).toEqual(['.gitignore', 'fresh', 'kept.log']);
    expect(snapshot(folder)).toEqual(before);
  });

  it('notices that the folder changed since the last world, or is missing', async () => {
    const folder = folderOf({ a: 'one' });
    await start({ folder });
    writeFileSync(join(folder, 'a'), 'three');
    expect((await (await start({ folder })).file('main:a')).text).toBe('three');
    await expect(start({ folder: join(folder, 'absent') })).rejects.toThrow('There is no folder');
  });
});
