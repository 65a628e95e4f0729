import { setTimeout as delay } from 'node:timers/promises';
import type { Addresses } from '../../../config/sections/addresses.ts';
import { SourceError } from './errors.ts';
import { listCrates } from './hosts/crates.ts';
import { listGit } from './hosts/git.ts';
import { listGitea } from './hosts/gitea.ts';
import { type GitHubAccess, GitHubLister } from './hosts/github.ts';
import { listGitLab } from './hosts/gitlab.ts';
import { listMaven } from './hosts/maven.ts';
import { listNpm } from './hosts/npm.ts';
import { listPypi } from './hosts/pypi.ts';
import { listRepology } from './hosts/repology.ts';
import { Http, type HttpOptions } from './http.ts';
import { followsBranch, judge } from './judge.ts';
import { DownloadSites } from './listings/download-sites.ts';
import { type Mirrors, NO_MIRRORS } from './mirrors.ts';
import { isCurrentTag } from './tag-pattern.ts';
import type { Listing, UpdateRequest, UpdateResult } from './types.ts';

export interface FindOptions extends Partial<HttpOptions> {
  addresses: Addresses;
  mirrors?: Mirrors | undefined;
  github?: GitHubAccess | undefined;
  /** Milliseconds since the epoch, for release ages. */
  now?: number | undefined;
}

const NAMED_SOURCES = { npm: listNpm, pypi: listPypi, crates: listCrates, repology: listRepology };

function list(
  request: UpdateRequest,
  http: Http,
  github: GitHubLister,
  sites: DownloadSites,
  addresses: Addresses,
): Promise<Listing> {
  const { source } = request;
  const snapshot = followsBranch(request) ? { branch: request.branch } : undefined;
  // A snapshot needs only the last release, which is on the first page.
  const isCurrent = snapshot ? (): boolean => true : isCurrentTag(request);
  const question = { snapshot, isCurrent, needsDates: Boolean(request.minimumAgeDays) };
  switch (source.kind) {
    case 'github':
      return github.list({ ...question, source });
    case 'gitlab':
      return listGitLab({ ...question, source }, http, addresses);
    case 'gitea':
      return listGitea({ ...question, source }, http, addresses);
    case 'git':
      return listGit({ ...question, source }, addresses);
    case 'maven':
      return listMaven({ ...question, source }, http, addresses);
    case 'directory':
      return sites.listDirectory(source, request);
    case 'sourceforge':
      return sites.listSourceForge(source, request);
    default:
      return NAMED_SOURCES[source.kind]({ ...question, source }, http, addresses);
  }
}

/** One result for each request, in order. A lookup that fails is a result too, and does not stop the others. */
export function findUpdates(requests: readonly UpdateRequest[], options: FindOptions): Promise<UpdateResult[]> {
  const { addresses, now = Date.now() } = options;
  const http = new Http({ ...options, sleep: options.sleep ?? delay });
  const github = new GitHubLister(http, addresses, options.github);
  const sites = new DownloadSites(http, addresses, options.mirrors ?? NO_MIRRORS);
  async function find(request: UpdateRequest): Promise<UpdateResult> {
    try {
      return await judge(request, await list(request, http, github, sites, addresses), now);
    } catch (error) {
      if (error instanceof SourceError && error.kind === 'no-source')
        return { status: 'skipped', reason: error.message };
      const isOutage = error instanceof SourceError && (error.kind === 'outage' || error.kind === 'rate-limit');
      return { status: 'failed', reason: error instanceof Error ? error.message : String(error), isOutage };
    }
  }
  return Promise.all(requests.map(find));
}
