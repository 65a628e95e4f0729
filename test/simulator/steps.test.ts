import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { loadScenario } from '../../src/simulator/scenario/load.ts';
import { runCase } from '../../src/simulator/scenario/run-case.ts';
import { tellCase } from '../../src/simulator/scenario/story.ts';
import { temporaryFolder } from './github-harness.ts';

const DEMO = fileURLToPath(new URL('../../examples/demo.yml', import.meta.url));
const OPEN = { open: { by: 'committer', title: 'hello: fix', files: { 'pkgs/by-name/he/hello/fix.patch': 'fix' } } };
const COMMAND = [OPEN, { checks: { build: 'success' } }, { comment: { by: 'keeper', body: '/merge' } }];
const SWEEP = { run: 'full-sweep' };

function load(steps: object[], rest: object = {}) {
  const file = join(temporaryFolder(), 's.json');
  writeFileSync(file, JSON.stringify({ extends: DEMO, cases: [{ name: 'it', steps, ...rest }] }));
  return loadScenario(file);
}

function play(steps: object[], rest: object = {}) {
  const { world, cases } = load(steps, rest);
  return runCase(world, cases[0]);
}

describe('steps', () => {
  it('are each taken and told', async () => {
    const by = 'committer';
    const told: [object, string][] = [
      [{ commit: { branch: 'next', from: 'main' } }, 'a commit lands on next'],
      [{ open: { by, commits: [{ files: { run: { executable: 'x' } } }, {}] } }, 'opens #1, changing run'],
      [{ push: { by, merges: 'next' } }, 'pushes to #1'],
      [{ retarget: { by, base: 'next' } }, 'the base of #1 to next'],
      [{ draft: { by } }, 'makes #1 a draft'],
      [{ ready: { by } }, 'marks #1 as ready'],
      [{ request: { by, user: 'keeper' } }, 'asks keeper to review #1'],
      [{ review: { by: 'keeper', state: 'approve' } }, 'approves #1'],
      [{ edit: { by, review: true, body: 'Fine' } }, 'edits the latest review on #1'],
      [{ thread: { by } }, 'starts a conversation on #1'],
      [{ dismiss: { by, of: 'keeper' } }, 'dismisses the latest review by keeper'],
      [{ workflowRun: { workflow: 'eval.yml', artifacts: { result: { 'a.json': { a: 1 } } } } }, 'leaving result'],
      [{ issue: { by: 'stranger' } }, 'opens the issue #2'],
      [{ comment: { by, body: 'x' } }, 'comments on #2'],
      [{ deleteComment: { by } }, 'deletes the latest comment on #2'],
      [{ close: { by } }, 'closes #2'],
      [{ crossReference: { by, from: 2 }, on: 1 }, 'mentions #1'],
      [{ autoMerge: { by } }, 'enables auto-merge on #1'],
      [{ status: { name: 'build', result: 'success' } }, 'auto-merge merges #1'],
      [{ rename: { user: 'keeper', to: 'renamed' } }, 'keeper becomes renamed'],
      [{ deleteAccount: { user: 'renamed' } }, 'renamed deletes their account'],
      [{ release: { repository: 'up/tool', tag: 'v1' } }, 'up/tool releases v1'],
    ];
    const world = { autoMerge: true, requiredChecks: ['build'], repositories: { 'up/tool': {} } };
    const steps = [...told.map(([step]) => step), { expect: { state: 'closed' }, on: 2 }];
    const result = await play(steps, { world, expect: { state: 'merged', files: { 'next:run': '^x$', run: null } } });
    expect(result.failures).toEqual([]);
    for (const [, words] of told) expect(tellCase(result).join('\n')).toContain(words);
  });

  it.each<[object[], string]>([
    [[OPEN, { dismiss: { by: 'committer', of: 'keepr' } }], 'unknown user "keepr"'],
    [[{ join: { user: 'keeper', team: 'nobody' } }], 'unknown team "nobody"'],
    [[OPEN, { retarget: { by: 'committer', base: 'absent' } }], 'unknown branch "absent"'],
    [[{ issue: { by: 'keeper' } }, { ready: { by: 'keeper' } }], 'no pull request has been opened yet'],
    [[OPEN, { meanwhile: { at: 'x', steps: [{ close: { by: 'nobody' } }] } }], 'unknown user "nobody"'],
    [[{ ...OPEN, on: 1 }], 'takes no "on"'],
    [[{ fault: { at: '(', kind: 'drop' } }], 'expected a regular expression'],
  ])('are checked before any case runs: %j', (steps, message) => {
    expect(() => load(steps)).toThrow(message);
  });

  it('include the care of the roster', async () => {
    const steps = [{ deleteAccount: { user: 'keeper' } }, { run: 'roster' }];
    const { failures, errors } = await play(steps, { expect: { issues: 1, body: 'keeper' } });
    expect([failures, errors]).toEqual([[], []]);
  });

  it('run under the configuration of their case', async () => {
    expect((await play([OPEN, SWEEP], { config: { colour: 'red' }, expect: { error: 'colour' } })).failures).toEqual(
      [],
    );
  });
});

describe('expectations', () => {
  it.each<[string, unknown]>([
    ['silent', '.'],
    ['posted', 0],
    ['says', ['.', 'absent words']],
    ['title', '^other'],
    ['body', '.'],
    ['reviews', ['approved']],
    ['reactions', ['confused', 'laugh']],
    ['statuses', { build: null }],
    ['autoMerge', true],
    ['base', 'other'],
    ['pulls', 2],
    ['issues', 1],
    ['files', { absent: '.' }],
    ['writes', 0],
    ['maxReads', 0],
    ['error', '.'],
  ])('fail where %s does not hold', async (key, value) => {
    const { failures } = await play([...COMMAND, SWEEP], { expect: { [key]: value } });
    expect(failures).toEqual([expect.stringMatching(new RegExp(`^${key}`))]);
  });

  it('count as posted a comment that was deleted, but no edit', async () => {
    const waiting = [OPEN, { comment: { by: 'keeper', body: '/merge' } }, SWEEP];
    const edited = [{ checks: { build: 'success' } }, SWEEP, { expect: { says: 'is merged', comments: 1, posted: 1 } }];
    const steps = [...waiting, ...edited, { deleteComment: { by: 'committer', of: 'github-actions[bot]' } }];
    expect((await play(steps, { expect: { comments: 0, posted: 1 } })).failures).toEqual([]);
  });

  it('fail midway without ending the case', async () => {
    const { failures, pulls } = await play([
      ...COMMAND,
      { expect: { state: 'merged' } },
      { expect: { state: 'open' }, on: 7 },
      SWEEP,
    ]);
    expect(failures).toEqual([
      expect.stringMatching(/^step 4 .*expected merged/),
      expect.stringMatching(/^step 5 .*#7/),
    ]);
    expect(pulls[0].state).toBe('merged');
  });
});

describe('disturbances', () => {
  it.each([
    [false, 'open'],
    [true, 'merged'],
  ])('a fault with after: %s leaves the pull request %s', async (after, state) => {
    const fault = { at: 'mergePullRequest', kind: 'bad-gateway', after, times: 9 };
    expect((await play([...COMMAND, { fault }, SWEEP], { expect: { state } })).failures).toEqual([]);
  });

  it('a person acts just before a request', async () => {
    const meanwhile = { at: 'mergePullRequest', steps: [{ push: { by: 'committer', files: { other: 'x' } } }] };
    expect((await play([...COMMAND, { meanwhile }, SWEEP], { expect: { state: 'open' } })).failures).toEqual([]);
  });

  it('one that never strikes, or is refused, fails the case', async () => {
    expect((await play([OPEN, { fault: { at: 'absent', kind: 'drop' } }, SWEEP])).failures[0]).toMatch(/no request/);
    const meanwhile = { at: '.', steps: [{ close: { by: 'stranger' } }] };
    expect((await play([OPEN, { meanwhile }, SWEEP])).failures[0]).toMatch(/needs triage access/);
  });
});
