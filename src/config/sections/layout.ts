import * as z from 'zod';
import { defaultLayout, defaultOwners, syntaxOf } from '../../map/layout.ts';
import type { Layout } from '../../map/types.ts';
import { type Preset, path, pathGlob, text } from '../fields.ts';
import { FORMAT_NAMES, type FormatPreset, formatPresets } from './formats.ts';

/** A package is found segment by segment, so no brace may span a slash, and `**` must be a whole segment. */
function isSegmentGlob(glob: string): boolean {
  return glob
    .split('/')
    .every((part) => (part === '**' || !part.includes('**')) && part.split('{').length === part.split('}').length);
}

const packageGlob = pathGlob
  .refine(isSegmentGlob, 'expected a pattern such as pkgs/*, with ** only between slashes and no slash inside braces')
  .refine(
    (glob) => !glob.includes('**') || /(\*\*|\.nix)$/.test(glob),
    'expected a pattern with ** to end in ** or .nix, such as pkgs/**/default.nix',
  )
  .refine((glob) => !/^[\w.-]+\.nix$/.test(glob), 'expected a file in a folder, such as pkgs/*/default.nix');

// Another word in braces would match only itself, and so nothing.
const companionGlob = pathGlob.refine(
  (glob) => !/\{[^{},.]*\}/.test(glob.replaceAll('{name}', '')),
  "expected {name}, in lower case, for the package's name",
);

const dotted = text.regex(
  /^[A-Za-z_][\w'-]*(\.[A-Za-z_][\w'-]*)*$/,
  'expected Nix names joined by dots, such as lib.maintainers',
);

function faultOfPattern(source: string): string | undefined {
  try {
    // The empty alternative always matches, and shows how many groups there are.
    const groups = new RegExp(`${new RegExp(source).source}|`).exec('')?.length ?? 0;
    return groups > 1 ? undefined : 'expected a regular expression with a group in parentheses';
  } catch (error) {
    return `expected a regular expression (${(error as Error).message.split(': ').at(-1)})`;
  }
}

const expression = z.string().min(1, 'expected some text').max(1000);

const manifest = z.strictObject({
  /** The [manifest](formats.md#your-own-manifest) in each package's folder. Of a list, the first that exists counts. */
  file: z.union([path, z.array(path).min(1, 'expected at least one file')]).optional(),
  /** `json`, `yaml`, `toml` or `text`; by the file's ending if left out. */
  syntax: z.enum(['json', 'yaml', 'toml', 'text']).optional(),
  /** Dotted keys that lead to the list of maintainers. In a text, a regular expression whose group holds them. */
  people: expression.optional(),
  /**
   * In a text, a regular expression whose group is one maintainer; each word if left out. A match with no group, such
   * as a comment, is passed over.
   */
  entries: expression.optional(),
  /** The key of an entry that has the login, where entries are not plain text. */
  login: text.optional(),
  /** A regular expression whose group is the login, where more is written, such as the address of a profile. */
  loginPattern: expression.optional(),
  /** Whether an entry's `name` is its login, where it gives no other. Many [Helm charts](formats.md#helm) are written so. */
  nameIsLogin: z.boolean().optional(),
  /** The key of an entry that has the numeric account id. */
  id: text.optional(),
  /** The key of an entry that is true for someone who wants no pings. They keep their rights. */
  optOut: text.optional(),
  /** Entries that stand for nobody, such as `nomaintainer`. */
  nobody: z.array(text).optional(),
  /**
   * Dotted keys that lead to the version, or to a list that has the newest at either end. In a text, a regular
   * expression whose group is the version.
   */
  version: expression.optional(),
});

/** Keys that are valid alone, and would be ignored or misread together. */
function* faultsOfFormat(
  layout: Pick<Layout, 'format' | 'manifest' | 'centralFile' | 'ownersFile'>,
): Iterable<[string[], string]> {
  const preset = layout.format === undefined ? undefined : formatPresets[layout.format as FormatPreset];
  if (layout.ownersFile && (preset || layout.manifest))
    yield [['ownersFile'], 'expected only one map: this, or layout.format or layout.manifest'];
  if (layout.centralFile && !preset?.centralFile)
    yield [['centralFile'], 'expected it only with the format botmeta or component-owners'];
  if (!layout.manifest) return;
  if (preset && !preset.manifest) return yield [['manifest'], `expected none with the format ${layout.format}`];
  const whole = { ...preset?.manifest, ...layout.manifest };
  if (!whole.file || !whole.people) return yield [['manifest'], 'expected both file and people, or a layout.format'];
  const isText = syntaxOf(whole) === 'text';
  for (const key of isText ? (['login', 'nameIsLogin', 'id', 'optOut'] as const) : (['entries'] as const))
    if (layout.manifest[key])
      yield [['manifest', key], `expected it only where the syntax is ${isText ? 'not ' : ''}text`];
  for (const key of ['loginPattern', ...(isText ? (['people', 'entries', 'version'] as const) : [])] as const) {
    const fault = whole[key] && faultOfPattern(whole[key]);
    if (fault) yield [['manifest', key], fault];
  }
}

export const layoutFields = {
  /** Where the packages are, and where their maintainers are written. */
  layout: z
    .strictObject({
      /** [Patterns](layouts.md#patterns) of package folders, or of Nix files. */
      packages: z.array(packageGlob).min(1, 'expected at least one pattern').default(defaultLayout.packages),
      /**
       * Globs of files and folders that are [no packages](layouts.md#excluding-paths), although a pattern matches them.
       */
      exclude: z.array(pathGlob).optional(),
      /**
       * Globs of files outside a package that [may change with it](merging.md#companions). With `{name}`, as in
       * `tests/{name}/**`, the file belongs to that package. Without, as in `news/*.md`, it may only be added.
       */
      companions: z.array(companionGlob).optional(),
      /** Maintainers by handle, each with `github` and `githubId`. */
      maintainerList: path.default(defaultLayout.maintainerList),
      /** Teams that packages name in `meta.teams`. */
      teamList: path.default(defaultLayout.teamList),
      /** Members of the teams that are synced from GitHub. */
      syncedTeams: path.default(defaultLayout.syncedTeams),
      /** Where the list is in its file's value, such as `maintainers`; the whole value if left out. */
      listAttribute: dotted.optional(),
      /** Other names than `lib.maintainers` by which packages reach the list, such as `[lib.hm.maintainers]`. */
      listNames: z.array(dotted).optional(),
      /** Where a package's value has its maintainers; `meta.maintainers` if left out. `teams` is read beside it. */
      maintainersAt: dotted.optional(),
      /**
       * Functions that are taken to return their argument, such as `[lib.nixvim.plugins.mkVimPlugin]`. Name only those
       * that add and drop no maintainer.
       */
      wrappers: z.array(dotted).optional(),
      /** An [owners file that is the map](layouts.md#no-nix-at-all), for a repository without Nix. */
      ownersFile: path.optional(),
      /**
       * A [format other than Nix](formats.md), such as `helm` or `prow`. It gives defaults to `layout.packages`,
       * `layout.exclude`, `layout.manifest` and `layout.centralFile`.
       */
      format: z.enum(FORMAT_NAMES).optional(),
      /** How to read maintainers from a file in each package's folder. */
      manifest: manifest.optional(),
      /**
       * Where the one file of the format `botmeta` or `component-owners` is, if not in its usual place in `.github`.
       */
      centralFile: path.optional(),
      /**
       * With `true`, a bare login gives the right to merge to whoever holds it, collaborator or not.
       * [Security](../security.md#ids-and-logins) says why that is off.
       */
      trustLogins: z.boolean().optional(),
      /** Another repository whose maintainer list this one uses. */
      borrow: z
        .strictObject({
          /** `owner/name` of a repository whose maintainers, teams, `lib` and packages this one builds on. */
          repository: text.regex(/^[\w.-]+\/[\w.-]+$/, 'expected owner/name, such as NixOS/nixpkgs'),
          /** That repository's branch, tag or commit; its default branch if left out. */
          ref: text.optional(),
          /** Where that repository keeps its list, if not where nixpkgs does. */
          maintainerList: path.optional(),
          /**
           * Whether people who [come only with a borrowed package](layouts.md#borrowed-packages) are pinged and may
           * merge.
           */
          inheritMaintainers: z.boolean().default(false),
        })
        .optional(),
    })
    .superRefine((layout, context) => {
      for (const [path, message] of faultsOfFormat(layout)) context.addIssue({ code: 'custom', path, message });
    })
    .prefault({}),
  /** Places of the [owners file](configuration.md#owners-files). The first that exists is used; `[]` uses none. */
  owners: z.array(path).default(defaultOwners),
};

export const layoutPreset: Preset<typeof layoutFields> = { owners: ['ci/OWNERS'] };
