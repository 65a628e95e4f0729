import type { MaintainerRecord } from '../../map/types.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import { type LocalOptions, openMap } from '../open-repository.ts';
import { warn } from '../progress.ts';
import { table } from '../table.ts';
import { UsageError } from '../usage-error.ts';
import { readPackages } from './read-packages.ts';

export interface MaintainerOptions extends LocalOptions {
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
  const { ownership } = await openMap(options);
  const { maintainers, problems } = await ownership.roster();
  const entries = [...maintainers].map(([handle, record]): Entry => ({ ...record, handle }));
  const matches = entries.filter((entry) => textOf(entry[selector]) === value);
  if (matches.length === 0) {
    for (const problem of problems) warn(problem);
    printLines([noMatch(entries, selector, value)], process.stderr);
    return 1;
  }
  const shown = options.json && !options.all ? matches.slice(0, 1) : matches;
  if (shown.length < matches.length) {
    warn(`Several match: ${matches.map(({ handle }) => handle).join(', ')}. This is the first; --all lists them all.`);
  }
  if (options.packages) {
    const packages = await readPackages(ownership);
    for (const entry of shown) {
      const theirs = packages.filter((facts) => facts.maintainers.some(({ id }) => id === entry.githubId));
      entry.packages = theirs.map(({ name }) => name);
    }
  }
  if (options.json) printJson(options.all ? shown : shown[0]);
  else printLines(shown.flatMap((entry) => ['', ...describe(entry)]).slice(1));
  return 0;
}
