import { orUnknown, type Tree } from '../../../map/tree.ts';

export interface NixFile {
  path: string;
  /** Without whole-line comments. */
  text: string;
}

export const HAS_META = /\bmeta(\.\w+)?\s*=/;
const PASSED_OVER = /(^|\/)(tests?|docs?|templates?|examples?|generated|vendor)\//;
const DEEPEST = 10;

export function readNix(tree: Tree, path: string): NixFile {
  const text = orUnknown(() => tree.read(path));
  return { path, text: typeof text === 'string' ? text.replace(/^[ \t]*#.*/gm, '') : '' };
}

export function namesMaintainers({ text }: NixFile): boolean {
  return /\b(maintainers|teams)\s*=(?!\s*(lib\.)?mkOption\b)/.test(text);
}

/** Sorted, less hidden files. */
export function filesIn(tree: Tree, folder: string = '', depth: number = DEEPEST): string[] {
  const entries = [...(tree.list(folder) ?? [])].sort(([one], [other]) => (one < other ? -1 : 1));
  return entries.flatMap(([name, kind]) => {
    // The last would be read as a pattern.
    if (/^\.|^node_modules$|[*?[\]{}()!,|\\\n]/.test(name)) return [];
    const path = folder ? `${folder}/${name}` : name;
    if (kind !== 'directory') return path;
    return depth > 1 ? filesIn(tree, path, depth - 1) : [];
  });
}

/** A Nix file that may be a package, a module or a list. */
export function isSource(path: string): boolean {
  return path.endsWith('.nix') && !PASSED_OVER.test(path);
}

export function topOf(path: string): string {
  return path.split('/')[0] ?? '';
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
