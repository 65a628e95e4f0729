import { expect, test } from 'vitest';
import { LABELS } from '../../../src/config/label-catalogue.ts';
import { APPLE, BERRY, DAY, LIB, PLAIN, start } from './support.ts';

test('every label fits the limits of GitHub', () => {
  for (const { plain, nixpkgs, color, description } of Object.values(LABELS)) {
    expect(Math.max(plain.length, nixpkgs.length)).toBeLessThanOrEqual(50);
    expect(`${color} ${description}`).toMatch(/^[0-9a-f]{6} .{1,100}$/);
  }
});

test('a missing label is created with colour and description, and one that exists is left alone', async () => {
  const { github, sweep, expectQuiet } = await start({}, { labels: ['12.APPROVALS: 1'] });
  const before = github.labels();
  github.review(github.open({ by: 'keeper', files: { ...APPLE, ...LIB } }), { by: 'committer', state: 'approve' });
  await sweep();
  expect(github.labels()).toHaveLength(3);
  expect(github.labels()).toEqual(
    expect.arrayContaining([
      ...before,
      { name: '11.by: package-maintainer', color: '0e8a16', description: LABELS.byMaintainer.description },
      { name: '6.topic: lib', color: 'c5def5', description: 'Set by the rules in .github/labeler.yml' },
    ]),
  );
  await expectQuiet();
});

test.each([
  [0, 0],
  [100, 1],
])('with %i other labels, a sweep spends %i requests on which exist', async (count, requests) => {
  const names = ['a', 'b', 'c'];
  const labels = [...Array.from({ length: count }, (_, index) => `0 other ${index}`), 'A'];
  const rules = names.map((name) => `${name}: [{changed-files: [{any-glob-to-any-file: ${name}}]}]`);
  const { github, watch } = await start({ '.github/labeler.yml': rules.join('\n') }, { labels });
  for (const name of names) github.open({ by: 'author', files: { [name]: 'text' } });
  const seen = await watch();
  expect(seen.filter(({ query }) => query?.includes('label(name:'))).toHaveLength(requests);
  expect(seen.filter(({ isWrite, body }) => isWrite && JSON.stringify(body).includes('"name":"a"'))).toEqual([]);
  expect(github.labels().map(({ name }) => name)).toEqual(expect.arrayContaining(['A', 'b', 'c']));
});

test('a label that a person adds in the middle of a run survives', async () => {
  const { github, sweep } = await start();
  const pull = github.open({ by: 'author', files: { ...APPLE, ...LIB } });
  await sweep();
  github.push(pull, { by: 'author', files: { 'lib/extra.nix': null } });
  github.review(pull, { by: 'committer', state: 'approve' });
  github.intercept((request, serve) => {
    if (request.method === 'DELETE' && request.path.includes('/labels/')) {
      github.label(pull, { by: 'committer', name: 'mine' });
      github.unlabel(pull, { by: 'committer', name: '6.topic: lib' });
    }
    return serve();
  });
  await sweep();
  expect(github.pull(pull).labels).toEqual(expect.arrayContaining(['mine', '12.approvals: 1']));
});

test('a full pull request takes as many labels as fit', async () => {
  const { github, sweep, expectQuiet } = await start();
  const pull = github.open({ by: 'keeper', files: { ...APPLE, ...LIB } });
  for (let count = 0; count < 99; count++) github.label(pull, { by: 'committer', name: `label ${count}` });
  await sweep();
  expect(github.pull(pull).labels).toHaveLength(100);
  await expectQuiet();
});

test("another app's status label is taken over once, and its judgement never", async () => {
  const { github, sweep } = await start();
  const pull = github.open({ by: 'author', files: APPLE });
  for (const name of ['12.approvals: 2', '1.severity: security']) github.label(pull, { by: 'ci[bot]', name });
  await sweep();
  expect(github.pull(pull).labels).toEqual(['1.severity: security']);
  github.label(pull, { by: 'ci[bot]', name: '12.approvals: 2' });
  await sweep();
  expect(github.pull(pull).labels).toContain('12.approvals: 2');
});

test('unknown mergeability changes nothing, in either direction', async () => {
  const { github, sweep } = await start();
  const [conflicting, clean] = [LIB, APPLE].map((files) => github.open({ by: 'author', files }));
  github.commit({ branch: 'master', files: { 'lib/extra.nix': 'other' } });
  github.advance(600_000);
  await sweep();
  await sweep();
  github.intercept((_, serve) => {
    const answer = serve();
    const text = JSON.stringify(answer.body)?.replace(/"mergeable":"\w+"/g, '"mergeable":"UNKNOWN"');
    return { ...answer, body: text && JSON.parse(text) };
  });
  await sweep();
  expect(github.pull(conflicting).labels).toContain('2.status: merge conflict');
  expect(github.pull(clean).labels).not.toContain('2.status: merge conflict');
});

test('a development head gets only the labels meant for it, and a fork of the same name does not', async () => {
  const { github, sweep } = await start({
    '.github/labeler-development-branches.yml': 'flow: [{head-branch: ^staging}]',
  });
  const own = github.open({ by: 'committer', head: 'staging-next', files: LIB });
  const fork = github.open({ by: 'author', head: 'staging-next', files: LIB });
  await sweep();
  expect([own, fork].map((pull) => github.pull(pull).labels)).toEqual([['flow'], ['6.topic: lib']]);
});

test.each([
  ['fix\n\nAssisted-by: Some Model', true],
  ['fix\r\n\r\nAssisted-by: nix-init\r\nassisted-by: Some Model', true],
  ['fix\n\nAssisted-by: nix-init', false],
  ['fix\n\nThis was not Assisted-by: anything', false],
])('%j is assisted: %s, for good', async (message, assisted) => {
  const { github, sweep } = await start();
  const pull = github.open({ by: 'author', files: APPLE, message });
  await sweep();
  github.push(pull, { by: 'author', files: BERRY, force: true, message: 'fix' });
  await sweep();
  expect(github.pull(pull).labels.includes('llm-assisted')).toBe(assisted);
});

test('only a newcomer makes a first contribution', async () => {
  const { github, sweep } = await start();
  for (const by of ['stranger', 'author', 'uninvited']) github.open({ by, files: APPLE });
  github.deleteAccount({ user: 'uninvited' });
  await sweep();
  expect(github.pulls().map(({ labels }) => labels.includes('12.first-time contribution'))).toEqual([
    true,
    false,
    false,
  ]);
});

test('a dismissed approval and that of a deleted account do not count', async () => {
  const { github, sweep } = await start();
  const pull = github.open({ by: 'author', files: APPLE });
  for (const by of ['keeper', 'cokeeper', 'committer']) github.review(pull, { by, state: 'approve' });
  await sweep();
  github.dismiss(pull, { by: 'committer', of: 'keeper' });
  github.deleteAccount({ user: 'cokeeper' });
  await sweep();
  expect(github.pull(pull).labels.filter((name) => name.startsWith('12.'))).toEqual(['12.approvals: 1']);
});

test('ghosts break nothing, and what they did stands', async () => {
  const { github, sweep, expectQuiet } = await start(PLAIN);
  const pull = github.open({ by: 'author', files: { ...APPLE, ...LIB } });
  await sweep();
  github.comment(pull, { by: 'committer', body: 'Too many reviewers.' });
  github.unrequest(pull, { by: 'committer', user: 'lib-owner' });
  github.unlabel(pull, { by: 'committer', name: '6.topic: lib' });
  for (const user of ['author', 'committer', 'keeper']) github.deleteAccount({ user });
  github.advance(200 * DAY);
  await sweep();
  expect(github.pull(pull)).toMatchObject({ reviewers: ['cokeeper'], comments: [] });
  expect(github.pull(pull).labels).toContain('stale');
  expect(github.pull(pull).labels).not.toContain('6.topic: lib');
  await expectQuiet();
});

function compare(github, pull: number, content: object | string) {
  const attrdiff = { added: [], changed: [], removed: [] };
  const text = typeof content === 'string' ? content : JSON.stringify({ attrdiff, ...content });
  const artifacts = { comparison: { 'changed-paths.json': text } };
  github.workflowRun(pull, { workflow: 'pull-request-target.yml', artifacts });
  github.checks(pull, { 'Eval Summary': 'success' });
}

const aboutArtifacts = ({ path }) => path.includes('/actions/');

test('rebuild labels follow the comparison of each head, which is fetched once', async () => {
  const { github, sweep, watch } = await start();
  const pull = github.open({ by: 'author', files: APPLE });
  const labels = () => github.pull(pull).labels.map((name) => name.replace('10.rebuild-', ''));
  expect((await watch()).filter(aboutArtifacts)).toEqual([]);
  const claimed = { '1.severity: security': true, 'backport release-26.05': true, '10.rebuild-darwin-stdenv': true };
  compare(github, pull, { rebuildCountByKernel: { linux: 1, darwin: 501 }, labels: claimed });
  expect((await watch()).some(aboutArtifacts)).toBe(true);
  const first = ['darwin-stdenv', 'darwin: 501+', 'darwin: 501-1000', 'linux: 1', 'linux: 1-10'];
  expect(labels()).toEqual(first);
  expect((await watch()).filter((request) => aboutArtifacts(request) || request.isWrite)).toEqual([]);
  github.push(pull, { by: 'author', files: BERRY });
  await sweep();
  expect(labels()).toEqual(first);
  compare(github, pull, {
    rebuildCountByKernel: { linux: 500, darwin: 0 },
    labels: { '10.rebuild-nixos-tests': true },
  });
  await sweep();
  expect(labels()).toEqual(['darwin: 0', 'linux: 101-500', 'nixos-tests']);
});

test('a comparison shows a new package outside the package folders', async () => {
  const { github, sweep } = await start();
  const pull = github.open({ by: 'author', title: 'python3Packages.fig: init at 1', files: { 'pkgs/fig.nix': '{ }' } });
  await sweep();
  expect(github.pull(pull).labels).not.toContain('8.has: package (new)');
  const attrdiff = { added: ['python3Packages.fig'], changed: [], removed: [] };
  compare(github, pull, { attrdiff, rebuildCountByKernel: { linux: 1, darwin: 1 } });
  await sweep();
  expect(github.pull(pull).labels).toContain('8.has: package (new)');
});

test('a malformed comparison is reported once and stops no other label', async () => {
  const { github, run, watch } = await start();
  const pull = github.open({ by: 'keeper', files: APPLE });
  compare(github, pull, '{');
  expect((await run()).pulls[0].errors).toEqual([expect.stringContaining('changed-paths.json')]);
  expect(github.pull(pull).labels).toEqual(['11.by: package-maintainer']);
  expect((await watch()).filter(aboutArtifacts)).toEqual([]);
});

test.each([
  [499, '2.status: open to any committer'],
  [500, '2.status: waiting for maintainer'],
])('after the week, a change with %i rebuilds is "%s"', async (linux, label) => {
  const { github, sweep } = await start({
    '.github/upkeep.yml': '{preset: nixpkgs, maintainersWeek: {enabled: true}}',
  });
  const pull = github.open({ by: 'author', files: APPLE });
  compare(github, pull, { rebuildCountByKernel: { linux, darwin: 0 } });
  await sweep();
  github.advance(8 * DAY);
  await sweep();
  expect(github.pull(pull).labels.filter((name) => name.startsWith('2.'))).toEqual([label]);
});
