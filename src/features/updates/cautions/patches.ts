import type { Value } from '../../../nix/language/values.ts';
import { allDownloadsOf, mainDownloadOf } from '../plan/downloads.ts';
import { textAt } from '../plan/values.ts';
import type { UpstreamChange } from '../sources/hosts/github-ancestry.ts';
import { projectNameOf, projectOf } from '../sources/refs.ts';
import { sourceOfRepository } from '../sources/source-of-url.ts';
import type { Source } from '../sources/types.ts';

export interface UpstreamPatch extends UpstreamChange {
  url: string;
}

/** The repository, and what follows it on a forge or in cgit. */
const PATCH_ADDRESS = /^(https?:\/\/.+?)\/(?:-\/)?((?:commits?|pulls?|merge_requests|compare|patch)\b[/?].*)$/;

/** The project's own name has to do where its source is no repository. */
function isUpstream(repository: string, source: Source | undefined, pkg: Value): boolean {
  const home = sourceOfRepository(repository.replace('patch-diff.githubusercontent.com/raw', 'github.com'));
  if (source && 'repo' in source && 'repo' in home)
    return projectOf(home).toLowerCase() === projectOf(source).toLowerCase();
  const names = [projectNameOf(source), textAt(pkg, 'pname')].map((name) => name?.toLowerCase());
  const homepage = textAt(pkg, 'meta', 'homepage')?.replace(/\/$/, '');
  return names.includes(projectNameOf(home).toLowerCase()) || homepage === repository;
}

/** The patches that a package downloads from its own upstream, which a later release tends to contain. */
export function upstreamPatchesOf(pkg: Value): UpstreamPatch[] {
  const main = mainDownloadOf(pkg);
  const source = 'source' in main ? main.source : undefined;
  const urls = new Set(allDownloadsOf(pkg).flatMap(({ urls }) => urls.slice(0, 1)));
  return [...urls].flatMap((url) => {
    const [, repository, change = ''] = PATCH_ADDRESS.exec(url) ?? [];
    const pull = /^(?:pulls?|merge_requests)\/(\d+)/.exec(change)?.[1];
    const commit = change
      .replace(/^[a-z_]+\/\d+(?=[/.])/, (start) => (pull ? '' : start))
      .match(/\b[\da-f]{7,64}\b/g)
      ?.at(-1);
    return repository && (pull || commit) && isUpstream(repository, source, pkg) ? { url, commit, pull } : [];
  });
}
