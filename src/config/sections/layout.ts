import * as z from 'zod';
import { defaultLayout, defaultOwners } from '../../map/layout.ts';
import { type Preset, path, pathGlob, text } from '../fields.ts';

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

const dotted = text.regex(
  /^[A-Za-z_][\w'-]*(\.[A-Za-z_][\w'-]*)*$/,
  'expected Nix names joined by dots, such as lib.maintainers',
);

export const layoutFields = {
  layout: z
    .strictObject({
      packages: z.array(packageGlob).min(1, 'expected at least one pattern').default(defaultLayout.packages),
      exclude: z.array(pathGlob).optional(),
      companions: z.array(pathGlob).optional(),
      maintainerList: path.default(defaultLayout.maintainerList),
      teamList: path.default(defaultLayout.teamList),
      syncedTeams: path.default(defaultLayout.syncedTeams),
      listAttribute: dotted.optional(),
      listNames: z.array(dotted).optional(),
      maintainersAt: dotted.optional(),
      wrappers: z.array(dotted).optional(),
      ownersFile: path.optional(),
      borrow: z
        .strictObject({
          repository: text.regex(/^[\w.-]+\/[\w.-]+$/, 'expected owner/name, such as NixOS/nixpkgs'),
          ref: text.optional(),
          maintainerList: path.optional(),
          inheritMaintainers: z.boolean().default(false),
        })
        .optional(),
    })
    .prefault({}),
  owners: z.array(path).default(defaultOwners),
};

export const layoutPreset: Preset<typeof layoutFields> = { owners: ['ci/OWNERS'] };
