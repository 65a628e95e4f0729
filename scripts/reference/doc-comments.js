// A key is described by the doc comment above it. Unlike zod's `describe`, that costs the Action's start nothing.
import { readFileSync } from 'node:fs';
import { parseAst } from 'vitest/node';

function* propertiesIn(node) {
  if (node?.type === 'Property') yield node;
  if (typeof node === 'object') for (const inner of Object.values(node ?? {})) yield* propertiesIn(inner);
}

/** Each property of an object literal that has a doc comment, with the comment's text on one line. */
export function documentedIn(source) {
  const comments = new Map(
    [...source.matchAll(/^ *\/\*\*(.*?)\*\/\s*/gms)].map(({ 0: whole, 1: text, index }) => [
      index + whole.length,
      text.replace(/\n *\*?/g, '').trim(),
    ]),
  );
  return [...propertiesIn(parseAst(source, { lang: 'ts' }))]
    .filter(({ start }) => comments.has(start))
    .map(({ key, start, end, shorthand }) => ({ name: key.name, end, shorthand, text: comments.get(start) }));
}

/** An esbuild plugin that turns those comments into descriptions of the schema. */
export const describeKeys = {
  name: 'describe-keys',
  setup(bundler) {
    bundler.onLoad({ filter: /src[\\/]config[\\/](schema|sections[\\/]\w+)\.ts$/ }, ({ path }) => {
      let contents = readFileSync(path, 'utf8');
      for (const { name, end, shorthand, text } of documentedIn(contents).sort((a, b) => b.end - a.end)) {
        const call = `${shorthand ? `: ${name}` : ''}.describe(${JSON.stringify(text)})`;
        contents = contents.slice(0, end) + call + contents.slice(end);
      }
      return { contents, loader: 'ts' };
    });
  },
};
