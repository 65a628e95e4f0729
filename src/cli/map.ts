import { statSync } from 'node:fs';
import { loadConfig } from '../config/load.ts';
import { FolderTree } from '../ownership/folder-tree.ts';
import { Ownership } from '../ownership/ownership.ts';
import type { PackageFacts } from '../ownership/types.ts';
import { printable, printJson, printLines } from './terminal.ts';
import { UsageError } from './usage-error.ts';

export interface MapOptions {
  repo: string;
  config?: string;
  json?: boolean;
}

// One long name must not push every other row off the screen.
const WIDEST_COLUMN = 32;

function toJson(packages: readonly PackageFacts[]): unknown {
  const entries = packages.map(({ name, maintainers, complete, version, reason }) => [
    name,
    { maintainers: maintainers.map(({ id }) => id), complete, version, reason },
  ]);
  return { packages: Object.fromEntries(entries) };
}

function describeMaintainers({ maintainers, complete, reason }: PackageFacts): string {
  const logins = maintainers.map(({ login }) => login).join(', ');
  if (complete) return logins || '(nobody)';
  return `${logins} (incomplete${reason ? `: ${reason}` : ''})`.trimStart();
}

function column(cells: readonly string[]): string[] {
  const shown = cells.map(printable);
  const longest = shown.reduce((width, cell) => Math.max(width, cell.length), 0);
  return shown.map((cell) => cell.padEnd(Math.min(longest, WIDEST_COLUMN)));
}

function toTable(packages: readonly PackageFacts[]): string[] {
  const names = column(['PACKAGE', ...packages.map(({ name }) => name)]);
  const versions = column(['VERSION', ...packages.map(({ version }) => version ?? '?')]);
  const people = ['MAINTAINERS', ...packages.map(describeMaintainers)];
  const complete = packages.filter((facts) => facts.complete).length;
  return [
    ...people.map((cell, row) => `${names[row]}  ${versions[row]}  ${cell}`),
    '',
    `Maintainers are fully known for ${complete} of ${packages.length}.`,
  ];
}

export async function map(options: MapOptions): Promise<number> {
  if (!statSync(options.repo, { throwIfNoEntry: false })?.isDirectory()) {
    throw new UsageError(`--repo ${options.repo}: no such folder`);
  }
  const tree = new FolderTree(options.repo);
  const { layout } = await loadConfig(tree, options.config);
  const ownership = new Ownership(tree, layout);
  const found = await ownership.packages(await ownership.names());
  const packages = [...found.values()].sort((one, other) => (one.name < other.name ? -1 : 1));
  if (packages.length === 0) {
    printLines([`No package in ${options.repo} matches ${layout.packages.join(', ')}.`], process.stderr);
  }
  if (options.json) printJson(toJson(packages));
  else if (packages.length > 0) printLines(toTable(packages));
  return 0;
}
