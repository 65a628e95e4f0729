import { z } from 'zod';
import { defaultLayout } from '../../ownership/layout.ts';
import { type Preset, path, pathGlob, text } from '../fields.ts';

/** A package's folder is found segment by segment, so no wildcard or brace may span a slash. */
function isSegmentGlob(glob: string): boolean {
  return glob.split('/').every((part) => !part.includes('**') && part.split('{').length === part.split('}').length);
}

const packageGlob = pathGlob.refine(
  isSegmentGlob,
  'expected a pattern such as pkgs/*, without ** or a slash inside braces',
);

export const layoutFields = {
  layout: z
    .strictObject({
      packages: z.array(packageGlob).min(1, 'expected at least one pattern').default(defaultLayout.packages),
      maintainerList: path.default(defaultLayout.maintainerList),
      teamList: path.default(defaultLayout.teamList),
      syncedTeams: path.default(defaultLayout.syncedTeams),
      borrow: z
        .strictObject({
          repository: text.regex(/^[\w.-]+\/[\w.-]+$/, 'expected owner/name, such as NixOS/nixpkgs'),
          ref: text.optional(),
          maintainerList: path.optional(),
        })
        .optional(),
    })
    .prefault({}),
  owners: z.array(path).default(['ci/OWNERS', '.github/CODEOWNERS', 'CODEOWNERS', 'docs/CODEOWNERS']),
};

export const layoutPreset: Preset<typeof layoutFields> = { owners: ['ci/OWNERS'] };
