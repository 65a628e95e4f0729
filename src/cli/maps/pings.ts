import { memo } from '../../support/memo.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import type { SourceOptions } from '../open-repository.ts';
import { warn } from '../progress.ts';
import { table } from '../table.ts';
import { localDifference } from './open-revisions.ts';
import { pingedLogins } from './pinged.ts';

const MOST_NAMED = 10;

export async function pings(from: string, to: string, options: SourceOptions): Promise<number> {
  const compare =
    options.repository === undefined ? localDifference : (await import('./remote-difference.ts')).remoteDifference;
  const { base, paths, patchesOf } = await compare(from, to, options);
  const touched = [...(await base.ownership.maintainersOfFiles(paths, patchesOf)).values()].flat();
  const byLogin = new Map<string, Set<string>>();
  for (const facts of touched) {
    for (const login of pingedLogins(facts, base)) memo(byLogin, login, () => new Set()).add(facts.name);
  }
  const doubtful = [...new Set(touched.filter(({ complete, logins }) => !complete && !logins).map(({ name }) => name))];
  if (doubtful.length > 0) {
    const more = doubtful.length > MOST_NAMED ? ` and ${doubtful.length - MOST_NAMED} more` : '';
    warn(`There may be other maintainers of ${doubtful.slice(0, MOST_NAMED).join(', ')}${more}.`);
  }
  const rows = [...byLogin]
    .map(([login, names]) => [login, [...names].sort()] as const)
    .sort(([one], [other]) => (one.toLowerCase() < other.toLowerCase() ? -1 : 1));
  if (options.json) printJson(Object.fromEntries(rows));
  else if (rows.length === 0) printLines([`Nobody to ping. Changed files: ${paths.length}.`]);
  else printLines(table([['LOGIN', 'PACKAGES'], ...rows.map(([login, names]) => [login, names.join(', ')])]));
  return 0;
}
