import { refOf } from './refs.ts';
import type { Release, Source } from './types.ts';

/** Parentheses would end a Markdown link. */
function encodePath(path: string): string {
  return encodeURIComponent(path)
    .replaceAll('%2F', '/')
    .replace(/[()'*!]/g, (mark) => `%${mark.charCodeAt(0).toString(16)}`);
}

function projectPage(source: Source): string | undefined {
  if (!('repo' in source)) return undefined;
  const page = `https://${source.kind === 'github' ? 'github.com' : source.host}/${encodePath(`${source.owner}/${source.repo}`)}`;
  return source.kind === 'gitlab' ? `${page}/-` : page;
}

/** The release's notes on a forge, or its page in a registry. Links are built here, never taken from a reply. */
export function changelogUrl(source: Source, release: Release): string | undefined {
  const version = encodePath(release.name);
  switch (source.kind) {
    case 'github':
    case 'gitea':
      return release.hasNotes ? `${projectPage(source)}/releases/tag/${version}` : undefined;
    case 'gitlab':
      return release.hasNotes ? `${projectPage(source)}/releases/${version.replaceAll('/', '%2F')}` : undefined;
    case 'npm':
      return `https://www.npmjs.com/package/${encodePath(source.name).replace(/^%40/, '@')}/v/${version}`;
    case 'pypi':
      return `https://pypi.org/project/${encodePath(source.name)}/${version}/`;
    case 'crates':
      return `https://crates.io/crates/${encodePath(source.name)}/${version}`;
    case 'maven':
      return `https://central.sonatype.com/artifact/${encodePath(`${source.group}/${source.artifact}`)}/${version}`;
    default:
      return undefined;
  }
}

/** The changes from what the package fetches today to the tag or commit `to`. */
export function compareUrl(source: Source, to: string): string | undefined {
  const page = projectPage(source);
  const from = refOf(source);
  return page && from && `${page}/compare/${encodePath(from)}...${encodePath(to)}`;
}
