import type * as z from 'zod';
import type { Addresses } from '../../../../config/sections/addresses.ts';
import { joinAddress } from '../addresses.ts';
import { malformed, SourceError } from '../errors.ts';
import { expectShape, type Http } from '../http.ts';
import type { GitHubSource, Listing, Question, Release } from '../types.ts';
import { MAX_PAGES, withNotes } from './forge.ts';
import { aliasOf, buildQuery, graphqlReply, type PageRequest, repositoryPage } from './github-query.ts';
import { listGitHubAnonymously } from './github-rest.ts';

/** The API that upkeep runs against, and the token that belongs to it. */
export interface GitHubAccess {
  apiUrl?: string | undefined;
  token?: string | undefined;
}

interface Lookup extends PageRequest {
  tags: Release[];
  notes: Release[];
  pages: number;
  resolve: (listing: Listing) => void;
  reject: (error: unknown) => void;
}

type GraphqlReply = z.output<typeof graphqlReply>;

const PUBLIC_API = 'https://api.github.com';
const ENTERPRISE_API = /\/api\/v3\/?$|\.ghe\.com\/?$/;
const BATCH_SIZE = 40;
/** One more than it takes to halve a batch down to the repository that breaks it. */
const MAX_FAILURES_IN_A_ROW = 8;

function faultOf(errors: GraphqlReply['errors'], subject: string): SourceError {
  const types = errors.map(({ type }) => type ?? '');
  if (types.some((type) => type.startsWith('RATE_LIMIT'))) {
    return new SourceError('rate-limit', 'GitHub is limiting requests');
  }
  if (types.includes('NOT_FOUND')) return new SourceError('not-found', `GitHub has no repository ${subject}`);
  if (types.includes('FORBIDDEN')) return new SourceError('refused', `GitHub refused access to ${subject}`);
  return new SourceError('outage', `GitHub could not answer for ${subject}`);
}

/** Gathers the lookups made in one turn of the event loop and asks for many repositories in each query. */
export class GitHubLister {
  readonly #http: Http;
  readonly #api: string;
  readonly #token: string | undefined;
  readonly #queue: Lookup[] = [];
  #batchSize: number = BATCH_SIZE;
  #failuresInARow: number = 0;
  #isRunning: boolean = false;

  constructor(http: Http, addresses: Addresses, access: GitHubAccess = {}) {
    const own = access.apiUrl || PUBLIC_API;
    this.#http = http;
    this.#api = addresses.github ?? (ENTERPRISE_API.test(own) ? PUBLIC_API : own);
    // The configuration may come from a stranger's checkout, so it cannot send the token elsewhere.
    const isOwn = URL.canParse(own) && new URL(own).origin === new URL(this.#api).origin;
    this.#token = isOwn ? access.token?.trim() : undefined;
  }

  list(question: Question<GitHubSource>): Promise<Listing> {
    if (!this.#token) return listGitHubAnonymously(question, this.#http, this.#api);
    return new Promise((resolve, reject) => {
      this.#queue.push({
        question,
        tagsAfter: null,
        releasesAfter: null,
        tags: [],
        notes: [],
        pages: 0,
        resolve,
        reject,
      });
      if (!this.#isRunning) setImmediate(() => this.#drain());
      this.#isRunning = true;
    });
  }

  /** One REST reply about a repository. */
  read<T>({ owner, repo }: GitHubSource, path: string, shape: z.ZodType<T>): Promise<T> {
    const url = joinAddress(this.#api, `repos/${[owner, repo].map(encodeURIComponent).join('/')}/${path}`);
    return this.#http.json(url, shape, { headers: this.#token ? { authorization: `bearer ${this.#token}` } : {} });
  }

  get #url(): string {
    return joinAddress(this.#api.replace(/\/v3\/?$/, ''), 'graphql');
  }

  async #drain(): Promise<void> {
    while (this.#queue.length > 0) {
      const batch = this.#queue.splice(0, this.#batchSize);
      try {
        await this.#ask(batch);
      } catch (error) {
        this.#recover(batch, error);
      }
    }
    this.#isRunning = false;
  }

  #recover(batch: Lookup[], error: unknown): void {
    const mayPass =
      error instanceof SourceError && error.kind === 'outage' && ++this.#failuresInARow < MAX_FAILURES_IN_A_ROW;
    // GitHub fails a query that takes it over ten seconds, so a smaller one may pass.
    if (mayPass && batch.length > 1) {
      this.#batchSize = Math.ceil(batch.length / 2);
      this.#queue.unshift(...batch);
      return;
    }
    const failed = mayPass ? batch : [...batch, ...this.#queue.splice(0)];
    for (const lookup of failed) lookup.reject(error);
  }

  async #ask(batch: Lookup[]): Promise<void> {
    const { data, errors } = await this.#http.json(this.#url, graphqlReply, {
      method: 'POST',
      headers: { authorization: `bearer ${this.#token}`, 'content-type': 'application/json' },
      body: JSON.stringify(buildQuery(batch)),
    });
    const general = errors.filter(({ path, type }) => !path?.length || type === 'RESOURCE_LIMITS_EXCEEDED');
    if (!data || general.length > 0) throw faultOf(general, 'these repositories');
    this.#failuresInARow = 0;
    this.#batchSize = Math.min(BATCH_SIZE, Math.ceil(this.#batchSize * 1.25));
    for (const [index, lookup] of batch.entries()) {
      const { owner, repo } = lookup.question.source;
      const own = errors.filter(({ path }) => path?.[0] === aliasOf(index));
      try {
        if (own.length > 0) throw faultOf(own, `${owner}/${repo}`);
        this.#take(lookup, data[aliasOf(index)]);
      } catch (error) {
        lookup.reject(error);
      }
    }
  }

  #take(lookup: Lookup, value: unknown): void {
    const { refs, releases, head } = expectShape(value, repositoryPage, this.#url);
    if ((lookup.tagsAfter !== undefined && !refs) || (lookup.releasesAfter !== undefined && !releases)) {
      throw malformed(this.#url, 'a list is missing');
    }
    lookup.tags.push(...(refs?.nodes ?? []));
    lookup.notes.push(...(releases?.nodes ?? []));
    lookup.tagsAfter = refs?.next;
    lookup.releasesAfter = releases?.next;
    const isPartial =
      lookup.tagsAfter !== undefined && !lookup.tags.some(({ name }) => lookup.question.isCurrent(name));
    if (isPartial && ++lookup.pages < MAX_PAGES) {
      this.#queue.push(lookup);
      return;
    }
    const tip = head ? { commit: head.target.oid, date: head.target.committedDate } : undefined;
    lookup.resolve({ releases: withNotes(lookup.tags, lookup.notes), head: tip, isPartial });
  }
}
