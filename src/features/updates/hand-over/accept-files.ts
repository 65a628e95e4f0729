import { existsSync, lstatSync } from 'node:fs';
import { join } from 'node:path';
import { isSameState, readState } from '../files.ts';
import type { Job } from '../job.ts';
import { ENTRY_FILES } from '../plan/attributes.ts';
import { fits } from '../plan/rules.ts';
import { generatorOutputs } from '../run/generators.ts';
import { fail } from '../stop.ts';
import type { ChangedFile } from '../types.ts';
import type { HandedFile } from './format.ts';

/** Some file systems read `git~1`, or `.git` with dots or spaces after it, as `.git`. */
const ODD_NAME = /^(\.{0,2}|(\.git|git~1)[. ]*)$|[\\:\p{Cc}\p{Cf}\p{Cs}\p{Zl}\p{Zp}]/iu;
const LONGEST_NAME = 255;

function refuse(path: string, cause: string): never {
  return fail(`its hand-over is refused: ${JSON.stringify(path.slice(0, 120))} ${cause}`);
}

function isPlainPath(path: string): boolean {
  return path.split('/').every((name) => !ODD_NAME.test(name) && Buffer.byteLength(name) <= LONGEST_NAME);
}

/** Through a link, a path inside the package would name a file outside it. */
function guardFolders(root: string, path: string, handed: ReadonlySet<string>): void {
  for (let end = path.indexOf('/'); end >= 0; end = path.indexOf('/', end + 1)) {
    const folder = path.slice(0, end);
    const isOther = lstatSync(join(root, folder), { throwIfNoEntry: false })?.isDirectory() === false;
    if (isOther || handed.has(folder)) refuse(path, 'lies under a link or a file');
  }
}

/** No layout says where the packages inside an attribute's folder are, so any subfolder with an entry file counts. */
function isNested({ tree, package: pkg }: Job, path: string, handed: ReadonlySet<string>): boolean {
  if (!pkg.isAttribute) return false;
  for (let end = path.indexOf('/', pkg.folder.length + 1); end >= 0; end = path.indexOf('/', end + 1)) {
    const entries = ENTRY_FILES.map((name) => `${path.slice(0, end)}/${name}`);
    if (entries.some((entry) => handed.has(entry) || existsSync(join(tree.root, entry)))) return true;
  }
  return false;
}

function changeOf(root: string, { path, after }: HandedFile): ChangedFile {
  const before = readState(root, path);
  if (before?.mode === '120000' || after?.mode === '120000') refuse(path, 'is a symbolic link');
  if (after && after.mode !== (before?.mode ?? '100644'))
    refuse(path, before ? 'would change its mode' : 'would be a new executable');
  return { path, before, after: after && { mode: after.mode, content: Buffer.from(after.content, 'base64') } };
}

/**
 * The changes that handed files make to this checkout. They must be the package's own, or what the configuration
 * gives to its generators: what a script declares counts for nothing. Throws `Stop`.
 */
export async function acceptFiles(job: Job, files: readonly HandedFile[]): Promise<ChangedFile[]> {
  const { tree, package: pkg } = job;
  const paths = new Set<string>();
  for (const { path } of files) {
    if (!isPlainPath(path)) refuse(path, 'is not a plain path');
    if (paths.has(path)) refuse(path, 'is there twice');
    paths.add(path);
  }
  const foreign = new Set(await tree.notOwnedBy(pkg, [...paths]));
  const outputs = generatorOutputs(job);
  for (const path of paths) {
    const isForeign = foreign.has(path) || isNested(job, path, paths);
    if (isForeign && !outputs.some((glob) => fits(glob, path))) refuse(path, 'is not its own file');
    guardFolders(tree.root, path, paths);
  }
  return files.map((file) => changeOf(tree.root, file)).filter(({ before, after }) => !isSameState(before, after));
}
