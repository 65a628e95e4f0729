import { execFile } from 'node:child_process';
import { mkdtemp, rm } from 'node:fs/promises';
import { devNull, tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import pLimit from 'p-limit';
import type { Addresses } from '../../../../config/sections/addresses.ts';
import { inherited } from '../../../../support/run-process.ts';
import { joinAddress } from '../addresses.ts';
import { malformed, SourceError } from '../errors.ts';
import type { GitSource, Head, Listing, Question, Release } from '../types.ts';

const TIMEOUT_MS = 120_000;
const MAX_OUTPUT_BYTES = 64 * 2 ** 20;
const INHERITED = /^(?:PATH|SYSTEMROOT|(?:HTTPS?|ALL|NO)_PROXY|SSL_CERT_(?:FILE|DIR)|GIT_SSL_CA(?:INFO|PATH))$/i;
const limit = pLimit(4);

function failureOf(error: { code?: unknown; stderr?: string }, url: string): SourceError {
  const { host, pathname } = new URL(url);
  const said = error.stderr ?? '';
  if (error.code === 'ENOENT') return new SourceError('refused', 'git is not installed');
  if (/couldn't find remote ref/.test(said)) return new SourceError('not-found', `${host} has no such branch or tag`);
  if (/not found|not exported|error: 410/.test(said)) return new SourceError('not-found', `${host} has no ${pathname}`);
  if (/could not read Username|Authentication failed|error: 40[13]/.test(said)) {
    return new SourceError('refused', `${host} refused the request`);
  }
  const status = /error: (\d{3})/.exec(said)?.[1];
  return new SourceError('outage', `git could not read from ${host}${status ? ` (HTTP ${status})` : ''}`);
}

/** Runs git in a new repository, away from every token, credential helper and header of the user's. */
function inScratch<T>(url: string, work: (git: (...args: string[]) => Promise<string>) => Promise<T>): Promise<T> {
  return limit(async () => {
    const cwd = await mkdtemp(join(tmpdir(), 'upkeep-git-'));
    const env = {
      ...inherited(INHERITED),
      HOME: cwd,
      GIT_DIR: cwd,
      GIT_CONFIG_GLOBAL: devNull,
      GIT_CONFIG_NOSYSTEM: '1',
      GIT_TERMINAL_PROMPT: '0',
      GIT_ALLOW_PROTOCOL: 'https:http:git',
    };
    async function git(...args: string[]): Promise<string> {
      const options = { cwd, env, timeout: TIMEOUT_MS, maxBuffer: MAX_OUTPUT_BYTES };
      const { stdout } = await promisify(execFile)('git', args, options).catch((error) => {
        throw failureOf(error, url);
      });
      return stdout;
    }
    try {
      await git('init', '--quiet', '--bare', '--template=');
      return await work(git);
    } finally {
      await rm(cwd, { recursive: true, force: true });
    }
  });
}

/** A list of refs has no dates, so the one commit is fetched, without its files where the server allows. */
function commitAt(url: string, ref: string): Promise<Head> {
  return inScratch(url, async (git) => {
    await git('remote', 'add', 'origin', url);
    await git('fetch', '--quiet', '--no-tags', '--depth=1', '--filter=tree:0', 'origin', ref);
    const [commit = '', date = ''] = (await git('log', '-1', '--format=%H %cI', 'FETCH_HEAD')).trim().split(' ');
    return { commit, date };
  });
}

function addressOf(url: string, { hosts }: Addresses): string {
  if (!/^(?:https?|git):\/\//.test(url) || !URL.canParse(url)) {
    throw new SourceError('refused', 'only https://, http:// and git:// repositories are asked for tags');
  }
  const { host, pathname } = new URL(url);
  return Object.hasOwn(hosts, host) ? joinAddress(hosts[host] as string, pathname.slice(1)) : url;
}

export async function listGit({ source, snapshot }: Question<GitSource>, addresses: Addresses): Promise<Listing> {
  const url = addressOf(source.url, addresses);
  const lines = await inScratch(url, (git) => git('ls-remote', '--tags', url));
  const tags = new Map<string, Release>();
  for (const line of lines.split('\n').filter(Boolean)) {
    // An annotated tag is listed twice; the second line, with ^{}, has its commit.
    const [, commit, name] = /^([\da-f]{40,64})\trefs\/tags\/(.+?)(?:\^\{\})?$/s.exec(line) ?? [];
    if (!name) throw malformed(url, 'not a list of tags');
    tags.set(name, { name, commit });
  }
  return {
    releases: [...tags.values()],
    head: snapshot && (await commitAt(url, snapshot.branch ? `refs/heads/${snapshot.branch}` : 'HEAD')),
    dateOf: async ({ name }) => (await commitAt(url, `refs/tags/${name}`)).date,
  };
}
