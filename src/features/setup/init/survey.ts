import { orUnknown, type Tree } from '../../../map/tree.ts';

export interface NixFile {
  path: string;
  /** Without whole-line comments. */
  text: string;
}

const PASSED_OVER = /^(\..*|node_modules|tests?|docs?|templates?|examples?|generated|vendor)$/;
const DEEPEST = 6;

export function readNix(tree: Tree, path: string): NixFile {
  const text = orUnknown(() => tree.read(path));
  return { path, text: typeof text === 'string' ? text.replace(/^[ \t]*#.*/gm, '') : '' };
}

export function namesMaintainers({ text }: NixFile): boolean {
  return /\b(maintainers|teams)\s*=/.test(text);
}

/** The Nix files that may be packages, modules or lists. */
export function nixPaths(tree: Tree, folder: string = '', depth: number = DEEPEST): string[] {
  const entries = [...(tree.list(folder) ?? [])].sort(([one], [other]) => (one < other ? -1 : 1));
  return entries.flatMap(([name, kind]) => {
    const path = folder ? `${folder}/${name}` : name;
    // Such a name would be read as a pattern.
    if (/[*?[\]{}()!,\\\n]/.test(name)) return [];
    if (kind === 'directory') return depth > 1 && !PASSED_OVER.test(name) ? nixPaths(tree, path, depth - 1) : [];
    return kind === 'file' && name.endsWith('.nix') ? [path] : [];
  });
}

/** Grouped by key, the largest group first. */
export function ranked<Item>(items: readonly Item[], keyOf: (item: Item) => string): [string, Item[]][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return [...groups].sort(([, one], [, other]) => other.length - one.length);
}

export function captures(files: readonly NixFile[], pattern: RegExp): string[] {
  return files.flatMap(({ text }) => [...text.matchAll(pattern)].map(([, captured = '']) => captured));
}
