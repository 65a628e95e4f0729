import { posix } from 'node:path';
import { isNix } from '../../../map/layout.ts';
import { Draft } from '../edit/draft.ts';
import { madeUpRelease } from '../edit/made-up-release.ts';
import { traceVersion } from '../edit/trace-version.ts';
import { listingOfUrl } from '../sources/listings/listing-of-url.ts';
import { locate } from '../sources/mirrors.ts';
import type { Source } from '../sources/types.ts';
import { skip } from '../stop.ts';
import type { Package, Plan } from '../types.ts';
import type { WorkTree } from '../work-tree.ts';
import type { Download } from './downloads.ts';
import { type PackageFiles, packageFilesOf } from './package-files.ts';
import { type Allowances, refusalOf } from './permissions.ts';
import { type Recipe, recipeOf } from './recipe.ts';
import { generatorsFor, ruleFor } from './rules.ts';
import { standInFor } from './stock-updaters.ts';

const OPT_OUT = 'nixpkgs-update: no auto update';
const SCRIPTS_OFF = 'it needs its update script, and updates.scripts is off';

function sourceOf({ config: { updates } }: WorkTree, { name }: Package, recipe: Recipe): Source | undefined {
  const { repology } = ruleFor(name, updates);
  if (repology) return { kind: 'repology', name: repology };
  if (typeof recipe.download === 'string') return undefined;
  const fallback: Source = { kind: 'repology', name: (recipe.pname ?? name).toLowerCase() };
  return recipe.download.source ?? (updates.repology && recipe.download.address ? fallback : undefined);
}

/** The first of its addresses that lies beside those of other versions, on a server that can be found. */
async function listingOf(tree: WorkTree, { download, version }: Recipe): Promise<Source | undefined> {
  if (typeof download === 'string' || version === undefined) return undefined;
  const mirrors = await tree.mirrors();
  return download.urls
    .map((url) => listingOfUrl(url, version))
    .find((source) => source && (source.kind !== 'directory' || locate(source.url, mirrors).length > 0));
}

function whyNoSource({ fetcher, urls: [url] }: Download, version: string): string {
  if (url === undefined) return `upkeep cannot tell where this use of ${fetcher} finds new versions`;
  const host = /^mirror:\/\/[^/]+|(?<=:\/\/)[^/]+/.exec(url)?.[0] ?? url;
  if (listingOfUrl(url, version))
    return `no list of mirrors says where ${host} is (see layout.borrow, updates.mirrors)`;
  return `its address at ${host} names no release on a known forge, registry or download site`;
}

/** The evaluator passes over assertions, so it would not see such an edit break the package. */
function lockstepPartnerIn({ written }: PackageFiles): string | undefined {
  return [...written.values()]
    .flatMap((text) => text.match(/\bassert\b[^;]*;/g) ?? [])
    .filter((assertion) => /(?<![\w.-])(finalAttrs\.|self\.)?version\b/.test(assertion))
    .map((assertion) => /(?<![\w-])(?!finalAttrs\.|self\.)([\w-]+)\.version\b/.exec(assertion)?.[1])
    .find((name) => name !== undefined);
}

/** Rehearses the edit with a made-up release, and throws `Stop` if it cannot be made. */
async function rehearse(
  tree: WorkTree,
  pkg: Package,
  recipe: Recipe,
  files: PackageFiles,
  known: Source | undefined,
): Promise<Plan> {
  const { version, download } = recipe;
  if (typeof download === 'string') skip(download);
  if (version === undefined) skip('it has no version that can be read without Nix');
  const source = known ?? skip(whyNoSource(download, version));
  const partner = lockstepPartnerIn(files);
  if (partner) skip(`an assertion ties its version to that of ${partner}`);
  const [generated] = files.generated;
  if (generated && generatorsFor(pkg.name, tree.config.updates).length === 0)
    skip(`${posix.relative(pkg.folder, generated)} is generated, and no update script or generator renews it`);
  await traceVersion(new Draft(tree, pkg.folder, files), madeUpRelease(version, download.source), {
    version,
    download,
  });
  return { ...pkg, version, method: 'edit', source, branch: recipe.script?.stock?.rules.branch };
}

/** A variant, as `.override` makes one, inherits a script that would update the package it is made from. */
function isVariant({ version }: Recipe, { written, generated }: PackageFiles): boolean {
  const marks = ['updateScript', ...(version ? [version] : ['version ='])];
  return generated.length === 0 && ![...written.values()].some((text) => marks.some((mark) => text.includes(mark)));
}

async function choose(tree: WorkTree, pkg: Package, allowed: Allowances): Promise<Plan> {
  const { updates } = tree.config;
  if (ruleFor(pkg.name, updates).ignore) skip('it is ignored in updates.packages');
  if (!isNix(tree.config.layout)) skip('only Nix packages are updated, and with layout.ownersFile none is read as Nix');
  const files = packageFilesOf(tree.files, pkg.folder, pkg.file);
  if ([...files.written.values()].some((text) => text.includes(OPT_OUT))) skip(`it says "${OPT_OUT}"`);
  const recipe = await tree.inspect(pkg.folder, recipeOf);
  const details = (await tree.ownership().details([pkg.folder])).get(pkg.folder);
  const refusal = details && refusalOf(details, recipe.fullName, updates, allowed);
  if (refusal) skip(refusal);

  if (recipe.script && isVariant(recipe, files))
    skip('it takes its version and its update script from another package');

  const own = sourceOf(tree, pkg, recipe);
  const stock = recipe.script?.stock && standInFor(recipe.script.stock, pkg, own);
  const rules = stock?.rules;
  const source = stock?.source ?? own ?? (await listingOf(tree, recipe));
  if (recipe.script && !stock) {
    // The script knows something that a plain edit would miss.
    if (!updates.scripts) return { ...pkg, method: 'skip', reason: SCRIPTS_OFF, source };
    return { ...pkg, method: 'script', source };
  }
  try {
    return { ...(await rehearse(tree, pkg, recipe, files, source)), rules };
  } catch (error) {
    if (recipe.script && updates.scripts) return { ...pkg, method: 'script', source, rules };
    const isRegenerated = files.generated.length > 0 && generatorsFor(pkg.name, updates).length > 0;
    if (isRegenerated) return { ...pkg, method: 'generator', source };
    return { ...pkg, method: 'skip', reason: (error as Error).message, source, rules };
  }
}

/** How each package would be updated. Offline, and the same with or without Nix. */
export async function planPackages(tree: WorkTree, packages: readonly Package[], allowed: Allowances): Promise<Plan[]> {
  const plans: Plan[] = [];
  for (const pkg of packages) {
    try {
      plans.push(await tree.holding(() => choose(tree, pkg, allowed)));
    } catch (error) {
      plans.push({ ...pkg, method: 'skip', reason: (error as Error).message });
    }
  }
  return plans;
}
