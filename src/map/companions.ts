import picomatch from 'picomatch';
import { memo } from '../support/memo.ts';
import type { PackageFacts, Layout as Plain } from './types.ts';

type Layout = Plain & { companions?: string[] };

// Files outside a package that may change with it: see `layout.companions`.

const NAME = '{name}';
const TOKEN = 'UPKEEPPACKAGENAME';

// A stranger chooses the paths, and every name that one may hold has to be looked up.
const LONGEST_PATH = 255;
const MOST_WORD_EDGES = 48;
const MOST_NAMES = 24;

const compiled: Map<string, RegExp> = new Map();

/** Tested on a name, a NUL and a path, so that the name is never read as a pattern. */
function matcherOf(pattern: string): RegExp {
  return memo(compiled, pattern, () => {
    const { source } = picomatch.makeRe(pattern.replaceAll(NAME, TOKEN));
    return new RegExp(`^(?<name>[^\\0]*)\\0(?:${source.slice(1).replaceAll(TOKEN, '\\k<name>')})`);
  });
}

/** Where a name may begin or end. Beside a wildcard that is never inside a word: `applesauce` is not `apple`'s. */
function edgesIn(pattern: string, path: string): number[] {
  const around = pattern.split(NAME);
  const [before = '', after = ''] = [around[0], around.at(-1)];
  const edges = [...path.matchAll(/(?<![a-z\d])|(?![a-z\d])/gi)].map(({ index }) => index);
  if (path.startsWith(before)) edges.push(before.length);
  if (path.endsWith(after)) edges.push(path.length - after.length);
  return [...new Set(edges)];
}

/** The names for which a pattern with `{name}` matches the path. Undefined where there are too many to look up. */
function namesIn({ companions = [] }: Layout, path: string): string[] | undefined {
  const names = new Set<string>();
  for (const pattern of companions.filter((each) => each.includes(NAME))) {
    if (!path.startsWith(picomatch.scan(pattern.replaceAll(NAME, '*'), { unescape: true }).base)) continue;
    const edges = edgesIn(pattern, path);
    if (edges.length > MOST_WORD_EDGES) return undefined;
    const matcher = matcherOf(pattern);
    for (const name of edges.flatMap((start) => edges.map((end) => path.slice(start, end)))) {
      if (!/^\/|\/$|^$/.test(name) && matcher.test(`${name}\0${path}`)) names.add(name);
    }
  }
  return names.size > MOST_NAMES ? undefined : [...names];
}

/** Whether a pattern without `{name}` matches it. */
export function isSharedPlace({ companions = [] }: Layout, path: string): boolean {
  return companions.some((pattern) => !pattern.includes(NAME) && matcherOf(pattern).test(`\0${path}`));
}

/** However wide a pattern is, it does not hand out the files that say who may do what. */
function isReserved(layout: Layout, path: string): boolean {
  const { maintainerList, teamList, syncedTeams, ownersFile } = layout;
  return (
    [maintainerList, teamList, syncedTeams, ownersFile].includes(path) ||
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
