import { existsSync, readdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { parseConfig } from '../../../src/config/load.ts';
import { FILES } from '../../action/small-repository.ts';
import { folderWith, ROOT, readProjectFile, run } from '../../action/support.ts';
import {
  CONFIG,
  ciWorkflow,
  initialised,
  MAIN,
  PROJECT,
  planned,
  upkeep,
  WITH_TEAMS,
  workflowErrors,
} from './support.ts';

const LIST = '{ keeper = { github = "keeper"; githubId = 11; }; }';
const BORROW = { repository: 'NixOS/nixpkgs' };

function recipe(maintainers: string) {
  return `{ lib, stdenv, flake }: stdenv.mkDerivation { pname = "a"; version = "1"; meta.maintainers = ${maintainers}; }`;
}

const LAYOUTS = [
  { name: 'nixpkgs-shaped', files: FILES, layout: {}, maps: { hello: [11] } },
  {
    name: 'sharded, with a handle that its own list lacks',
    files: { ...FILES, 'pkgs/by-name/aa/aa/package.nix': recipe('with lib.maintainers; [ outsider ]') },
    layout: { borrow: BORROW },
    maps: { hello: [11], aa: [12] },
  },
  {
    name: 'unsharded, with short names and no list',
    files: { 'pkgs/by-name/jq/package.nix': recipe('[ lib.maintainers.outsider ]') },
    layout: { packages: ['pkgs/by-name/*'], borrow: BORROW },
    maps: { jq: [12] },
  },
  {
    name: 'packages/<name>, with a list inside lib',
    files: {
      'lib/default.nix': `{ inputs, ... }: inputs.nixpkgs.lib.extend (_: prev: { maintainers = prev.maintainers // ${LIST}; })`,
      'packages/a/package.nix': recipe('with flake.lib.maintainers; [ keeper outsider ]'),
    },
    layout: {
      packages: ['packages/*'],
      maintainerList: 'lib/default.nix',
      listAttribute: 'maintainers',
      listNames: ['flake.lib.maintainers'],
      borrow: BORROW,
    },
    maps: { a: [11, 12] },
  },
  {
    name: 'packages at any depth',
    files: {
      'maintainers.nix': LIST,
      'pkgs/a/default.nix': recipe('[ lib.maintainers.keeper ]'),
      'pkgs/tools/b/default.nix': recipe('[ ]'),
    },
    layout: { packages: ['pkgs/*', 'pkgs/tools/*'], maintainerList: 'maintainers.nix' },
    maps: { a: [11], b: [] },
  },
  {
    name: 'modules in single files, beside a lib that nobody may gain',
    files: {
      'modules/lib/maintainers.nix': LIST,
      'modules/lib/helper.nix': '{ meta.maintainers = [ ]; }',
      'modules/programs/git.nix': '{ lib, ... }: { meta.maintainers = [ lib.own.maintainers.keeper ]; }',
      'modules/services/mail.nix': '{ lib, ... }: { meta.maintainers = [ ]; }',
    },
    layout: {
      packages: ['modules/{programs,services}/**'],
      maintainerList: 'modules/lib/maintainers.nix',
      listNames: ['lib.own.maintainers'],
    },
    maps: { 'programs/git': [11], 'services/mail': [] },
  },
  {
    name: 'modules among news entries and helper files',
    files: {
      'modules/misc/news/default.nix': '{ lib, ... }: { meta.maintainers = [ lib.maintainers.outsider ]; }',
      'modules/misc/news/2024/a.nix': "{ config, ... }: { condition = config.a == 1; message = ''Set config = 1''; }",
      'modules/misc/news/2025/01/b.nix': '{ message = "imports = [ ]"; }',
      'modules/misc/news/2026/c.nix': '{ }',
      'modules/programs/git/default.nix': '{ lib, ... }: { meta.maintainers = [ lib.maintainers.outsider ]; }',
      'modules/programs/git/lib.nix': '{ lib }: { quote = text: text; }',
      'modules/programs/git/tables/keys.nix': '{ a = 1; }',
      'modules/programs/quotes.nix': `let a = ''\${"''"}''; in {\n  config.b = ''c'';\n}`,
      'modules/programs/vim.nix': '{ meta.maintainers = [ ]; }',
      'modules/programs/orphan.nix': '{ options.programs."orphan" = { }; }',
    },
    layout: {
      packages: ['modules/{misc,programs}/**'],
      exclude: ['modules/misc/news/*/*', 'modules/programs/git/lib.nix', 'modules/programs/git/tables'],
      borrow: BORROW,
    },
    maps: { 'misc/news': [12], 'programs/git': [12], 'programs/orphan': [], 'programs/quotes': [], 'programs/vim': [] },
  },
  {
    name: 'a file of metadata in each folder',
    files: { 'modules/bat/meta.nix': '{ lib, ... }: { maintainers = [ lib.maintainers.outsider ]; }' },
    layout: { packages: ['modules/*/meta.nix'], maintainersAt: 'maintainers', borrow: BORROW },
    maps: { bat: [12] },
  },
  {
    name: 'maintainers passed to a function',
    files: {
      'plugins/a/default.nix': '{ lib, ... }:\nlib.own.mkPlugin {\nmaintainers = [ lib.maintainers.outsider ]; }',
    },
    layout: { packages: ['plugins/*'], maintainersAt: 'maintainers', wrappers: ['lib.own.mkPlugin'], borrow: BORROW },
    maps: { a: [12] },
  },
  {
    name: 'an owners file alone',
    files: { '.github/CODEOWNERS': '\uFEFF*.md @writer\r\n/services/mail/ @keeper\r\n', 'services/mail/main.go': '' },
    layout: { packages: ['services/*'], ownersFile: '.github/CODEOWNERS' },
    maps: { mail: [] },
  },
];

test.each(LAYOUTS)('detects $name, and the map then works', async ({ files, layout, maps }) => {
  const { folder, detected } = await initialised([], files);
  expect(detected.layout).toEqual(layout);
  const lender = folderWith({ 'maintainers/maintainer-list.nix': '{ outsider = { github = "o"; githubId = 12; }; }' });
  const { stdout } = await upkeep(folder, ['map', '--json', ...('borrow' in layout ? ['--borrowed', lender] : [])]);
  const found = Object.entries(JSON.parse(stdout).packages).map(([name, { maintainers }]) => [name, maintainers]);
  expect(Object.fromEntries(found)).toEqual(maps);
});

test('fails when it recognises nothing, and then trusts no backports', async () => {
  const { code, stdout } = await upkeep(folderWith({ 'README.md': '' }), ['init', '--json']);
  const { notes, written, files } = JSON.parse(stdout);
  expect(code).toBe(1);
  expect(notes.join()).toContain('Set layout.packages');
  expect(written.join()).not.toMatch(/updates|backports/);
  expect(files[CONFIG]).not.toContain('trustedAuthors');
});

test.each([
  [[]],
  [['--schedule-only']],
  [WITH_TEAMS],
  [['--schedule-only', '--app', 'some-app', '--preset', 'nixpkgs', '--shards', '3']],
])("GitHub's parser accepts all that init %j writes, and all starts in dry run", async (flags) => {
  const { folder, written } = await initialised(flags);
  const inputs = Object.keys(parse(readProjectFile('action.yml')).inputs);
  expect(written.length).toBeGreaterThan(3);
  for (const path of written.filter((each) => each !== CONFIG)) {
    const text = readFileSync(join(folder, path), 'utf8');
    expect(await workflowErrors(text), path).toEqual([]);
    expect(text).not.toContain('pull_request_target');
    if (!path.includes('relay')) expect(text).toContain('vars.UPKEEP_LIVE');
    const { permissions, jobs } = parse(text);
    expect(permissions).toEqual({});
    const steps = Object.values(jobs).flatMap((job) => job.steps.filter(({ id }) => id === 'upkeep'));
    expect(inputs).toEqual(expect.arrayContaining(steps.flatMap((step) => Object.keys(step.with))));
  }
});

// After changing a template: npx vitest run test/features/setup/init -u
test('the examples are what init writes', async () => {
  const { files } = await initialised();
  await expect(files[MAIN]).toMatchFileSnapshot(join(ROOT, 'examples/workflow.yml'));
  await expect(files['.github/workflows/upkeep-review-relay.yml']).toMatchFileSnapshot(
    join(ROOT, 'examples/review-relay.yml'),
  );
  await expect(files['.github/workflows/upkeep-updates.yml']).toMatchFileSnapshot(join(ROOT, 'examples/updates.yml'));
});

test('watches the workflows that check pull requests, whatever their names hold', async () => {
  const { files, notes } = await initialised([], {
    ...FILES,
    '.github/workflows/a.yml': ciWorkflow(`'C++ "all": #1'`, '[push]'),
    '.github/workflows/b.yaml': ciWorkflow('b').replace('name: b\n', ''),
    '.github/workflows/c.yml': ciWorkflow('Deploy', '{ push: { branches: [main] } }'),
    '.github/workflows/d.yml': ciWorkflow('Thanks', '{ pull_request_target: { types: [closed] } }'),
    '.github/workflows/e.yml': 'on: [',
  });
  expect(await workflowErrors(files[MAIN])).toEqual([]);
  const watched = ['C\\+\\+ "all": #1', '.github/workflows/b.yaml', 'upkeep review relay'];
  expect(parse(files[MAIN]).on.workflow_run.workflows).toEqual(watched);
  expect(notes.join()).toContain('e.yml:1');
});

test('takes the default and release branches from git, and not the branch that is checked out', async () => {
  const folder = folderWith(PROJECT);
  for (const line of [
    'init -q -b topic',
    '-c user.name=keeper -c user.email=keeper@example.org commit -q --allow-empty -m start',
    'update-ref refs/remotes/origin/trunk HEAD',
    'update-ref refs/remotes/origin/stable/1.2 HEAD',
    'symbolic-ref refs/remotes/origin/HEAD refs/remotes/origin/trunk',
  ]) {
    await run('git', line.split(' '), {}, folder);
  }
  await upkeep(folder, ['init']);
  expect(parseConfig(readFileSync(join(folder, CONFIG), 'utf8'), CONFIG).merge.branches).toEqual(['trunk', 'stable/*']);
});

test('overwrites nothing, and doubles no workflow that exists under another name', async () => {
  const step = (uses: string) => `on: issue_comment\njobs: { a: { steps: [{ uses: ${uses} }] } }`;
  const { folder, written, kept, notes } = await initialised([], {
    ...PROJECT,
    [CONFIG]: '# mine',
    '.github/workflows/bot.yml': step('example/upkeep@v1'),
    '.github/workflows/port.yml': step('korthout/backport-action@v4'),
  });
  expect(kept).toEqual([CONFIG, '.github/workflows/bot.yml']);
  expect(written).toEqual(['.github/workflows/upkeep-review-relay.yml', '.github/workflows/upkeep-updates.yml']);
  expect(notes.join()).toContain('port.yml already makes backports');
  expect((await upkeep(folder, ['init'])).stdout).not.toContain('Wrote');
  expect(readFileSync(join(folder, CONFIG), 'utf8')).toBe('# mine');
});

test('names the ref that carries the bundle, and objects to one that does not', async () => {
  const { files, next } = await initialised(['--action', 'example/upkeep']);
  expect(parse(files[MAIN]).jobs.upkeep.steps[0].uses).toBe('example/upkeep@bundle');
  expect(next.join()).not.toContain('first build');
  expect((await initialised(['--action', 'example/upkeep@main'])).next[0]).toMatch(/first build.*@bundle/);
});

test('a dry run writes nothing, and the placeholder is pointed out', async () => {
  const { folder, written, next } = await initialised(['--dry-run'], FILES);
  expect([written, existsSync(join(folder, '.github'))]).toEqual([[], false]);
  expect(next[0]).toContain('Replace OWNER/upkeep@bundle');
});

test.each([
  [['--action', 'upkeep@v1'], 'owner/name@ref'],
  [['--app', "a' || true"], 'github.com/apps'],
  [['--committers', 'core'], '--app'],
  [['--shards', '0'], '1 to 256'],
])('refuses %j', async (flags, cause) => {
  const folder = folderWith(FILES);
  expect(await upkeep(folder, ['init', ...flags])).toMatchObject({ code: 2, stderr: expect.stringContaining(cause) });
  expect(existsSync(join(folder, '.github'))).toBe(false);
});

test.each(['init', 'doctor'])('%s refuses a subfolder, and names the root', async (command) => {
  const folder = folderWith(PROJECT);
  await run('git', ['init', '-q'], {}, folder);
  for (const result of [
    await upkeep(join(folder, 'pkgs'), [command]),
    await upkeep(folder, [command, '--repo', 'pkgs']),
  ])
    expect(result).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining(`${realpathSync(folder)}.`) });
  expect(existsSync(join(folder, 'pkgs/.github'))).toBe(false);
});

test('writes through no symlink', async () => {
  const [folder, elsewhere] = [folderWith(FILES), folderWith({})];
  symlinkSync(elsewhere, join(folder, '.github'));
  expect((await upkeep(folder, ['init'])).code).toBe(2);
  expect(readdirSync(elsewhere)).toEqual([]);
});

test.each([true, false])('on the schedule alone, it listens for issues as reviews.issues is %s', async (issues) => {
  const files = await planned({ scheduleOnly: true }, { ...PROJECT, [CONFIG]: `reviews: { issues: ${issues} }` });
  expect(parse(files[MAIN]).on.issues?.types).toEqual(issues ? ['opened', 'edited'] : undefined);
});
