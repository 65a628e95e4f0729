import { execFileSync } from 'node:child_process';
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { FILES } from '../action/small-repository.ts';
import { folderWith, ROOT, readProjectFile, run } from '../action/support.ts';
import { linkDependencies } from './support.ts';

/** A user's project with exactly the files of the tarball installed. */
function projectUsingPackage(files = {}) {
  const folder = folderWith({ ...FILES, ...files, 'node_modules/upkeep-bot/.keep': '' });
  // A copy without scripts: npm 10 runs `prepare` even when told not to, which would rebuild dist/ under other tests.
  const manifest = JSON.parse(readProjectFile('package.json'));
  const copy = folderWith({ 'package.json': JSON.stringify({ ...manifest, scripts: {} }) });
  for (const name of ['dist', 'examples']) cpSync(join(ROOT, name), join(copy, name), { recursive: true });
  const listing = execFileSync('npm', ['pack', '--json', '--pack-destination', folder], {
    cwd: copy,
    encoding: 'utf8',
  });
  const [{ filename }] = JSON.parse(listing);
  execFileSync('tar', ['-xf', filename, '--strip-components=1', '-C', 'node_modules/upkeep-bot'], { cwd: folder });
  linkDependencies(folder);
  return folder;
}

test('the packed command runs the demo and the map outside the checkout', async () => {
  const folder = projectUsingPackage();
  const upkeep = join(folder, 'node_modules/upkeep-bot/dist/upkeep.js');
  expect(await run(upkeep, ['demo'], {}, folder)).toMatchObject({ code: 0, stdout: expect.stringContaining('merged') });
  const { stdout } = await run(upkeep, ['map', '--json'], {}, folder);
  expect(JSON.parse(stdout).packages.hello).toMatchObject({ maintainers: [11], complete: true, version: '1.0' });
});

test("the library's documented example type-checks and runs", async () => {
  const [, example = ''] = /```ts\n([^`]*)```/.exec(readProjectFile('docs/reference/library.md')) ?? [];
  const misuse = `${example}\n// @ts-expect-error\nawait readMap(1);`;
  const folder = projectUsingPackage({ 'example.mjs': example, 'example.mts': misuse });
  expect(await run(process.execPath, ['example.mjs'], {}, folder)).toMatchObject({ stdout: 'hello keeper \n' });
  const options = ['--noEmit', '--strict', '--module', 'nodenext', '--typeRoots', join(ROOT, 'node_modules/@types')];
  const checked = await run(
    join(ROOT, 'node_modules/.bin/tsc'),
    [...options, '--types', 'node', 'example.mts'],
    {},
    folder,
  );
  expect(checked).toMatchObject({ code: 0, stdout: '' });
});
