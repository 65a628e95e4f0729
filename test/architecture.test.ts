import { existsSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ROOT, readProjectFile } from './action/support.ts';

const ENTRY_POINTS = ['action/main.ts', 'cli/main.ts', 'index.ts', 'map/readers/nix/plain/skimmer/package.ts'];
const MOST_FILES_SIDE_BY_SIDE = 22;
const STATEMENT = /^(?:import|export) (type )?(?:\{([^}]*)\}|[^;']*) from '([^']+)'|import\('([^']+)'\)/gm;

function filesIn(folder: string, ending: string) {
  return readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith(ending));
}

const [, section = ''] = /## Folders under `src\/`([^#]*)/.exec(readProjectFile('docs/architecture.md')) ?? [];
const layers = [...section.matchAll(/^\| `([\w/-]+)\/` \|/gm)].map(([, name]) => name);
const files = filesIn('src', '.ts');
const statements = files.flatMap((from) =>
  [...readProjectFile(`src/${from}`).matchAll(STATEMENT)].map(([, isType, list = '', written, lazy]) => {
    const path = written ?? lazy;
    const names = list.split(',').map((name) => name.trim());
    const to = path.startsWith('.') ? posix.join(posix.dirname(from), path) : path;
    return { from, to, isType: Boolean(isType), values: names.filter((name) => name && !name.startsWith('type ')) };
  }),
);
const imports = statements.filter(({ to }) => files.includes(to));

function layerOf(file: string) {
  return file.split('/', file.startsWith('features/') ? 2 : 1).join('/');
}

function rank(file: string) {
  return file === 'index.ts' ? layers.length : layers.indexOf(layerOf(file));
}

function offending(test, among = imports) {
  return among.filter(test).map(({ from, to }) => `${from} imports ${to}`);
}

test('the page lists exactly the folders that exist', () => {
  expect([...layers, 'index.ts'].sort()).toEqual([...new Set(files.map(layerOf))].sort());
});

test('imports run one way, in the order of the page', () => {
  expect(imports.length).toBeGreaterThan(files.length);
  expect(offending(({ from, to }) => rank(to) > rank(from))).toEqual([]);
});

test('no files import each other in a circle, not even for a type', () => {
  const left = new Map(files.map((file) => [file, imports.filter(({ from }) => from === file).map(({ to }) => to)]));
  for (let before = Infinity; left.size < before; ) {
    before = left.size;
    const used = new Set([...left.values()].flat());
    for (const [file, needs] of left) if (!used.has(file) || !needs.some((other) => left.has(other))) left.delete(file);
  }
  expect([...left.keys()]).toEqual([]);
});

test('the Action stands on neither the command, the app nor the simulator', () => {
  expect(offending(({ from, to }) => from.startsWith('action/') && /^(cli|app|simulator)\//.test(to))).toEqual([]);
});

test('features and jobs see a feature only through its index', () => {
  const across = imports.filter(({ from, to }) => /^(features|jobs)\//.test(from) && layerOf(from) !== layerOf(to));
  expect(offending(({ to }) => to.startsWith('features/') && to !== `${layerOf(to)}/index.ts`, across)).toEqual([]);
});

describe('rules, wording and facts are pure', () => {
  const isPure = (file) => /^facts\/|^features\/\w+\/(rules|wording)\//.test(file);
  const WORLD = /^(github|core|jobs)\/|^node:(?!crypto|path|util|vm|zlib)|^(@octokit|@actions|undici|probot)/;

  /** An index stands for the files that the imported names come from. */
  function behind({ to, values }) {
    if (!/^features\/\w+\/index\.ts$/.test(to)) return [to];
    return statements.flatMap((each) =>
      each.from === to && values.some((name) => each.values.includes(name)) ? each.to : [],
    );
  }

  test('nothing that they run reaches GitHub, the disk or another process', () => {
    const reached = new Map(files.filter(isPure).map((file) => [file, file]));
    for (const [file, way] of reached) {
      const next = statements.filter(({ from, isType }) => from === file && !isType).flatMap(behind);
      for (const other of next) if (!reached.has(other) && !WORLD.test(file)) reached.set(other, `${way} > ${other}`);
    }
    expect(reached.size).toBeGreaterThan(50);
    expect([...reached].flatMap(([file, way]) => (WORLD.test(file) ? way : []))).toEqual([]);
  });

  test('they wait for nothing, and read no clock, dice or environment', () => {
    const impure = /\basync |Date\.now\(|new Date\(\)|Math\.random\(|\bprocess\.[a-z]|\bfetch\(/;
    expect(files.filter((file) => isPure(file) && impure.test(readProjectFile(`src/${file}`)))).toEqual([]);
  });
});

test('the simulated GitHub shares no code with the bot', () => {
  const isBots = (file) => !/^(simulator|support)\//.test(file);
  expect(offending(({ from, to }) => from.startsWith('simulator/github/') && isBots(to))).toEqual([]);
});

test('the Nix reader is known only to the list of readers, the updates and the command', () => {
  const reaching = imports.filter(({ to }) => to.startsWith('map/readers/nix/')).map(({ from }) => from);
  expect(reaching).toContain('map/readers/index.ts');
  expect(reaching.filter((from) => !/^(map\/readers\/(nix\/|index)|features\/updates\/|cli\/)/.test(from))).toEqual([]);
});

test('no folder is crowded', () => {
  const folders = files.map((file) => posix.dirname(file));
  const isCrowded = (folder) => folders.filter((other) => other === folder).length > MOST_FILES_SIDE_BY_SIDE;
  expect([...new Set(folders)].filter(isCrowded)).toEqual([]);
});

test('every source file is used', () => {
  const used = new Set([...ENTRY_POINTS, ...imports.map(({ to }) => to)]);
  expect(files.filter((file) => !used.has(file) && !file.endsWith('.d.ts'))).toEqual([]);
});

test('the scripts, which no test runs, name only files that exist', () => {
  const named = filesIn('scripts', '.js').flatMap(
    (script) => readProjectFile(`scripts/${script}`).match(/\b(src|test)\/[\w/.-]+\.ts\b/g) ?? [],
  );
  expect(named.length).toBeGreaterThan(10);
  expect(named.filter((path) => !existsSync(join(ROOT, path)))).toEqual([]);
});
