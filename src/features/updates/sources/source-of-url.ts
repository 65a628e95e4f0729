import { decoded } from './addresses.ts';
import type { RepositorySource, Source } from './types.ts';

const ARCHIVE = String.raw`\.(?:tar\.(?:gz|xz|bz2|zst)|tgz|tar|zip)`;
const GITLAB_HOSTS = /^(?:gitlab\.|(?:salsa\.debian\.org|invent\.kde\.org|framagit\.org|code\.videolan\.org)$)/;
const GITEA_HOSTS = /^(?:gitea\.|forgejo\.|(?:codeberg\.org|code\.forgejo\.org)$)/;
const MAVEN_HOSTS = /^(?:repo1?\.maven\.org|central\.maven\.org|repo\.maven\.apache\.org)$/;
const PYPI_HOSTS = /^(?:files\.pythonhosted\.org|pypi\.(?:io|org|python\.org))$/;

/** What follows `owner/repo/` on GitHub and Gitea, with the tag or commit captured. */
const FORGE_FILES = [
  // GitHub lets the download be named: archive/v1.2/tool-1.2.tar.gz.
  new RegExp(`^archive/(?:refs/tags/)?([^/]*\\d[^/]*)/[^/]+-[^/]*\\d[^/]*${ARCHIVE}$`),
  new RegExp(`^archive/(?:refs/tags/)?(.+)${ARCHIVE}$`),
  /^releases\/download\/(.+)\/[^/]+$/,
  /^(?:tarball|zipball|tar\.gz|zip)\/(?:refs\/tags\/)?(.+)$/,
  /^(?:raw|blob)\/(?:refs\/tags\/|tag\/|commit\/)?([^/]+)\//,
];
const GITLAB_FILES = [/^archive\/(.+)\/[^/]+$/, /^releases\/(.+?)\/downloads\//, /^raw\/([^/]+)\//];

function capture(patterns: readonly RegExp[], text: string): string | undefined {
  return patterns.map((pattern) => pattern.exec(text)?.[1]).find((found) => found !== undefined);
}

function withoutDotGit(repo: string): string {
  return repo.replace(/\.git$/, '');
}

function assetMark(rest: readonly string[]): { isAsset?: true } {
  return rest[0] === 'releases' ? { isAsset: true } : {};
}

function onGitHub(host: string, path: string): Source | undefined {
  const [owner, repo, ...rest] = (host === 'api.github.com' ? path.replace(/^repos\//, '') : path).split('/');
  const ref = capture(FORGE_FILES, (host.startsWith('raw.') ? ['raw', ...rest] : rest).join('/'));
  return owner && repo && ref
    ? { kind: 'github', owner, repo: withoutDotGit(repo), ref, ...assetMark(rest) }
    : undefined;
}

function gitLabProject(host: string, project: string, ref: string | undefined): RepositorySource | undefined {
  const [, owner, repo] = /^(.+)\/([^/]+)$/.exec(project) ?? [];
  return owner && repo ? { kind: 'gitlab', host, owner, repo: withoutDotGit(repo), ref } : undefined;
}

function onGitLab(url: URL, path: string): Source | undefined {
  const [, prefix, project] = /^(.*?)\/api\/v4\/projects\/([^/]+)\/repository\/archive/.exec(url.pathname) ?? [];
  const sha = url.searchParams.get('sha');
  if (project && sha) return gitLabProject(url.host + prefix, decoded(project), sha);
  const [page = '', file = ''] = path.split('/-/');
  const ref = capture(GITLAB_FILES, file);
  return ref ? gitLabProject(url.host, page, ref) : undefined;
}

function onGitea(host: string, path: string): Source | undefined {
  const [owner, repo, ...rest] = path.replace(/^api\/v1\/repos\//, '').split('/');
  const ref = capture(FORGE_FILES, rest.join('/'));
  return owner && repo && ref ? { kind: 'gitea', host, owner, repo, ref, ...assetMark(rest) } : undefined;
}

/** SourceHut, Bitbucket and Gitiles show their archives beside a repository that git can list. */
function onGitHost(host: string, path: string): Source | undefined {
  const patterns: [RegExp, RegExp][] = [
    [/^git\.sr\.ht$/, new RegExp(`^(~[^/]+/[^/]+)/archive/(.+)${ARCHIVE}$`)],
    [/^git\.sr\.ht$/, /^(~[^/]+\/[^/]+)\/refs\/download\/(.+)\/[^/]+$/],
    [/^bitbucket\.org$/, new RegExp(`^([^/]+/[^/]+)/get/(.+)${ARCHIVE}$`)],
    [/\.googlesource\.com$/, new RegExp(`^(.+)/\\+archive/(?:refs/tags/)?(.+)${ARCHIVE}$`)],
  ];
  const found = patterns.map(([hosts, pattern]) => (hosts.test(host) ? pattern.exec(path) : null)).find(Boolean);
  return found ? { kind: 'git', url: `https://${host}/${found[1]}`, ref: found.at(-1) } : undefined;
}

/** The tag is left open, as cgit drops its `v` from the file's name. */
function onCgit(host: string, path: string): Source | undefined {
  const repository = new RegExp(`^((?:.+/)?([^/]+?)(?:\\.git)?)/snapshot/\\2-.+${ARCHIVE}$`).exec(path)?.[1];
  return repository ? { kind: 'git', url: `https://${host}/${repository}` } : undefined;
}

function named(kind: 'npm' | 'pypi' | 'crates', patterns: readonly RegExp[], path: string): Source | undefined {
  const name = capture(patterns, path);
  return name ? { kind, name } : undefined;
}

function onPypi(path: string): Source | undefined {
  return named('pypi', [/(?:^|\/)\w\/([^/]+)\/[^/]+$/, /\/([^/]+?)-\d[^/]*$/], path);
}

function onMaven(path: string): Source | undefined {
  const [, group, artifact] = /^(.+)\/([^/]+)\/[^/]+\/\2-[^/]+$/.exec(path) ?? [];
  return group && artifact ? { kind: 'maven', group: group.replaceAll('/', '.'), artifact } : undefined;
}

/** The source that a file's address belongs to: a forge's archive or release asset, or a registry's download. */
export function sourceOfUrl(address: string): Source | undefined {
  if (!URL.canParse(address)) return undefined;
  const url = new URL(address);
  const host = url.host.replace(/^www\./, '');
  const path = decoded(url.pathname).replace(/\/+/g, '/').slice(1);
  if (url.protocol === 'mirror:') {
    if (host === 'pypi') return onPypi(path);
    return host === 'maven' ? onMaven(path) : undefined;
  }
  if (!/^https?:$/.test(url.protocol)) return undefined;
  if (/^(?:(?:api\.|codeload\.|raw\.)?github|raw\.githubusercontent)\.com$/.test(host)) return onGitHub(host, path);
  if (/^registry\.(?:npmjs\.(?:org|com)|yarnpkg\.com)$/.test(host)) return named('npm', [/^(.+?)\/-\//], path);
  if (/^(?:static\.)?crates\.io$/.test(host)) return named('crates', [/^(?:api\/v1\/)?crates\/([^/]+)\//], path);
  if (PYPI_HOSTS.test(host)) return onPypi(path);
  if (MAVEN_HOSTS.test(host)) return onMaven(path.replace(/^maven2\//, ''));
  if (host === 'search.maven.org') return onMaven(url.searchParams.get('filepath') ?? '');
  if (GITEA_HOSTS.test(host)) return onGitea(host, path);
  return onGitHost(host, path) ?? onCgit(url.host, path) ?? onGitLab(url, path);
}

/** The source for a repository's clone address, as `fetchgit` takes it: a known forge, or else plain git. */
export function sourceOfRepository(address: string, ref?: string): RepositorySource {
  const [, host = '', project = ''] = /^(?:https?|git):\/\/(?:www\.)?([^/@]+)\/(.+?)\/*$/.exec(address) ?? [];
  const [, owner, repo] = /^([^/]+)\/([^/]+)$/.exec(withoutDotGit(project)) ?? [];
  if (owner && repo && host === 'github.com') return { kind: 'github', owner, repo, ref };
  if (owner && repo && GITEA_HOSTS.test(host)) return { kind: 'gitea', host, owner, repo, ref };
  return (GITLAB_HOSTS.test(host) && gitLabProject(host, project, ref)) || { kind: 'git', url: address, ref };
}
