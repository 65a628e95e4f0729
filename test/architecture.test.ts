import { readdirSync, readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, readProjectFile } from './action/support.ts';

const ENTRY_POINTS = ['action.ts', 'index.ts'];
const [, section = ''] = /## Folders under `src\/`([^#]*)/.exec(readProjectFile('docs/architecture.md')) ?? [];
const layers = [...section.matchAll(/^\| `([\w-]+)\/` \|/gm)].map(([, name]) => name);
const files = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' }).filter((name) =>
  name.endsWith('.ts'),
);
const imports = files.flatMap((from) =>
  [...readFileSync(join(ROOT, 'src', from), 'utf8').matchAll(/(?:from |import\()'(\.[^']+\.ts)'/g)].map(([, path]) => ({
    from,
    to: posix.join(posix.dirname(from), path),
  })),
);

function rank(file: string) {
  if (ENTRY_POINTS.includes(file)) return layers.length;
  return file.includes('/') ? layers.indexOf(file.split('/')[0]) : -1;
}

test('the page lists exactly the folders that exist', () => {
  const folders = new Set(files.filter((file) => file.includes('/')).map((file) => file.split('/')[0]));
  expect(layers.toSorted()).toEqual([...folders].sort());
});

test('imports run one way, in the order of the page', () => {
  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter(({ from, to }) => rank(to) > rank(from))).toEqual([]);
});

test('the simulated GitHub shares no code with the bot', () => {
  const own = imports.filter(({ from }) => from.startsWith('simulator/github/'));
  expect(own.filter(({ to }) => !to.startsWith('simulator/') && rank(to) >= 0)).toEqual([]);
});

test('every source file is used', () => {
  const used = new Set([...ENTRY_POINTS, 'cli/main.ts', ...imports.map(({ to }) => to)]);
  expect(files.filter((file) => !used.has(file) && !file.endsWith('.d.ts'))).toEqual([]);
});

test('the Nix reader is known only to the list of readers, the updates and the command', () => {
  const reaching = imports.filter(({ to }) => to.startsWith('map/readers/nix/')).map(({ from }) => from);
  expect(reaching).toContain('map/readers/index.ts');
  expect(reaching.filter((from) => !/^(map\/readers\/(nix\/|index)|features\/updates\/|cli\/)/.test(from))).toEqual([]);
});
