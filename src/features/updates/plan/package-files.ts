import { posix } from 'node:path';
import { orUnknown, type Tree } from '../../../map/tree.ts';
import type { Package } from '../types.ts';
import { isWrittenByTool } from './lock-files.ts';

/** The files in a package's folder that its definition may read. */
export interface PackageFiles {
  /** Those that people write, by path. */
  written: Map<string, string>;
  /** Those that programs write, such as lock files. They are never edited. */
  generated: string[];
}

const NEVER_READ = /\.(patch|diff|sh|py|md|desktop|png|svg)$/;

function* filesUnder(tree: Tree, folder: string): Generator<string> {
  for (const [name, kind] of tree.list(folder) ?? []) {
    if (kind === 'directory') yield* filesUnder(tree, `${folder}/${name}`);
    else if (kind === 'file') yield `${folder}/${name}`;
  }
}

/** Follows mentions by name from the entry file, which may take in too much but never too little. */
export function packageFilesOf(
  tree: Tree,
  { folder, file: entry, version, isAttribute, companions = [] }: Package,
): PackageFiles {
  const found: PackageFiles = { written: new Map(), generated: [] };
  const unseen = new Set([entry, ...filesUnder(tree, folder)].filter((path) => !NEVER_READ.test(path)));
  function take(path: string): void {
    if (!unseen.delete(path)) return;
    const read = orUnknown(() => tree.read(path));
    const text = typeof read === 'string' ? read : undefined;
    if (isWrittenByTool(path, text ?? '')) found.generated.push(path);
    else if (text !== undefined) found.written.set(path, text);
    if (text === undefined || !path.endsWith('.nix')) return;
    const isComputed = /\.\/[\w./-]*\$\{|\.\/[\w./-]*\s*\+|readDir/.test(text);
    for (const other of unseen) {
      const name = posix.basename(other.replace(/\/default\.nix$/, ''));
      if (isComputed || text.includes(`/${name}`)) take(other);
    }
  }
  take(entry);
  // The file that describes an attribute may be a builder, to which a file beside it gives the version.
  if (isAttribute && version && found.generated.length === 0) {
    const statesIt = (text: unknown): boolean => typeof text === 'string' && text.includes(`"${version}"`);
    if (![...found.written.values()].some(statesIt))
      for (const path of [...unseen])
        if (/\.(nix|json)$/.test(path) && statesIt(orUnknown(() => tree.read(path)))) take(path);
  }
  for (const { file } of companions) take(file);
  return found;
}
