import { isCommit, refOf } from './refs.ts';
import type { Release, UpdateRequest } from './types.ts';

/** How a project's tags spell its versions: `curl-8_5_0` is `curl-`, then 8.5.0 with `_` for each dot. */
export interface TagPattern {
  prefix: string;
  dot: string;
  suffix: string;
}

export const BARE: TagPattern = { prefix: '', dot: '.', suffix: '' };

export function tagOf(version: string, { prefix, dot, suffix }: TagPattern): string {
  return prefix + version.replaceAll('.', dot) + suffix;
}

export function versionOf(tag: string, { prefix, dot, suffix }: TagPattern): string | undefined {
  if (!tag.startsWith(prefix) || !tag.endsWith(suffix)) return undefined;
  const spelled = tag.slice(prefix.length, tag.length - suffix.length);
  if (dot === '.') return spelled;
  return spelled.includes('.')
    ? undefined
    : spelled.replace(/(?<=\d)[-_](?=\d)/g, (mark) => (mark === dot ? '.' : mark));
}

export function patternIn(tag: string, version: string): TagPattern | undefined {
  for (const dot of ['.', '_', '-']) {
    const spelled = version.replaceAll('.', dot);
    const at = tag.lastIndexOf(spelled);
    const [prefix, suffix] = [tag.slice(0, at), tag.slice(at + spelled.length)];
    // 1.2 is not what v11.2, v3.1.2 or v1.2.3 spells.
    if (at >= 0 && !/\d\.?$/.test(prefix) && !/^\.?\d/.test(suffix)) return { prefix, dot, suffix };
  }
  return undefined;
}

/** The patterns that cannot be a sibling's, for a package that names no tag. */
function usualPatterns({ name, source, tagPrefix = '', tagSuffix = '' }: UpdateRequest): TagPattern[] {
  const names = 'repo' in source ? [name, source.repo] : [name];
  const prefixes = [...names.flatMap((each) => [`${each}-`, `${each}-v`]), 'v', '', 'V', 'release-'];
  const stated = tagPrefix || tagSuffix ? [{ ...BARE, prefix: tagPrefix, suffix: tagSuffix }] : [];
  return [...stated, ...prefixes.map((prefix) => ({ ...BARE, prefix }))];
}

/** The tag that the package fetches, if it fetches one. */
export function currentTag({ source, version }: UpdateRequest): string | undefined {
  const ref = refOf(source);
  return ref && !isCommit(ref, version) ? ref : undefined;
}

/** Tells the tag in use, before the list of tags is known. */
export function isCurrentTag(request: UpdateRequest): (tag: string) => boolean {
  const named = currentTag(request);
  const tags = named ? [named] : usualPatterns(request).map((pattern) => tagOf(request.version, pattern));
  return (tag) => tags.includes(tag);
}

/** For a package that fetches a commit: the pattern of the tag for `version`, or else the first usual one in use. */
export function inferPattern(
  request: UpdateRequest,
  version: string,
  tags: readonly Release[],
): TagPattern | undefined {
  const ref = refOf(request.source);
  const atCommit = tags.filter(({ commit }) => ref && commit?.startsWith(ref));
  const usual = usualPatterns(request);
  return (
    usual.find((pattern) => tags.some(({ name }) => name === tagOf(version, pattern))) ??
    atCommit.map(({ name }) => patternIn(name, version)).find(Boolean) ??
    usual.find((pattern) => tags.some(({ name }) => /^\d/.test(versionOf(name, pattern) ?? '')))
  );
}
