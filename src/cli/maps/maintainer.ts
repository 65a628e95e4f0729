import { githubLoginsOf } from '../../map/accounts.ts';
import { isNix, isPlainLayout } from '../../map/layout.ts';
import type { Ownership } from '../../map/ownership.ts';
import { ask, kindAt } from '../../map/tree.ts';
import type { MaintainerRecord, Roster } from '../../map/types.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import { openMap } from '../open-map.ts';
import type { SourceOptions } from '../open-repository.ts';
import { warn } from '../progress.ts';
import { table } from '../table.ts';
import { UsageError } from '../usage-error.ts';
import { readPackages } from './read-packages.ts';

export interface MaintainerOptions extends SourceOptions {
  packages?: boolean;
  all?: boolean;
}

type Entry = MaintainerRecord & { handle: string };

const SELECTORS = ['handle', 'email', 'name', 'github', 'githubId', 'matrix'];

function textOf(value: unknown): string | undefined {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

function describe({ handle, ...fields }: Entry): string[] {
  const rows = Object.entries(fields).flatMap(([field, value]) =>
    (Array.isArray(value) ? value : [value]).map((item, index) => [index === 0 ? field : '', textOf(item) ?? '']),
  );
  return table([['handle', handle], ...rows]);
}

/** Matching is exact, so a near miss is worth pointing out. */
function noMatch(entries: readonly Entry[], selector: string, value: string): string {
  const loose = value.replace(/^@(?!.*:)/, '').toLowerCase();
  const [hint] = entries.flatMap((entry) =>
    SELECTORS.filter((field) => textOf(entry[field])?.toLowerCase() === loose).map(
      (field) => ` Did you mean ${field} ${JSON.stringify(entry[field])}?`,
    ),
  );
  return `No maintainer has the ${selector} ${JSON.stringify(value)}.${hint ?? ''}`;
}

/** Those who are named by login alone are in no list: the packages' own files are all there is to know of them. */
async function namedInPackages(
  ownership: Ownership,
  list: Roster['maintainers'],
): Promise<Map<string, MaintainerRecord>> {
  const records =
    (await (await ownership.reader).records?.()) ??
    new Map((await readPackages(ownership)).flatMap(githubLoginsOf).map((github) => [github, { github }]));
  const listed = new Set([...list.values()].map(({ github }) => github?.toLowerCase()));
  return new Map([...records].filter(([login]) => !listed.has(login)));
}

export async function maintainer(
  first: string,
  second: string | undefined,
  options: MaintainerOptions,
): Promise<number> {
  const [selector, value] = second === undefined ? ['handle', first] : [first, second];
  if (!SELECTORS.includes(selector)) {
    throw new UsageError(
      `The selector must be one of ${SELECTORS.join(', ')}, not "${selector}". Put a value with spaces in quotes.`,
    );
  }
  const { tree, layout, ownership } = await openMap(options);
  const { maintainers, problems } = await ownership.roster();
  // Reading every package is slow in nixpkgs, where the list has everyone.
  const isListed = [...maintainers].some(
    ([handle, record]) => textOf(({ ...record, handle } as Entry)[selector]) === value,
  );
  const goesByList = isNix(layout) && (isListed || (isPlainLayout(layout) && maintainers.size > 0));
  const named = goesByList ? new Map<string, MaintainerRecord>() : await namedInPackages(ownership, maintainers);
  const entries = [...named, ...maintainers].map(([handle, record]): Entry => ({ ...record, handle }));
  // Packages spell a login in any case, so these are kept in lower case.
  const login = value.replace(/^@/, '').toLowerCase();
  const wanted = ['handle', 'github'].includes(selector) && named.has(login) ? login : value;
  const matches = entries.filter((entry) => textOf(entry[selector]) === wanted);
  if (matches.length === 0) {
    // Other formats name people in their own files, and need no list.
    if (isNix(layout) || (await ask(tree, () => kindAt(tree, layout.maintainerList))))
      for (const problem of problems) warn(problem);
    printLines([noMatch(entries, selector, value)], process.stderr);
    return 1;
  }
  const shown = options.json && !options.all ? matches.slice(0, 1) : matches;
  if (shown.length < matches.length) {
    warn(`Several match: ${matches.map(({ handle }) => handle).join(', ')}. This is the first; --all lists them all.`);
  }
  if (options.packages) {
    const packages = await readPackages(ownership, options.scope);
    for (const entry of shown) {
      const theirs = packages.filter(
        (facts) =>
          facts.maintainers.some(({ id }) => id === entry.githubId) ||
          facts.logins?.some((login) => login.toLowerCase() === entry.github?.toLowerCase()),
      );
      entry.packages = theirs.map(({ name }) => name);
    }
  }
  if (options.json) printJson(options.all ? shown : shown[0]);
  else printLines(shown.flatMap((entry) => ['', ...describe(entry)]).slice(1));
  return 0;
}
