import { posix } from 'node:path';
import { parseConfig } from '../../../config/load.ts';
import type { ConfigInput } from '../../../config/schema.ts';
import { FORMAT_NAMES, type FormatPreset, formatPresets } from '../../../config/sections/formats.ts';
import { githubLoginsOf } from '../../../map/accounts.ts';
import { foldersAbove } from '../../../map/layout.ts';
import { Ownership } from '../../../map/ownership.ts';
import { orUnknown, type Tree, UnreadableFile } from '../../../map/tree.ts';
import { checksChartNames } from './chart-testing.ts';
import { ranked } from './survey.ts';

type Keys = NonNullable<ConfigInput['layout']>;

export interface DetectedFormat {
  keys: Keys;
  /** How many of its packages name a login. */
  maintained: number;
  /** It names people, and is more than a corner of the repository, such as the one chart of an application. */
  isSure: boolean;
  /** More packages would have people if their names were taken for logins. */
  hasLoginLikeNames?: boolean;
}

/** What tells a format's file from any other of the same name. */
const SIGNS: Record<FormatPreset, RegExp> = {
  'bazel-registry': /"(yanked_)?versions"\s*:/,
  conda: /^[ \t]*recipe-maintainers:|^package:/m,
  'definitely-typed': /"githubUsername"\s*:/,
  helm: /^["']?name["']?\s*:/m,
  'home-assistant': /"codeowners"\s*:/,
  macports: /^PortSystem\b/m,
  'otel-collector': /^[ \t]+codeowners:/m,
  spack: /^(from|import) spack\b|^[ \t]+maintainers\(/m,
  termux: /^TERMUX_PKG_/m,
  botmeta: /^files:/m,
  'component-owners': /^components:/m,
  prow: /^[ \t]*(approvers|reviewers|filters):/m,
};

/** Copies, samples and mock packages. Below the top, such a name may be a package's own. */
const NO_PACKAGES =
  /^(_*tests?|testdata|(test_|__)?fixtures_*|examples?|samples?|docs?|templates?|vendor|third_party|disabled-.*)$/;
const SAMPLE = 40;
const MANY_PARENTS = 6;
const LEAST_SHARE = 0.25;

function bearsSign(tree: Tree, format: FormatPreset, paths: readonly string[]): boolean {
  const step = Math.ceil(paths.length / SAMPLE);
  return paths.some((path, index) => {
    const text = index % step === 0 && orUnknown(() => tree.read(path));
    return typeof text === 'string' && SIGNS[format].test(text);
  });
}

/** A manifest inside another's folder, such as a subchart's, is a part of that package. */
function patternsOver(tree: Tree, format: FormatPreset, manifests: readonly string[]): string[] {
  const folders = new Set(manifests.map((path) => posix.dirname(path)));
  const outermost = manifests.filter((path) => {
    const around = foldersAbove(posix.dirname(path));
    const isSample = (around.length > 0 ? around : [posix.dirname(path)]).some((each) =>
      NO_PACKAGES.test(posix.basename(each)),
    );
    return path.includes('/') && !isSample && !around.some((folder) => folders.has(folder));
  });
  const groups = ranked(outermost, (path) => posix.dirname(posix.dirname(path))).filter(([, paths]) =>
    bearsSign(tree, format, paths),
  );
  const patterns = ranked(groups, ([parent]) => (parent === '.' ? '' : posix.dirname(parent))).flatMap(
    ([above, siblings]) => {
      if (siblings.length >= MANY_PARENTS) return posix.join(above, '*/*');
      return siblings.map(([parent, [only = '', ...others]]) =>
        parent === '.' && others.length === 0 ? posix.dirname(only) : posix.join(parent, '*'),
      );
    },
  );
  return patterns.sort();
}

function keysFor(tree: Tree, format: FormatPreset, byName: ReadonlyMap<string, string[]>): Keys | undefined {
  const { packages, manifest, centralFile } = formatPresets[format];
  if (centralFile) {
    const spellings = [centralFile, posix.basename(centralFile)].flatMap((path) => [
      path,
      path.replace(/yml$/, 'yaml'),
    ]);
    const found = spellings.find((path) => bearsSign(tree, format, [path]));
    if (!found) return undefined;
    // Ansible's own repository has its plugins elsewhere than a collection.
    const elsewhere = format === 'botmeta' &&
      !tree.list('plugins') && { packages: [tree.list('lib/ansible') ? 'lib/ansible/{modules,plugins}/**' : '**'] };
    return { format, ...elsewhere, ...(found !== centralFile && { centralFile: found }) };
  }
  const files = [manifest?.file ?? 'OWNERS'].flat().flatMap((name) => byName.get(name) ?? []);
  if (packages.includes('**')) {
    const own = files.filter((path) => !path.split('/').some((name) => name === 'vendor' || name === 'testdata'));
    return bearsSign(tree, format, own) ? { format } : undefined;
  }
  const patterns = patternsOver(tree, format, files);
  return patterns.length > 0 ? { format, packages: patterns } : undefined;
}

interface Trial extends DetectedFormat {
  packages: number;
  /** How many different sets of people they name. */
  crews: number;
}

async function tryOut(tree: Tree, keys: Keys, files: readonly string[]): Promise<Trial> {
  const { layout } = parseConfig(JSON.stringify({ layout: keys }), 'the detected layout');
  const ownership = new Ownership(tree, layout);
  const names = await ownership.names().catch((error: unknown) => {
    // It is the repository's format all the same, and `upkeep doctor` says what is wrong with the file.
    if (error instanceof UnreadableFile) return [];
    throw error;
  });
  const packages = [...(await ownership.packages(names)).values()];
  const people = packages.map((facts) => githubLoginsOf(facts).join()).filter(Boolean);
  const maintained = people.length;
  const folders = new Set(packages.map(({ folder }) => folder));
  const covered = files.filter((path) => foldersAbove(path).some((folder) => folders.has(folder))).length;
  // These are written for nothing but to say who looks after what.
  const isOwnersFormat =
    !layout.manifest && (layout.centralFile !== undefined || tree.list('')?.has('OWNERS') === true);
  const isSure = maintained > 0 && (isOwnersFormat || covered >= files.length * LEAST_SHARE);
  return { keys, maintained, isSure, packages: packages.length, crews: new Set(people).size };
}

/** A name such as `Kim` is some stranger's login too, so names count unasked only where CI holds them to be logins. */
async function tryChartNames(tree: Tree, plain: Trial, files: readonly string[]): Promise<DetectedFormat> {
  const named = await tryOut(tree, { ...plain.keys, manifest: { nameIsLogin: true } }, files);
  if (named.maintained === plain.maintained) return plain;
  const linksProfiles = plain.maintained > plain.packages / 2;
  if (linksProfiles || !checksChartNames(tree)) return { ...plain, hasLoginLikeNames: true };
  // One name on every chart is often the organization's, and an owners file then knows better.
  return { ...named, isSure: named.isSure && named.crews > 1 };
}

/** The format other than Nix that names people for the most packages, going by the tree alone. */
export async function detectFormat(tree: Tree, files: readonly string[]): Promise<DetectedFormat | undefined> {
  const byName = new Map(ranked(files, (path) => posix.basename(path)));
  const found: DetectedFormat[] = [];
  for (const format of FORMAT_NAMES) {
    const keys = keysFor(tree, format, byName);
    if (!keys) continue;
    const trial = await tryOut(tree, keys, files);
    found.push(format === 'helm' ? await tryChartNames(tree, trial, files) : trial);
  }
  return found.sort((one, other) => Number(other.isSure) - Number(one.isSure) || other.maintained - one.maintained)[0];
}
