import { loadConfig } from '../config/load.ts';
import { FolderTree } from '../ownership/folder-tree.ts';
import { Ownership } from '../ownership/ownership.ts';
import type { PackageFacts } from '../ownership/types.ts';
import { printJson, printLines } from './io.ts';

function row({ name, version, maintainers, complete, reason }: PackageFacts): string {
  const people = maintainers.map(({ login }) => login).join(', ') || (complete ? 'nobody' : 'unknown');
  return `${name.padEnd(32)} ${(version ?? '?').padEnd(24)} ${people}${complete ? '' : ` (incomplete: ${reason})`}`;
}

export async function map(options: { json?: boolean; repo: string }): Promise<number> {
  const tree = new FolderTree(options.repo);
  const { layout } = await loadConfig(tree);
  const ownership = new Ownership(tree, layout);
  const found = [...(await ownership.packages(await ownership.names())).values()];
  if (found.length === 0) console.error(`No packages match ${layout.packages.join(', ')}; see layout.packages.`);
  if (options.json) {
    const entries = found.map(({ name, maintainers, complete, version }) => [
      name,
      { maintainers: maintainers.map(({ id }) => id), complete, version },
    ]);
    printJson({ packages: Object.fromEntries(entries) });
  } else {
    printLines([`${'PACKAGE'.padEnd(32)} ${'VERSION'.padEnd(24)} MAINTAINERS`, ...found.map(row)]);
  }
  return 0;
}
