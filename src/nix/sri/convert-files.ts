import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  chownSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { decodeText } from '../../support/decode-text.ts';
import { isGeneratedFile } from '../../support/generated-files.ts';
import { NixSyntaxError } from '../language/syntax/parser.ts';
import { type Rewrite, rewriteToSri } from './rewrite.ts';

export interface Conversion {
  rewritten: { file: string; count: number }[];
  left: ({ file: string } & Rewrite['left'][number])[];
  /** Generated files that mention an old-style hash. */
  generated: string[];
  errors: string[];
}

const OLD_STYLE = /\bsha(?:1|256|512)\b(?!-)/;
const BYTE_ORDER_MARK = /^\xef\xbb\xbf/;

/** A reader, or a crash, sees the old file or the new one. A link stays a link. */
function replaceFile(path: string, bytes: Buffer): void {
  const target = realpathSync(path);
  const { mode, uid, gid } = statSync(target);
  const draft = join(dirname(target), `.upkeep-${randomUUID()}`);
  try {
    writeFileSync(draft, bytes, { flag: 'wx', mode: 0o600 });
    if (process.getuid?.() === 0) chownSync(draft, uid, gid);
    chmodSync(draft, mode);
    renameSync(draft, target);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

function convertFile(file: string, isDryRun: boolean, result: Conversion): void {
  const bytes = readFileSync(file);
  const decoded = decodeText(bytes);
  if (!OLD_STYLE.test(decoded)) return;
  if (isGeneratedFile(file, decoded)) {
    result.generated.push(file);
    return;
  }
  if (bytes.includes(0)) throw new Error('Nix cannot read UTF-16 or binary files; save it as UTF-8');
  // As latin1, every byte that is not edited comes back as it was, valid UTF-8 or not.
  const source = bytes.toString('latin1');
  const mark = BYTE_ORDER_MARK.exec(source)?.[0] ?? '';
  const { text, count, left } = rewriteToSri(source.slice(mark.length), file);
  if (count > 0 && !isDryRun) replaceFile(file, Buffer.from(mark + text, 'latin1'));
  if (count > 0) result.rewritten.push({ file, count });
  result.left.push(...left.map((each) => ({ file, ...each })));
}

/** Rewrites the files named and the `*.nix` files in the folders named, without following links inside them. */
export function convertFiles(paths: readonly string[], isDryRun: boolean): Conversion {
  const result: Conversion = { rewritten: [], left: [], generated: [], errors: [] };
  const seen = new Set<string>();
  function visit(path: string, isFolder: boolean): void {
    if (seen.has(path)) return;
    seen.add(path);
    try {
      if (isFolder) visitFolder(path);
      else convertFile(path, isDryRun, result);
    } catch (error) {
      const { message } = error as Error;
      result.errors.push(error instanceof NixSyntaxError ? message : `${path}: ${message}`);
    }
  }
  function visitFolder(folder: string): void {
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const isWanted = entry.isDirectory() ? entry.name !== '.git' : entry.isFile() && entry.name.endsWith('.nix');
      if (isWanted) visit(join(folder, entry.name), entry.isDirectory());
    }
  }
  for (const path of paths) visit(join(path), statSync(path).isDirectory());
  return result;
}
