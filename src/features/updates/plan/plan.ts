import { posix } from 'node:path';
import { isNix } from '../../../map/layout.ts';
import { Draft } from '../edit/draft.ts';
import { madeUpRelease } from '../edit/made-up-release.ts';
import { traceVersion } from '../edit/trace-version.ts';
import { listingOfUrl } from '../sources/listings/listing-of-url.ts';
import { locate } from '../sources/mirrors.ts';
import type { Source, VersionRules } from '../sources/types.ts';
import { skip } from '../stop.ts';
import type { EditPlan, Package, Plan } from '../types.ts';
import type { WorkTree } from '../work-tree.ts';
import type { Download } from './downloads.ts';
import { type PackageFiles, packageFilesOf } from './package-files.ts';
import { type Allowances, refusalOf } from './permissions.ts';
import { pinningToolOf } from './pinning-tools.ts';
import { type Recipe, recipeOf } from './recipe.ts';
import { generatorsFor, ruleFor } from './rules.ts';
import type { Selected } from './select.ts';
import { standInFor } from './stock-updaters.ts';
import { amongTwins, evidentTwin, togetherWith } from './twins.ts';

const OPT_OUT = 'nixpkgs-update: no auto update';
const SCRIPTS_OFF = 'it needs its update script, and updates.scripts is off';
const VARIANT = 'it takes its update script from another package, which it is a variant of';
/** Files are read once for this many packages, and what was evaluated is then let go. */
const BATCH = 500;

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
  { package: pkg, sharing }: Selected,
  recipe: Recipe,
  files: PackageFiles,
  known: Source | undefined,
  rules: VersionRules | undefined,
): Promise<Plan> {
  const { version, download } = recipe;
  if (typeof download === 'string') skip(download);
  if (version === undefined) skip('it has no version that can be read without Nix');
  const source = known ?? skip(whyNoSource(download, version));
  const partner = lockstepPartnerIn(files);
  if (partner) skip(`an assertion ties its version to that of ${partner}`);
  const [generated] = files.generated;
  if (generated && generatorsFor(pkg.name, tree.config.updates).length === 0)
    skip(
      `${posix.relative(pkg.folder, generated) || generated} is generated, and no update script or generator renews it`,
    );
  const draft = new Draft(tree, pkg, files);
  const release = madeUpRelease(version, download.source);
  const edit = await traceVersion(draft, release, { version, download });
  const plan: EditPlan = { ...pkg, version, method: 'edit', source, branch: recipe.script?.stock?.rules.branch, rules };
  return sharing ? amongTwins(tree, plan, sharing, { draft, edit, release }) : plan;
}

/** A variant, as `.override` makes one, inherits a script that would update the package it is made from. */
function isVariant({ version, script }: Recipe, { written, generated }: PackageFiles): boolean {
  const text = [...written.values()].join('\n');
  if (!script || text.includes('updateScript')) return false;
  // With a version of its own, a stock updater does as well for it as for any package.
  const hasVersion = generated.length > 0 || text.includes(version ?? 'version =');
  return !hasVersion || (!script.stock && /\.override(?:Python)?Attrs\b/.test(text));
}

async function choose(tree: WorkTree, selected: Selected, allowed: Allowances): Promise<Plan> {
  const { package: pkg, sharing } = selected;
  const { updates } = tree.config;
  if (ruleFor(pkg.name, updates).ignore) skip('it is ignored in updates.packages');
  if (!isNix(tree.config.layout)) skip('only Nix packages are updated, and the layout here is not for Nix');
  if (!pkg.file) skip('no file of this repository is known to define it');
  const twin = sharing && evidentTwin(tree, pkg, sharing);
  if (twin) skip(togetherWith(twin));
  const files = packageFilesOf(tree.files, pkg);
  if ([...files.written.values()].some((text) => text.includes(OPT_OUT))) skip(`it says "${OPT_OUT}"`);
  const recipe = await tree.inspect(pkg, recipeOf);
  const tool = recipe.script && !isVariant(recipe, files) ? undefined : pinningToolOf(tree.files, files);
  if (tool) skip(`its source is kept by ${tool}, so that is the tool to update it with`);
  const details = await tree.details(pkg);
  const refusal = details && refusalOf(details, recipe.fullName, updates, allowed);
  if (refusal) skip(refusal);

  const own = sourceOf(tree, pkg, recipe);
  const stock = recipe.script?.stock && standInFor(recipe.script.stock, pkg, own);
  const rules = stock?.rules;
  const source = stock?.source ?? own ?? (await listingOf(tree, recipe));
  if (isVariant(recipe, files)) return { ...pkg, method: 'skip', reason: VARIANT, source, rules };
  if (recipe.script && !stock) {
    if (sharing?.isCrowded)
      skip(`its update script may renew all of ${pkg.file}, so it runs only when the package is named`);
    // The script knows something that a plain edit would miss.
    if (!updates.scripts) return { ...pkg, method: 'skip', reason: SCRIPTS_OFF, source };
    return { ...pkg, method: 'script', source };
  }
  try {
    return await rehearse(tree, selected, recipe, files, source, rules);
  } catch (error) {
    if (recipe.script && updates.scripts && !sharing?.isCrowded) return { ...pkg, method: 'script', source, rules };
    const isRegenerated =
      !sharing?.isCrowded && files.generated.length > 0 && generatorsFor(pkg.name, updates).length > 0;
    if (isRegenerated) return { ...pkg, method: 'generator', source };
    return { ...pkg, method: 'skip', reason: (error as Error).message, source, rules };
  }
}

/** How each package would be updated. Offline, and the same with or without Nix. */
export async function planPackages(
  tree: WorkTree,
  selection: readonly Selected[],
  allowed: Allowances,
): Promise<Plan[]> {
  const plans: Plan[] = [];
  for (let start = 0; start < selection.length; start += BATCH)
    await tree.holding(async () => {
      for (const selected of selection.slice(start, start + BATCH)) {
        try {
          plans.push(await choose(tree, selected, allowed));
        } catch (error) {
          plans.push({ ...selected.package, method: 'skip', reason: (error as Error).message });
        }
      }
    });
  return plans;
}
