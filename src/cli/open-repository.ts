import { existsSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { Config } from '../config/schema.ts';
import { FolderTree } from '../map/folder-tree.ts';
import { borrowedLayout } from '../map/layout.ts';
import { Ownership, type OwnershipOptions, type Scope } from '../map/ownership.ts';
import type { Tree } from '../map/tree.ts';
import type { Layout } from '../map/types.ts';
import { UsageError } from './usage-error.ts';

export interface LocalOptions {
  repo: string;
  /** The current folder, where `repo` was found above it. */
  within?: string | undefined;
  config?: string | undefined;
  /** A folder with the repository whose lists are borrowed. */
  borrowed?: string | undefined;
  json?: boolean | undefined;
}

export interface SourceOptions extends LocalOptions {
  /** `owner/name` on GitHub, to be read in place of the folder. */
  repository?: string | undefined;
  scope?: Scope | undefined;
}

export interface OpenMap {
  tree: Tree;
  layout: Layout;
  /** The places of the owners file. */
  owners: readonly string[];
  optOut: Config['reviews']['optOut'];
  ownership: Ownership;
}

export interface OpenRepository extends OpenMap {
  config: Config;
  /** For building another `Ownership` of the same repository. */
  borrowed: Tree | undefined;
}

export function folderTree(flag: string, path: string): FolderTree {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return new FolderTree(path);
  throw new UsageError(`${flag} ${path}: no such folder`);
}

export function scannerOf(tree: Tree): OwnershipOptions['scan'] {
  if (!(tree instanceof FolderTree)) return undefined;
  return async (folders, use) => {
    const { scanInParallel } = await import('../map/readers/nix/plain/second-thread.ts');
    return scanInParallel(tree, folders, use);
  };
}

export function borrowedFolder(layout: Layout, folder: string): Tree {
  const tree = folderTree('--borrowed', folder);
  const { maintainerList } = borrowedLayout(layout);
  if (existsSync(join(folder, maintainerList))) return tree;
  const lender = layout.borrow?.repository ?? 'the repository that lists the maintainers';
  throw new UsageError(`--borrowed ${folder}: it has no ${maintainerList}. Name a checkout of ${lender}.`);
}

async function openBorrowed(layout: Layout, folder: string | undefined): Promise<Tree | undefined> {
  const { borrow } = layout;
  if (folder !== undefined) return borrowedFolder(layout, folder);
  if (!borrow) return undefined;
  const { borrowThroughGitHub } = await import('./borrow.ts');
  return borrowThroughGitHub(borrow);
}

/** A folder, or the given tree, with its configuration. Runs no Nix, so it is safe on a stranger's files. */
export async function openRepository(
  options: LocalOptions,
  tree: Tree = folderTree('--repo', options.repo),
): Promise<OpenRepository> {
  const { loadConfig } = await import('../config/load.ts');
  const config = await loadConfig(tree, options.config);
  const { layout, owners } = config;
  const borrowed = await openBorrowed(layout, options.borrowed);
  return {
    tree,
    config,
    layout,
    owners,
    optOut: config.reviews.optOut,
    borrowed,
    ownership: new Ownership(tree, layout, { borrowed, scan: scannerOf(tree) }),
  };
}
