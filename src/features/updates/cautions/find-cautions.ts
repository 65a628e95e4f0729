import { textsOf } from '../files.ts';
import { allDownloadsOf } from '../plan/downloads.ts';
import { recipeOf } from '../plan/recipe.ts';
import type { GitHubLister } from '../sources/hosts/github.ts';
import { isInHistory } from '../sources/hosts/github-ancestry.ts';
import { refOf } from '../sources/refs.ts';
import type { Caution, MadeUpdate } from '../types.ts';
import type { WorkTree } from '../work-tree.ts';
import { upstreamPatchesOf } from './patches.ts';
import { writtenCommitsIn } from './written-commits.ts';

/** Of each kind. A patch costs up to two requests. */
const MOST_CAUTIONS = 10;

/** What the update leaves as it was, although the new version may have outdated it. `commit` is that version's. */
export async function findCautions(
  tree: WorkTree,
  github: GitHubLister,
  { package: pkg, files }: MadeUpdate,
  commit: string | undefined,
): Promise<Caution[]> {
  const { download, patches, addresses } = await tree.inspect(
    pkg,
    (value) => ({
      download: recipeOf(value).download,
      patches: upstreamPatchesOf(value),
      addresses: allDownloadsOf(value).map(({ address }) => address),
    }),
    { files: textsOf(files) },
  );
  const source = typeof download === 'string' ? undefined : download.source;
  const ref = refOf(source);
  const cautions: Caution[] = [];
  for (const patch of patches.slice(0, MOST_CAUTIONS)) {
    const isContained = source?.kind === 'github' && ref ? await isInHistory(github, source, ref, patch) : undefined;
    cautions.push({ kind: 'patch', url: patch.url, isContained });
  }
  const kept = files.flatMap(({ path, before, after }) =>
    before && after && path.endsWith('.nix')
      ? writtenCommitsIn(path, after.content.toString()).filter((written) => before.content.includes(written.commit))
      : [],
  );
  const stale = kept.filter((written) => ![commit, ...addresses].some((text) => text?.includes(written.commit)));
  return [
    ...cautions,
    ...stale.slice(0, MOST_CAUTIONS).map((written): Caution => ({ kind: 'commit', ...written, expected: commit })),
  ];
}
