import { Minimatch } from 'minimatch';
import { expect, test } from 'vitest';
import { parseLabelerFile } from '../../../src/features/triage/rules/labels/labeler-file.ts';
import { pathFindings } from '../../../src/features/triage/rules/labels/path-labels.ts';

function findings(text: string, change = {}, sync = true) {
  const labeler = { ...parseLabelerFile(text, 'labeler.yml'), path: 'labeler.yml', sync };
  const usual = { head: 'fix', base: 'main', files: ['a.md', 'src/b.ts'], complete: true, wrongBase: false };
  const found = pathFindings(labeler, { ...usual, labels: ['x'], ...change });
  return Object.fromEntries(found.map(({ name, holds }) => [name, holds]));
}

const files = (kind: string, ...globs: string[]) => `{changed-files: [{${kind}: ${JSON.stringify(globs)}}]}`;
const markdown = files('any-glob-to-any-file', '*.md');

test.each([
  [files('any-glob-to-any-file', 'none', '*.md'), true, true],
  [files('any-glob-to-any-file', '*.ts'), false, undefined],
  [files('all-globs-to-any-file', 'src/**', '!**/*.md'), true, true],
  [files('all-globs-to-any-file', 'src/**', '*.md'), false, undefined],
  [files('any-glob-to-all-files', 'none', '**'), true, undefined],
  [files('any-glob-to-all-files', 'src/**', '*.md'), false, false],
  [files('all-globs-to-all-files', '**', '!doc/**'), true, undefined],
  [files('all-globs-to-all-files', '**', '!src/**'), false, false],
])('%s is %s, and %s when files are missing from the list', (condition, whole, partial) => {
  expect(findings(`x: [${condition}]`)).toEqual({ x: whole });
  expect(findings(`x: [${condition}]`, { complete: false })).toEqual({ x: partial });
  expect(findings(`x: [${condition}]`, { files: [] })).toEqual({ x: false });
});

test.each([
  [`[{base-branch: nope}, ${markdown}]`, true],
  [`[{any: [{base-branch: nope}]}, ${markdown}]`, true],
  [`[{any: [{base-branch: nope}]}, {any: [${markdown}]}]`, false],
  [`[{all: [{base-branch: nope}]}, ${markdown}]`, false],
  [`[{all: [{base-branch: ^ma}, ${markdown}]}]`, true],
  ['[{any: [{head-branch: [^f, nope]}]}]', true],
  ['[{all: [{head-branch: [^f, nope]}]}]', false],
  ['[{head-branch: main}]', false],
  ['[{changed-files: {any-glob-to-any-file: "*.md"}}]', true],
  ['[{all: []}]', false],
  ['[null, {unknown-option: 1}, {head-branch: ix$}]', true],
])('%s is %s', (entries, holds) => {
  expect(findings(`x: ${entries}`)).toEqual({ x: holds });
});

test('the shortcut on first characters agrees with minimatch', () => {
  const globs = 'a/** a/* a/b a/{b,c} a/b* a/+(b|c) a/b?c a/[bc] ./a/b a//b a/../a/b !a/b **/b .x/** a/ a/b/ #a'.split(
    ' ',
  );
  for (const glob of globs) {
    for (const path of ['a', 'a/b', 'a/c', 'a/.b', 'a/b/c', 'a/bxc', 'ab', '.x/y', 'z/b', '#a']) {
      const { x } = findings(`x: [${files('any-glob-to-any-file', glob)}]`, { files: [path] });
      expect(x, `${glob} on ${path}`).toBe(new Minimatch(glob, { dot: true }).match(path));
    }
  }
});

test('without sync a label is added but never removed', () => {
  expect(findings(`x: [{head-branch: nope}]\ny: [${markdown}]`, {}, false)).toEqual({ x: undefined, y: true });
});

test.each([
  ['', { wrongBase: true }, undefined],
  ['max-files-changed: 1', {}, undefined],
  ['max-files-changed: 2', {}, true],
  ['changed-files-labels-limit: 0', {}, undefined],
  ['changed-files-labels-limit: 1', {}, true],
])('with "%s" and %j, a label from files is %s while one from a branch holds', (option, change, y) => {
  expect(findings(`${option}\nx: [{head-branch: fix}]\ny: [${markdown}]`, change)).toEqual({ x: true, y });
});

test.each([
  ['ok: []\nx:\n  - doc/**', /labeler\.yml:3: .*before version 5/],
  ['x:\n  - head-branch: "("', /labeler\.yml:2: .*regular expression/],
  ['x:\n  - changed-files:\n      - any-glob: a', /labeler\.yml:3: .*any-glob/],
  ['x: doc/**', /labeler\.yml:1: .*list/],
])('%j is refused with its line', (text, message) => {
  expect(() => parseLabelerFile(text, 'labeler.yml')).toThrow(message);
});
