import { mkdirSync, mkdtempSync, rmSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { FolderTree } from '../../src/map/folder-tree.ts';
import { UnreadableFile } from '../../src/map/tree.ts';

const outside = mkdtempSync(join(tmpdir(), 'upkeep-folder-'));
const root = join(outside, 'root');
mkdirSync(join(root, 'dir'), { recursive: true });
writeFileSync(join(outside, 'other'), 'outside');
writeFileSync(join(root, 'dir/file'), 'inside');
symlinkSync('../../other', join(root, 'dir/link'));
symlinkSync('..', join(root, 'up'));
afterAll(() => rmSync(outside, { recursive: true }));

function readBack(bytes: Uint8Array) {
  writeFileSync(join(root, 'sample'), bytes);
  return new FolderTree(root).read('sample');
}

test('reads files and lists folders', () => {
  const tree = new FolderTree(root);
  expect(tree.read('dir/file')).toBe('inside');
  expect(Object.fromEntries(tree.list('dir') ?? [])).toEqual({ file: 'file', link: 'symlink' });
  expect(tree.list('')?.get('dir')).toBe('directory');
  expect([tree.read('dir'), tree.read(''), tree.list('dir/file')]).toEqual([undefined, undefined, undefined]);
});

test.each(['..', '../other', 'dir/../../other', 'up', 'up/other', 'dir/link', '/dir/file', 'dir/file/x', 'a\0b'])(
  'finds nothing at %j',
  (path) => {
    const tree = new FolderTree(root);
    expect([tree.read(path), tree.list(path)]).toEqual([undefined, undefined]);
  },
);

test('decodes by the byte-order mark', () => {
  expect(readBack(Buffer.from('\uFEFFé→'))).toBe('é→');
  expect(readBack(Buffer.from('\uFEFFé→', 'utf16le'))).toBe('é→');
  expect(readBack(Buffer.from('\uFEFFé→', 'utf16le').swap16())).toBe('é→');
  expect(readBack(Buffer.alloc(0))).toBe('');
});

test('refuses what is too large, not text, or gone', () => {
  expect(() => readBack(Buffer.from('ab', 'utf16le'))).toThrow('sample is not text');
  truncateSync(join(root, 'sample'), 17 * 1024 * 1024);
  expect(() => new FolderTree(root).read('sample')).toThrow('sample is larger than 16 MiB');
  expect(() => new FolderTree(join(root, 'absent')).list('')).toThrow(UnreadableFile);
});
