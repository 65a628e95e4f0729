import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { manifestForAction } from '../../scripts/install-for-action.js';
import { BUNDLE_REF } from '../../src/features/setup/conventions.ts';
import { REPOSITORY, withCommand } from '../action/small-repository.ts';
import { folderWith, readProjectFile, run } from '../action/support.ts';
import { git, IDENTITY, linkDependencies, projectRepository } from './support.ts';

const { version } = JSON.parse(readProjectFile('package.json'));

function release(repository: string) {
  return run(process.execPath, ['scripts/release.js'], IDENTITY, repository);
}

function cloneOf(repository: string, ref: string) {
  const folder = folderWith({});
  git(folder, '-c', 'advice.detachedHead=false', 'clone', '--quiet', `--branch=${ref}`, repository, '.');
  return folder;
}

async function expectToMerge(checkout: string) {
  const github = await withCommand();
  const { main } = parse(readFileSync(join(checkout, 'action.yml'), 'utf8')).runs;
  const runner = {
    INPUT_TOKEN: github.token,
    INPUT_JOB: 'sweep',
    GITHUB_API_URL: github.url,
    GITHUB_REPOSITORY: REPOSITORY,
  };
  const result = await run(process.execPath, [join(checkout, main)], runner, folderWith({}));
  expect(result, result.stdout).toMatchObject({ code: 0 });
  expect(github.pulls()[0].state).toBe('merged');
  return result.stdout;
}

test('a release tag carries a bundle that runs alone, and leaves main as it was', async () => {
  const repository = projectRepository();
  linkDependencies(repository);
  const main = git(repository, 'rev-parse', 'main');
  expect(await release(repository)).toMatchObject({ code: 0 });
  expect(git(repository, 'rev-parse', 'main', `v${version}^`, `v${version.split('.')[0]}^`)).toBe(
    [main, main, main].join('\n'),
  );
  expect(git(repository, 'status', '--porcelain')).toBe('');

  const tagged = cloneOf(repository, `v${version}`);
  expect(await expectToMerge(tagged)).not.toContain('builds one');
  expect(existsSync(join(tagged, 'node_modules'))).toBe(false);
  const bundle = readdirSync(join(tagged, 'dist'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.js'))
    .map((name) => readFileSync(join(tagged, 'dist', name), 'utf8'))
    .join('\n');
  expect(bundle).toContain('expectedHeadOid');
  expect(readFileSync(join(tagged, 'dist/action/LICENSES.txt'), 'utf8')).toContain('GNU LESSER GENERAL PUBLIC LICENSE');
  expect(/buildClientSchema|probot/i.exec(bundle)?.[0]).toBeUndefined();

  expect(await release(repository)).toMatchObject({ code: 1, stderr: expect.stringContaining('Raise the version') });
});

test('a pushed copy publishes a branch that runs alone, and later adds to it only what changed', async () => {
  const origin = projectRepository();
  const copy = cloneOf(origin, 'main');
  linkDependencies(copy);
  const publish = () => run(process.execPath, ['scripts/publish-bundle.js'], IDENTITY, copy);
  expect(await publish()).toMatchObject({ code: 0 });
  const first = git(origin, 'rev-parse', BUNDLE_REF);
  const published = cloneOf(origin, BUNDLE_REF);
  expect(await expectToMerge(published)).not.toContain('builds one');
  expect(['.github', 'upkeep.schema.json'].map((path) => existsSync(join(published, path)))).toEqual([false, true]);

  expect((await publish()).stdout).toContain('up to date');
  writeFileSync(join(copy, 'LICENSE'), 'changed');
  git(copy, 'commit', '--quiet', '--all', '--message=Change');
  await publish();
  expect(git(origin, 'rev-parse', `${BUNDLE_REF}^`)).toBe(first);
});

test('uncommitted changes are not released', async () => {
  const repository = projectRepository();
  writeFileSync(join(repository, 'src/action/main.ts'), '');
  expect(await release(repository)).toMatchObject({ code: 1, stderr: expect.stringContaining('Commit or remove') });
  expect(git(repository, 'tag')).toBe('');
});

test('a bare clone of main builds its bundle from the few dependencies that it installs, then runs', async () => {
  const clone = cloneOf(projectRepository(), 'main');
  linkDependencies(clone, manifestForAction());
  writeFileSync(join(clone, 'node_modules/.package-lock.json'), '{}');
  expect(await expectToMerge(clone)).toContain('builds one');
});
