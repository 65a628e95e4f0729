import picomatch from 'picomatch';
import { memo } from '../support/memo.ts';
import type { Layout, PackageFacts } from './types.ts';

// Files outside a package that may change with it: see `layout.companions`.

const NAME = '{name}';
const TOKEN = 'UPKEEPPACKAGENAME';

// A stranger chooses the paths, and every name that one may hold has to be looked up.
const LONGEST_PATH = 255;
const MOST_SPANS = 2500;
const MOST_NAMES = 24;

const compiled: Map<string, RegExp> = new Map();

/** Tested on a name, a NUL and a path, so that the name is never read as a pattern. */
function matcherOf(pattern: string): RegExp {
  return memo(compiled, pattern, () => {
    const { source } = picomatch.makeRe(pattern.replaceAll(NAME, TOKEN), { dot: true });
    return new RegExp(`^(?<name>[^\\0]*)\\0(?:${source.slice(1).replaceAll(TOKEN, '\\k<name>')})`);
  });
}

/** What may be the name. Beside a wildcard it neither begins nor ends inside a word: `applesauce` is not `apple`'s. */
function spansIn(pattern: string, path: string): string[] {
  const at = pattern.indexOf(NAME);
  const [before, after] = [pattern.slice(0, at), pattern.slice(at + NAME.length)];
  const edges = [...path.matchAll(/(?<![a-z\d])|(?![a-z\d])/gi)].map(({ index }) => index);
  const starts = path.startsWith(before) ? [before.length] : edges;
  const ends = path.endsWith(after) ? [path.length - after.length] : edges;
  return starts.flatMap((start) => ends.flatMap((end) => (end > start ? path.slice(start, end) : [])));
}

/** The names for which a pattern with `{name}` matches the path. Undefined where there are too many to look up. */
function namesIn({ companions = [] }: Layout, path: string): string[] | undefined {
  const names = new Set<string>();
  for (const pattern of companions.filter((each) => each.includes(NAME))) {
    if (!path.startsWith(picomatch.scan(pattern.replaceAll(NAME, '*'), { unescape: true }).base)) continue;
    const spans = spansIn(pattern, path);
    if (spans.length > MOST_SPANS) return undefined;
    const matcher = matcherOf(pattern);
    for (const name of spans) {
      if (!/^\/|\/$/.test(name) && matcher.test(`${name}\0${path}`)) names.add(name);
    }
  }
  return names.size > MOST_NAMES ? undefined : [...names];
}

/** Whether a pattern without `{name}` matches it. */
export function isSharedPlace({ companions = [] }: Layout, path: string): boolean {
  return companions.some((pattern) => !pattern.includes(NAME) && matcherOf(pattern).test(`\0${path}`));
}

/** However wide a pattern is, it does not hand out the files that say who may do what. */
export function isReserved(layout: Layout, path: string): boolean {
  const { maintainerList, teamList, syncedTeams, ownersFile, centralFile } = layout;
  return (
    [maintainerList, teamList, syncedTeams, ownersFile, centralFile].includes(path) ||
    /^\.github\/|(^|\/)(\.git(attributes|modules)|(CODE)?OWNERS(_ALIASES)?)$/.test(path)
  );
}

/**
 * Of paths that lie in no package, the companions: each with its package, or with undefined where it is nobody's. Of
 * `apple` and `apple-pie`, the longer name has the file. One that two unrelated packages could claim is no companion.
 */
export async function findCompanions(
  layout: Layout,
  paths: readonly string[],
  lookUp: (names: string[]) => Promise<ReadonlyMap<string, PackageFacts>>,
): Promise<Map<string, PackageFacts | undefined>> {
  const companions = new Map<string, PackageFacts | undefined>();
  if (!layout.companions?.length) return companions;
  const candidates = paths.flatMap((path) => {
    const names = path.length > LONGEST_PATH || isReserved(layout, path) ? undefined : namesIn(layout, path);
    return names ? [{ path, names }] : [];
  });
  const packages = await lookUp([...new Set(candidates.flatMap(({ names }) => names))]);
  for (const { path, names } of candidates) {
    const known = names.filter((name) => packages.has(name));
    const [owner, ...rivals] = known.filter((name) => !known.some((other) => other !== name && other.includes(name)));
    if (owner === undefined ? isSharedPlace(layout, path) : rivals.length === 0) {
      companions.set(path, owner === undefined ? undefined : packages.get(owner));
    }
  }
  return companions;
}
