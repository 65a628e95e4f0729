import { chmodSync, existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, readProjectFile, run } from './support.ts';

const BUILD = `
  import { mkdirSync, writeFileSync } from 'node:fs';
  writeFileSync('build.log', JSON.stringify(process.env));
  mkdirSync('dist');
  writeFileSync('dist/action.js', 'console.log("ran with", process.env.INPUT_TOKEN)');`;

/** The real launcher in a tiny project, with an npm that records its call and needs no registry. */
async function launch(files = {}) {
  const folder = folderWith({
    'package.json': '{"type": "module", "dependencies": {"probot": "1", "zod": "1"}}',
    'package-lock.json': '{}',
    'scripts/install-for-action.js': readProjectFile('scripts/install-for-action.js'),
    'scripts/launch-action.js': readProjectFile('scripts/launch-action.js'),
    'scripts/build.js': BUILD,
    'bin/npm': '#!/bin/sh\n{ echo "$@"; env; } > ../npm.log; mkdir node_modules; cp package.json node_modules/asked',
    ...files,
  });
  chmodSync(join(folder, 'bin/npm'), 0o755);
  const PATH = [join(folder, 'bin'), process.env.PATH].join(delimiter);
  const env = { PATH, INPUT_TOKEN: 'hush-1', GITHUB_TOKEN: 'hush-2', ANYTHING: 'hush-3' };
  return { folder, ...(await run(process.execPath, [join(folder, 'scripts/launch-action.js')], env, folderWith({}))) };
}

test('builds from the lockfile with no secret in the environment, then runs with them', async () => {
  const { folder, stdout } = await launch();
  const [install, build] = ['npm.log', 'build.log'].map((name) => readFileSync(join(folder, name), 'utf8'));
  expect(install).toMatch(/^ci --omit=dev --ignore-scripts/);
  expect(install + build).not.toContain('hush');
  expect(JSON.parse(readFileSync(join(folder, 'node_modules/asked'), 'utf8')).dependencies).toEqual({ zod: '1' });
  expect(stdout).toContain('ran with hush-1');
});

test('runs a bundle that is there without installing', async () => {
  const { folder, stdout } = await launch({ 'dist/action.js': 'console.log("released")' });
  expect(stdout).toBe('released\n');
  expect(existsSync(join(folder, 'npm.log'))).toBe(false);
});

test('fails the step when installing fails', async () => {
  const result = await launch({ 'bin/npm': '#!/bin/sh\nexit 1' });
  expect(result).toMatchObject({ code: 1, stdout: expect.stringContaining('::error::Could not build upkeep') });
});
