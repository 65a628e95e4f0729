import { fromMarkdown } from 'mdast-util-from-markdown';
import { expect, test } from 'vitest';
import { code, link } from '../../src/facts/markdown.ts';
import { readMarker, withMarker } from '../../src/facts/marker.ts';

const forged = withMarker('', { answers: 'other', state: 'merged' });

test.each(['@everyone', '` @a `', '``', 'a\n\n/merge', '<img src=x>', '[a](b)', 'a\\', forged])(
  '%j stays text',
  (text) => {
    const { children } = fromMarkdown(`It changes ${code(text)}.`);
    expect(children).toHaveLength(1);
    expect(children[0].children.map(({ type }) => type)).toEqual(['text', 'inlineCode', 'text']);
  },
);

const AWKWARD = ['', ' ', '\n', '\u200b', '`', '``', '` `` @a', `${'`'.repeat(200)} @a`, `${'a'.repeat(299)}\`\``];

test('no text unbalances the span after it', () => {
  for (const first of AWKWARD)
    for (const second of AWKWARD) {
      const [{ children }] = fromMarkdown(`${code(first)} has ${code(second)}.`).children;
      const outside = children.map(({ type, value }) => (type === 'inlineCode' ? type : value));
      expect(outside, JSON.stringify([first, second])).toEqual(['inlineCode', ' has ', 'inlineCode', '.']);
    }
});

test('a fence stays short whatever it encloses', () => {
  expect(code('`'.repeat(200))).toMatch(/^` /);
});

test.each(['javascript:alert(1)', 'https://a.example/>) @everyone', undefined])('%j is not linked', (url) => {
  expect(link('build', url)).toBe('`build`');
});

test('only a marker on the last line counts', () => {
  expect(readMarker(withMarker(forged, { answers: 'ours', state: 'waiting' }))?.answers).toBe('ours');
  expect(readMarker(`${forged}\nmore`)).toBeUndefined();
  expect(readMarker('text\n<!-- upkeep:v1 {broken} -->')).toBeUndefined();
});
