import { isDoubtful } from '../../map/accounts.ts';
import { isNix, placesAround } from '../../map/layout.ts';
import type { Ownership, Progress, Scope } from '../../map/ownership.ts';
import type { Layout, PackageFacts } from '../../map/types.ts';
import type { FromGitHub } from './from-github.ts';
import { failedBuilds, readHydraExport } from './hydra.ts';
import { InputError } from './json-file.ts';
import { Directory } from './people.ts';
import { waitingPulls } from './pulls.ts';
import type { Gathering, Site, SitePackage, Update } from './types.ts';
import { fromDashboard, readLookups, withLookups } from './updates.ts';

export interface SiteInputs {
  title: string;
  ownership: Ownership;
  layout: Layout;
  scope?: Scope | undefined;
  /** Called once the files have proved good, so that a typing error costs no quota. */
  github(): Promise<FromGitHub>;
  /** The path of a file from `upkeep outdated --json`. */
  outdated?: string | undefined;
  /** The path of a Hydra export. */
  hydra?: string | undefined;
  hydraUrl?: string | undefined;
  onProgress?: Progress;
}

/** An update that has landed since it was noted is no news. */
function stillDue(update: Update | undefined, { version }: PackageFacts): Update | undefined {
  return update?.latest === version ? undefined : update;
}

/** Of the attributes of one file, the shortest name stands for all, unless their maintainers differ. */
function byPlace(packages: readonly SitePackage[]): Map<string, SitePackage | undefined> {
  const found = new Map<string, SitePackage | undefined>();
  for (const each of packages.toSorted((one, other) => one.name.length - other.name.length)) {
    if (!found.has(each.folder)) found.set(each.folder, each);
    else if (`${found.get(each.folder)?.maintainers}` !== `${each.maintainers}`) found.set(each.folder, undefined);
  }
  return found;
}

const PATTERNS_NAMED = 3;

function describeCoverage({ packages }: Layout, beyondLayout: boolean): string {
  const more = packages.length - PATTERNS_NAMED;
  const places = `${packages.slice(0, PATTERNS_NAMED).join(', ')}${more > 0 ? ` and ${more} more` : ''}`;
  return beyondLayout
    ? `This report covers the packages at ${places}, and every other that upkeep found in the package set.`
    : `This report covers only the packages at ${places}.`;
}

/** Updates and Hydra are for Nix. Elsewhere their absence is no gap. */
function forNix(layout: Layout, gathering: Gathering): Gathering {
  return isNix(layout) || gathering.state !== 'missing' ? gathering : { ...gathering, doesNotApply: true };
}

export async function gatherSite(sources: SiteInputs): Promise<{ report: Site; errors: string[] }> {
  const { ownership, layout } = sources;
  const lookups = sources.outdated === undefined ? undefined : readLookups(sources.outdated);
  const hydra = sources.hydra === undefined ? undefined : readHydraExport(sources.hydra, sources.hydraUrl);
  const all = await ownership.everyPackage(sources.scope, sources.onProgress);
  if (all.length === 0) {
    throw new InputError(
      `No package is at ${layout.packages.join(', ')}. The report needs a checkout, or a repository and a token, and its layout.`,
    );
  }
  const names = new Set(all.map(({ name }) => name));
  const directory = new Directory(all, await ownership.roster());
  const { dashboard, outlines, errors } = await sources.github();
  const noted = fromDashboard(dashboard);
  const updates = lookups ? withLookups(noted, lookups, names) : noted;
  const builds = failedBuilds(hydra, names);
  const packages = all.map(
    (facts): SitePackage => ({
      name: facts.name,
      version: facts.version,
      folder: facts.folder,
      maintainers: directory.maintainersOf(facts),
      teams: facts.teams.length > 0 ? facts.teams.map(({ name }) => name) : undefined,
      doubt: isDoubtful(facts) ? facts.reason || 'its maintainers could not all be read' : undefined,
      builds: builds.byName.get(facts.name),
      ...stillDue(updates.byName.get(facts.name), facts),
    }),
  );
  const byFolder = byPlace(packages);
  function packageAt(path: string): SitePackage | undefined {
    return byFolder.get(placesAround(layout, path).findLast((folder) => byFolder.has(folder)) ?? path);
  }
  const waiting = waitingPulls(outlines, packageAt, directory);
  const report: Site = {
    title: sources.title,
    madeAt: `${new Date().toISOString().slice(0, 16).replace('T', ' ')} UTC`,
    covers: describeCoverage(layout, sources.scope === 'all' && all.length > (await ownership.names()).length),
    parts: {
      outdated: forNix(layout, updates.outdated),
      failed: forNix(layout, updates.failed),
      builds: forNix(layout, builds.gathering),
      pulls: waiting.gathering,
    },
    packages,
    maintainers: directory.all(),
    pulls: waiting.pulls,
  };
  return { report, errors };
}
