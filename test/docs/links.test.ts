import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../action/support.ts';
import { nodesOf, PAGES, textOf } from './pages.ts';

/** As GitHub makes them: a repeated heading gets a number. */
const anchors = new Set<string>();
for (const { node, page } of nodesOf('heading')) {
  const words = textOf(node).replace(/[^\p{L}\p{N} _-]/gu, '');
  const first = `${page}#${words.toLowerCase().replaceAll(' ', '-')}`;
  let anchor = first;
  for (let count = 1; anchors.has(anchor); count++) anchor = `${first}-${count}`;
  anchors.add(anchor);
}

const links = nodesOf('link', 'image', 'definition')
  .filter(({ node }) => !/^[a-z]+:/.test(node.url))
  .map(({ node, page, place }) => {
    const [path, fragment] = decodeURI(node.url).split('#');
    return { page, place, fragment, target: path ? posix.join(posix.dirname(page), path) : page };
  });

test('every relative link leads to a file, and to a heading in it', () => {
  expect(links.length).toBeGreaterThan(PAGES.length);
  const broken = links.filter(({ target, fragment }) =>
    fragment === undefined ? !existsSync(join(ROOT, target)) : !anchors.has(`${target}#${fragment}`),
  );
  expect(broken).toEqual([]);
});

test('every page can be reached from the README', () => {
  const reached = new Set(['README.md']);
  for (const page of reached) for (const link of links) if (link.page === page) reached.add(link.target);
  expect(PAGES.filter((page) => !reached.has(page))).toEqual([]);
});

test('every source file, script and test that the manual names exists', () => {
  const named = nodesOf('inlineCode', 'code').flatMap(({ node, place }) =>
    [...node.value.matchAll(/(?<![\w/.-])(?:src|scripts|test|examples)\/[\w./-]*\.(?:ts|js|yml)\b/g)].map(([path]) => ({
      place,
      path,
    })),
  );
  expect(named.length).toBeGreaterThan(0);
  expect(named.filter(({ path }) => !existsSync(join(ROOT, path)))).toEqual([]);
});
