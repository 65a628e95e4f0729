import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { toNixpkgsMap } from '../../core/map/nixpkgs-map.ts';
import { isDoubtful } from '../../map/accounts.ts';
import { readOwnersMap, skippedIn } from '../../map/readers/codeowners/owners-file.ts';
import type { Layout, PackageFacts } from '../../map/types.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import { openMap } from '../open-map.ts';
import type { SourceOptions } from '../open-repository.ts';
import { table } from '../table.ts';
import { printMap } from './print-map.ts';
import { describeMaintainers, readPackages } from './read-packages.ts';

export interface MapOptions extends SourceOptions {
  format?: 'upkeep' | 'nixpkgs';
  orphaned?: boolean;
  unresolved?: boolean;
}

function toTable(packages: readonly PackageFacts[]): string[] {
  if (packages.length === 0) return [];
  const rows = [
    ['PACKAGE', 'VERSION', 'MAINTAINERS'],
    ...packages.map((facts) => [facts.name, facts.version ?? '?', describeMaintainers(facts)]),
  ];
  const hasVersions = packages.some(({ version }) => version !== null);
  return [...table(hasVersions ? rows : rows.map((row) => row.toSpliced(1, 1))), ''];
}

function noteOnIds(packages: readonly PackageFacts[], { ownersFile, trustLogins }: Layout): string[] {
  if (!trustLogins && !ownersFile && packages.some(({ lacksOnlyIds }) => lacksOnlyIds))
    return ['Someone whom the files name without an account id is pinged, and may merge once they are a collaborator.'];
  if (!ownersFile || !packages.some(({ logins }) => logins)) return [];
  return [`${ownersFile} has no account ids. The bot asks GitHub for them, which this command does not.`];
}

/** A package is orphaned only when that is proved: one that could not be read is unresolved. */
function select(all: PackageFacts[], { orphaned, unresolved }: MapOptions): { shown: PackageFacts[]; total: string } {
  const open = all.filter(isDoubtful);
  if (unresolved) return { shown: open, total: `Unresolved: ${open.length} of ${all.length}.` };
  if (!orphaned)
    return { shown: all, total: `Maintainers are fully known for ${all.length - open.length} of ${all.length}.` };
  const shown = all.filter(({ complete, maintainers }) => complete && maintainers.length === 0);
  return { shown, total: `Orphaned: ${shown.length} of ${all.length}. Unresolved, and not counted: ${open.length}.` };
}

export async function map(options: MapOptions): Promise<number> {
  // Only a tree like nixpkgs has work for a second thread.
  if (options.repository === undefined && existsSync(join(options.repo, 'pkgs')))
    (await import('../../map/readers/nix/plain/second-thread.ts')).expectScan();
  const { tree, layout, ownership } = await openMap(options);
  const all = await readPackages(ownership, options.scope);
  if (layout.ownersFile && all.length > 0)
    printLines(skippedIn(await readOwnersMap(tree, layout.ownersFile)), process.stderr);
  if (all.length === 0) {
    const why = await (await import('../../config/no-packages.ts')).whyNoPackages(tree, layout);
    const place = options.repository ?? options.repo;
    const none = `No package in ${place} matches ${layout.packages.join(', ')}.`;
    printLines(
      why
        ? [`There is no package in ${place}: ${why.cause}`, why.fix]
        : [none, "Say where they are in layout.packages. upkeep's README has a recipe for each kind of repository."],
      process.stderr,
    );
  }
  const { shown, total } = select(all, options);
  if (options.format === 'nixpkgs') printJson(toNixpkgsMap(shown));
  else if (options.json || options.format) printMap(shown);
  else if (all.length > 0) printLines([...toTable(shown), total, ...noteOnIds(all, layout)]);
  return 0;
}
