import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { FolderTree } from '../../src/map/folder-tree.ts';
import { NotFetched, type Tree, type Wanted } from '../../src/map/tree.ts';

export const LISTS = {
  'maintainers/maintainer-list.nix': `{
    first = { github = "first"; githubId = 1; };
    second = { github = "second"; githubId = 2; };
    third = { github = "third"; githubId = 3; };
    offline = { name = "No account"; };
  }`,
  'maintainers/team-list.nix': '{ lib }: { manual.members = [ lib.maintainers.second ]; synced.github = "the-slug"; }',
  'maintainers/github-teams.json': '{"the-slug": {"maintainers": {"second": 2}, "members": {"renamed": 3}}}',
};

export function folderOf(files: Record<string, string>) {
  const root = mkdtempSync(join(tmpdir(), 'ownership-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return new FolderTree(root);
}

/** Holds nothing until it is fetched, like a tree on GitHub. */
export function remote(tree: Tree) {
  const batches: Wanted[][] = [];
  const reads: string[] = [];
  function need(kind: Wanted['kind'], path: string) {
    if (!batches.flat().some((held) => held.kind === kind && held.path === path)) throw new NotFetched({ kind, path });
    reads.push(path);
    return tree;
  }
  return {
    batches,
    reads,
    read: (path: string) => need('file', path).read(path),
    list: (path: string) => need('directory', path).list(path),
    fetch: async (wanted: readonly Wanted[]) => void batches.push([...wanted]),
  };
}

export function idsOf(facts: { maintainers: { id: number }[] } | undefined) {
  return facts?.maintainers.map(({ id }) => id);
}
