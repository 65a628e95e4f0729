import { posix } from 'node:path';
import picomatch from 'picomatch';
import { defaultLayout, entryFilesOf, isNix } from '../map/layout.ts';
import { PackageFolders } from '../map/package-folders.ts';
import { askEach, type Tree } from '../map/tree.ts';
import type { Layout } from '../map/types.ts';
import { FORMAT_NAMES, formatPresets } from './sections/formats.ts';

export interface Mismatch {
  cause: string;
  fix: string;
}

export const ONLY_ROOT_OWNERS: Mismatch = {
  cause:
    'No folder below the top has an OWNERS file that counts, and only committers can merge what the top one covers.',
  fix: 'Add one to each folder whose approvers should merge; it inherits those above it.',
};

async function foldersMatching(tree: Tree, pattern: string): Promise<string[]> {
  const found = await new PackageFolders(tree, { ...defaultLayout, packages: [pattern] }).all();
  const folders = [...found.values()];
  const listings = await askEach(tree, folders, (folder) => tree.list(folder));
  return folders.filter((_, index) => listings[index]);
}

function howToRead(file: string): string {
  const formats = FORMAT_NAMES.filter((name) => [formatPresets[name].manifest?.file].flat().includes(file));
  const preset = formats.length > 0 ? `layout.format: ${formats.join(' or ')} if it is that format, or else ` : '';
  return `${preset}layout.manifest: { file: ${file}, people: <the key that lists them> }`;
}

async function mismatchOf(tree: Tree, layout: Layout, pattern: string): Promise<Mismatch | undefined> {
  const [parent, last] = [posix.dirname(pattern), posix.basename(pattern)];
  if (pattern.endsWith('.nix') || last === '**') return undefined;
  const [folder, ...others] = await foldersMatching(tree, pattern);
  if (folder !== undefined) {
    const entries = entryFilesOf(layout, folder).map((file) => file.slice(folder.length + 1));
    if (entries.length === 0) return undefined;
    return {
      cause: `${pattern} matches ${others.length > 0 ? `${others.length + 1} folders` : 'one folder'}, and none has a ${entries.join(' or ')}.`,
      fix: 'Name the folders that hold such a file, or say how to read these: docs/reference/layouts.md and docs/reference/formats.md have examples.',
    };
  }
  const fits = picomatch(last);
  const holders = (await foldersMatching(tree, parent)).filter((each) =>
    [...(tree.list(each) ?? [])].some(([name, kind]) => kind === 'file' && fits(name)),
  );
  if (holders.length === 0) return undefined;
  const cause = `${pattern} matches files, but a pattern must match the packages' folders${isNix(layout) ? ', or Nix files' : ''}.`;
  if (picomatch.scan(last).isGlob)
    return { cause, fix: `For Nix files, write ${parent}/*.nix; for their folder, ${parent}.` };
  return { cause, fix: `Write layout.packages: [${parent}]${isNix(layout) ? `, with ${howToRead(last)}` : ''}.` };
}

/** Why a tree has no package, where there is more to say than that no pattern matches. */
export async function whyNoPackages(tree: Tree, layout: Layout): Promise<Mismatch | undefined> {
  for (const pattern of layout.packages) {
    const mismatch = await mismatchOf(tree, layout, pattern);
    if (mismatch) return mismatch;
  }
  if (layout.format === 'prow' && layout.packages.includes('**')) return ONLY_ROOT_OWNERS;
  return undefined;
}
