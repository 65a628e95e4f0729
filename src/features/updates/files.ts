import {
  chmodSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { decodeText } from '../../support/decode-text.ts';
import { fail, skip } from './stop.ts';
import type { ChangedFile, FileState } from './types.ts';

export function readState(root: string, path: string): FileState | null {
  const location = join(root, path);
  const stats = lstatSync(location, { throwIfNoEntry: false });
  if (!stats) return null;
  if (stats.isSymbolicLink()) return { mode: '120000', content: readlinkSync(location, 'buffer') };
  if (!stats.isFile()) fail(`${path} is not a file`);
  return { mode: stats.mode & 0o100 ? '100755' : '100644', content: readFileSync(location) };
}

export function isSameState(one: FileState | null, other: FileState | null): boolean {
  return one && other ? one.mode === other.mode && one.content.equals(other.content) : one === other;
}

/** Replaces the file in one step, so that no crash leaves half of it. Its permissions stay, apart from `x`. */
export function writeState(root: string, path: string, state: FileState | null): void {
  const location = join(root, path);
  if (!state) {
    rmSync(location, { force: true });
    return;
  }
  mkdirSync(dirname(location), { recursive: true });
  const old = lstatSync(location, { throwIfNoEntry: false });
  const scratch = join(dirname(location), `.upkeep-${process.pid}`);
  try {
    if (state.mode === '120000') symlinkSync(state.content, scratch);
    else {
      const isExecutable = state.mode === '100755';
      writeFileSync(scratch, state.content, { mode: isExecutable ? 0o777 : 0o666, flag: 'wx' });
      if (old?.isFile() && Boolean(old.mode & 0o100) === isExecutable) chmodSync(scratch, old.mode);
    }
    renameSync(scratch, location);
  } finally {
    rmSync(scratch, { force: true });
  }
}

/** Turns an edit within lines into bytes. Untouched lines are copied, so that even bytes that are no text survive. */
export function changeOfText(root: string, path: string, oldText: string, newText: string): ChangedFile {
  const before = readState(root, path);
  if (!before || decodeText(before.content) !== oldText) fail(`${path} changed while upkeep was working`);
  const [oldLines, newLines] = [oldText.split('\n'), newText.split('\n')];
  const lines = before.content
    .toString('latin1')
    .split('\n')
    .map((bytes, index) => {
      if (oldLines[index] === newLines[index]) return bytes;
      const [old, fresh] = [oldLines, newLines].map((all) => Buffer.from(all[index] ?? '').toString('latin1'));
      const mark = ['', '\xef\xbb\xbf'].find((start) => start + old === bytes);
      return mark === undefined ? skip(`${path}:${index + 1} is not UTF-8`) : mark + fresh;
    });
  return { path, before, after: { mode: before.mode, content: Buffer.from(lines.join('\n'), 'latin1') } };
}

/** For the evaluator. */
export function textsOf(files: readonly ChangedFile[]): Map<string, string | null> {
  return new Map(files.map(({ path, after }) => [path, after && decodeText(after.content)]));
}
