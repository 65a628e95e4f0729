import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse, stringify } from 'yaml';
import { FILES, HELLO, recipe } from '../../action/small-repository.ts';
import { folderWith } from '../../action/support.ts';
import { CONFIG, HOSTED, initialised, MAIN, OWNED, PROJECT, upkeep, WITH_TEAMS } from './support.ts';

const CHECKOUT = { uses: 'actions/checkout@v6' };
const LABELER = { uses: 'actions/labeler@v6' };
const MAKE = { run: 'make' };
const NIGHTLY = { schedule: [{ cron: '0 0 * * *' }] };

/** Each as its triggers, then the steps of each job. */
function withWorkflows(workflows: Record<string, [unknown, ...object[][]]>) {
  const texts = Object.entries(workflows).map(([name, [on, ...jobs]]) => [
    `.github/workflows/${name}.yml`,
    stringify({ name, on, jobs: Object.fromEntries(jobs.map((steps, index) => [`job${index}`, { steps }])) }),
  ]);
  return { ...FILES, ...Object.fromEntries(texts) };
}

function about(lines: string[], topic: RegExp) {
  return lines.filter((line) => topic.test(line)).join('\n');
}

async function again(folder: string, flags: string[]) {
  return JSON.parse((await upkeep(folder, ['init', '--json', ...flags])).stdout);
}

test('housekeeping is no CI, and what upkeep would double is named', async () => {
  const { detected, notes, next } = await initialised(
    [],
    withWorkflows({
      label: ['pull_request', [CHECKOUT, LABELER]],
      ping: ['pull_request_target', [CHECKOUT, { run: 'nix build .#people' }, { run: './ci/manage-reviewers.py' }]],
      ask: ['pull_request', [{ run: 'gh pr edit --add-reviewer keeper' }]],
      greet: ['pull_request_target', [{ uses: 'actions/first-interaction@v3' }]],
      'test-and-label': ['pull_request', [CHECKOUT, MAKE, LABELER]],
      'test-and-tell': ['pull_request_target', [CHECKOUT, MAKE, { uses: 'example/sticky-comment@v1' }]],
      'two-jobs': ['pull_request_target', [LABELER], [CHECKOUT, MAKE]],
    }),
  );
  expect(detected.ci).toEqual(['test-and-label', 'test-and-tell', 'two-jobs']);
  expect(about(notes, /reviews.enabled/)).toContain('by ask.yml, ping.yml.');
  expect(about(notes, /labeler: \[\]/)).toContain('in label.yml, test-and-label.yml, two-jobs.yml,');
  expect(about(next, /merge.checks.required/)).not.toContain('allowNone');
});

test('naming the checks is a step until they are named', async () => {
  expect(about((await initialised([], FILES)).next, /merge.checks.required/)).toContain('allowNone');
  const named = await initialised([], { ...FILES, [CONFIG]: 'merge: { checks: { required: [build] } }' });
  expect(about(named.next, /merge.checks/)).toBe('');
});

test('names the workflows that a merge without an App does not start', async () => {
  const files = withWorkflows({
    any: ['push', [MAKE]],
    closed: [{ pull_request_target: { types: ['closed'] } }, [MAKE]],
    deploy: [{ push: { branches: ['release/**', 'ma*'] } }, [MAKE]],
    ignoring: [{ push: { 'branches-ignore': 'main' } }, [MAKE]],
    negated: [{ push: { branches: ['**', '!main'] } }, [MAKE]],
    other: [{ push: { branches: ['staging'] } }, [MAKE]],
    tags: [{ push: { tags: ['v*'] } }, [MAKE]],
  });
  expect(about((await initialised([], files)).notes, /will miss/)).toContain(
    ': any.yml, closed.yml, deploy.yml. To fix that, run init with --app',
  );
  expect(about((await initialised(['--app', 'upkeep'], files)).notes, /will miss/)).toBe('');
});

test('names updaters of packages, and not those of a lock file or a list', async () => {
  const files = withWorkflows({
    nightly: [NIGHTLY, [{ run: 'nix-update hello' }]],
    'update-dependencies': [NIGHTLY, [MAKE]],
    'update-flake': [NIGHTLY, [MAKE]],
    'update-maintainers': [NIGHTLY, [MAKE]],
    'update-site': ['workflow_dispatch', [MAKE]],
  });
  expect(about((await initialised([], files)).notes, /Updates already/)).toMatch(
    /from nightly.yml, update-dependencies.yml\. .*merge.trustedAuthors/,
  );
});

test('the update workflow installs Nix without the token, and a flake alone is pointed out', async () => {
  const { files, notes, next } = await initialised([], { ...FILES, 'flake.nix': '{ }' });
  const { steps } = parse(files['.github/workflows/upkeep-updates.yml']).jobs.prepare;
  expect(steps.slice(1).map(({ uses, run }) => uses ?? run)).toEqual(
    ['install-nix', 'access-tokens', 'upkeep@', 'upload-artifact'].map((text) => expect.stringContaining(text)),
  );
  expect(about(next, /Nix/)).toContain('upkeep-updates.yml');
  expect(about(notes, /flakes/)).toContain('sources.nix.entry');
  expect(about((await initialised()).notes, /flakes/)).toBe('');
});

test('says what the owners in an owners file need', async () => {
  const { notes } = await initialised([], OWNED);
  expect(about(notes, /collaborator/)).toContain('triage');
  expect(about(notes, /example\/helpers/)).toContain('--app');
  const catchAll = await upkeep(folderWith({ CODEOWNERS: '* @boss', 'src/main.go': '' }), ['init', '--json']);
  expect(about(JSON.parse(catchAll.stdout).notes, /layout.packages/)).toMatch(/^CODEOWNERS names no folder/);
});

test('the trust in backports is said, and can be left out', async () => {
  expect(about((await initialised()).notes, /--no-backports/)).toMatch(/release-\*.*github-actions\[bot\]/);
  const { files, notes } = await initialised(['--no-backports']);
  expect([...Object.entries(files), ...notes].join()).not.toMatch(/backport|release-/i);
});

test('an App is asked for roster permissions only when the roster is looked after', async () => {
  const preset = ['--app', 'upkeep', '--preset', 'nixpkgs'];
  for (const [flags, files, isWanted] of [
    [WITH_TEAMS, FILES, false],
    [preset, { [HELLO]: recipe('1.0') }, false],
    [preset, FILES, true],
  ]) {
    const { written, next } = await initialised(flags, files);
    expect(written.includes('.github/workflows/upkeep-roster.yml')).toBe(isWanted);
    expect(/members: write|administration/.test(about(next, /Install the App/))).toBe(isWanted);
  }
});

test.each([
  [HOSTED, /Replace OWNER/],
  [['--schedule-only'], /pull_request_target/],
  [['--app', 'upkeep'], /allow GitHub Actions/],
  [['--no-updates'], /installs Nix/],
  [['--no-backports'], /allow GitHub Actions/],
  [['--shards', '2'], /installs Nix/],
  [['--default-branch', 'trunk'], /default branch/],
])('a second run with %j says what to delete, and keeps the advice that holds', async (flags, advice) => {
  const { folder } = await initialised();
  const { notes, next } = await again(folder, flags);
  expect(about(next, advice)).not.toBe('');
  const [, option, paths] = /: (\S+)\. Delete (.*) and run/.exec(about(notes, /Not applied/));
  expect(option).toBe(flags[0]);
  for (const path of paths.split(', ')) rmSync(join(folder, path));
  const { files } = await again(folder, flags);
  expect((await initialised(flags)).files).toMatchObject(files);
  expect(about((await again(folder, flags)).notes, /Not applied/)).toBe('');
});

test("the user's own edits are not taken for an option that is missing", async () => {
  const flags = [...HOSTED, ...WITH_TEAMS];
  const { files } = await initialised(flags);
  const edited = { ...PROJECT, ...files, [MAIN]: files[MAIN].replace('timeout-minutes: 30', 'timeout-minutes: 9') };
  expect(about((await initialised(flags, edited)).notes, /Not applied/)).toBe('');
});

test('names other folders with maintainers, without giving them the right to merge', async () => {
  const paths = ['plugins/a', 'plugins/b', 'plugins/c', 'themes/a', 'themes/b', 'lone/a', 'tests/a', 'tests/b'];
  const modules = Object.fromEntries(paths.map((path) => [`${path}/default.nix`, '{ meta.maintainers = [ ]; }']));
  const { detected, notes } = await initialised([], modules);
  expect(detected.layout.packages).toEqual(['plugins/*']);
  expect(about(notes, /More files/)).toContain(': 2 in themes. ');
  expect(about((await initialised([], { ...FILES, ...modules })).notes, /More files/)).toContain('3 in plugins, 2 in');
});
