import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Nodes } from 'mdast';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { ROOT, readProjectFile } from '../action/support.ts';

export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`)
    .sort(),
];

function flatten(node: Nodes): Nodes[] {
  return [node, ...('children' in node ? node.children.flatMap(flatten) : [])];
}

const all = PAGES.flatMap((page) => {
  const text = readProjectFile(page);
  return flatten(fromMarkdown(text)).map((node) => {
    const { start, end } = node.position;
    return { node, page, place: `${page}:${start.line}`, source: text.slice(start.offset, end.offset) };
  });
});

/** Every node of these types in the manual, in order, with where it stands and how it is written. */
export function nodesOf(...types: Nodes['type'][]) {
  return all.filter(({ node }) => types.includes(node.type));
}

export function textOf(node: Nodes) {
  return flatten(node)
    .map((inner) => ('value' in inner ? inner.value : ''))
    .join('');
}
