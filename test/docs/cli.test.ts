import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { ROOT, readProjectFile, run } from '../action/support.ts';

const page = readProjectFile('docs/cli.md');
const helps = new Map<string, string>();

async function help(...command: string[]) {
  return (await run(join(ROOT, 'dist/upkeep.js'), [...command, '--help'], {}, ROOT)).stdout;
}

beforeAll(async () => {
  const [, commands] = (await help()).split('Commands:');
  for (const [, name] of commands.matchAll(/^ {2}(\w+) \[options\]/gm)) helps.set(name, await help(name));
});

test('the page lists every command, in the words of its --help', () => {
  const listed = [...page.matchAll(/^\| \[`upkeep (\w+)`\]\S+ \| (.+?) \|/gm)].map(([, name, text]) => [
    name,
    text.replaceAll('`', '').toLowerCase(),
  ]);
  const actual = [...helps].map(([name, text]) => [name, text.split('\n\n')[1].replace(/\s+/g, ' ').toLowerCase()]);
  expect(actual.length).toBeGreaterThan(0);
  expect(listed).toEqual(actual);
});

test.each([...page.matchAll(/^\| `(--[\w-]+).*\| (.+) \|$/gm)].map(([, option, commands]) => [option, commands]))(
  'the page names exactly the commands that take %s',
  (option, commands) => {
    const taking = [...helps].filter(([, text]) => text.includes(`\n  ${option} `)).map(([name]) => name);
    expect(taking).toEqual(commands === 'all' ? [...helps.keys()] : commands.match(/\w+/g));
  },
);
