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
  file: z.union([path, z.array(path).min(1, 'expected at least one file')]).optional(),
  syntax: z.enum(['json', 'yaml', 'toml', 'text']).optional(),
  people: expression.optional(),
  entries: expression.optional(),
  login: text.optional(),
  loginPattern: expression.optional(),
  id: text.optional(),
  optOut: text.optional(),
  nobody: z.array(text).optional(),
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
  for (const key of isText ? (['login', 'id', 'optOut'] as const) : (['entries'] as const))
    if (layout.manifest[key])
      yield [['manifest', key], `expected it only where the syntax is ${isText ? 'not ' : ''}text`];
  for (const key of ['loginPattern', ...(isText ? (['people', 'entries', 'version'] as const) : [])] as const) {
    const fault = whole[key] && faultOfPattern(whole[key]);
    if (fault) yield [['manifest', key], fault];
  }
}

export const layoutFields = {
  layout: z
    .strictObject({
      packages: z.array(packageGlob).min(1, 'expected at least one pattern').default(defaultLayout.packages),
      exclude: z.array(pathGlob).optional(),
      companions: z.array(companionGlob).optional(),
      maintainerList: path.default(defaultLayout.maintainerList),
      teamList: path.default(defaultLayout.teamList),
      syncedTeams: path.default(defaultLayout.syncedTeams),
      listAttribute: dotted.optional(),
      listNames: z.array(dotted).optional(),
      maintainersAt: dotted.optional(),
      wrappers: z.array(dotted).optional(),
      ownersFile: path.optional(),
      format: z.enum(FORMAT_NAMES).optional(),
      manifest: manifest.optional(),
      centralFile: path.optional(),
      trustLogins: z.boolean().optional(),
      borrow: z
        .strictObject({
          repository: text.regex(/^[\w.-]+\/[\w.-]+$/, 'expected owner/name, such as NixOS/nixpkgs'),
          ref: text.optional(),
          maintainerList: path.optional(),
          inheritMaintainers: z.boolean().default(false),
        })
        .optional(),
    })
    .superRefine((layout, context) => {
      for (const [path, message] of faultsOfFormat(layout)) context.addIssue({ code: 'custom', path, message });
    })
    .prefault({}),
  owners: z.array(path).default(defaultOwners),
};

export const layoutPreset: Preset<typeof layoutFields> = { owners: ['ci/OWNERS'] };
