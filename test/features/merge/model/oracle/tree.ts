import type { Ledger } from '../ledger.ts';
import { APPLE, BERRY, BERRY_KEEPERS, NEW_NEWS, SEED, SEED_KEEPERS } from '../world.ts';

/** Path to mode and content id. */
type Tree = Map<string, string>;

/** What one caller agreed to, and could agree to, when the bot acted on their word. */
export interface Mandate {
  by: string;
  head: string;
  base: string;
  shown: string[];
  /** The folders of the packages that they, or those who agreed with them, maintained. */
  packages: string[];
}

/** By folder, on the base branch. */
export function keepersByPackage({ keepers, base, policy }: Ledger): Record<string, string[]> {
  return { [APPLE]: keepers[base] ?? [], [BERRY]: BERRY_KEEPERS, ...(policy.nested && { [SEED]: SEED_KEEPERS }) };
}

/** The deepest package around the path, or the one whose test it is. */
export function packageOf(ledger: Ledger, path: string): string | undefined {
  if (ledger.policy.teamwork && path.startsWith('tests/apple/')) return APPLE;
  if (ledger.policy.teamwork && path.startsWith('tests/berry/')) return BERRY;
  const around = Object.keys(keepersByPackage(ledger)).filter((folder) => path.startsWith(`${folder}/`));
  return around.sort((one, other) => other.length - one.length)[0];
}

/** The paths that the pull request shows, but for a new entry of the news, which is anyone's to add. */
export function ownedPaths({ shown, policy }: Ledger): string[] {
  return shown.filter((path) => !policy.teamwork || path !== NEW_NEWS);
}

/** For each of those paths. One outside all packages has none. */
export function keepersOfEach(ledger: Ledger): string[][] {
  return ownedPaths(ledger).map((path) => keepersByPackage(ledger)[packageOf(ledger, path) ?? ''] ?? []);
}

/** `agreed` holds the caller, and those who join their word. */
export function mandateOf(ledger: Ledger, by: string, agreed: string[]): Mandate {
  const { head, base, shown } = ledger;
  const own = Object.entries(keepersByPackage(ledger)).filter(([, keepers]) =>
    keepers.some((each) => agreed.includes(each)),
  );
  return { by, head, base, shown, packages: own.map(([folder]) => folder) };
}

/** How the base's change from `before` to `after` exceeds the mandate or falls short of it, if it does. */
export function faultOfLanding(
  ledger: Ledger,
  { by, shown, packages }: Mandate,
  { before, after, head }: Record<'before' | 'after' | 'head', Tree>,
): string | undefined {
  for (const path of new Set([...before.keys(), ...after.keys()])) {
    if (before.get(path) === after.get(path)) continue;
    const isNews = ledger.policy.teamwork && path === NEW_NEWS && !before.has(path);
    if (!isNews && !packages.includes(packageOf(ledger, path) ?? ''))
      return `${path} changed, which ${by} does not maintain`;
    if (!shown.includes(path)) return `${path} changed, which the pull request did not show`;
  }
  const unlike = shown.find((path) => after.get(path) !== head.get(path));
  return unlike && `${unlike} is not as the pull request showed it`;
}
