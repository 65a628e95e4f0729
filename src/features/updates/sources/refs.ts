import type { Source } from './types.ts';

/** The tag or commit that is fetched, without `refs/tags/`. */
export function refOf(source: Source | undefined): string | undefined {
  return source && 'ref' in source ? source.ref?.replace(/^refs\/tags\//, '') : undefined;
}

/** A date or a build number, such as 20260101, is a tag. */
export function isCommit(ref: string, version: string): boolean {
  return /^[\da-f]{7,64}$/i.test(ref) && (ref.length >= 40 || (/[a-f]/i.test(ref) && ref !== version));
}

/** The same for every release of one project. */
export function projectOf(source: Source | undefined): string {
  return JSON.stringify({ ...source, ref: undefined, isAsset: undefined });
}

/** What upstream calls the project; empty where the source does not say. */
export function projectNameOf(source: Source | undefined): string {
  if (source?.kind === 'git') return /([^/]*?)(?:\.git)?\/*$/.exec(source.url)?.[1] ?? '';
  if (source?.kind === 'maven') return source.artifact;
  if (source && 'repo' in source) return source.repo;
  return source && 'name' in source ? source.name : '';
}
