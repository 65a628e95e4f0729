import { Octokit } from '@octokit/rest';
import * as z from 'zod';
import { proxiedFetch } from '../../support/proxy.ts';
import { type Call, expectShape } from './client.ts';
import { fromRequestError } from './errors.ts';

/** A repository, as one installation of the App reaches it. */
export interface Installed {
  installation: number;
  id: number;
  /** `owner/name`. */
  name: string;
}

export interface InstallationToken {
  token: string;
  expiresAt: number;
}

type Requester = (route: string, parameters: Record<string, unknown>) => Promise<{ data: unknown }>;

const TIMEOUT_MS = 30_000;
const PAGE_SIZE = 100;

const installations = z.array(z.object({ id: z.number(), suspended_at: z.string().nullish() }));
const repositories = z
  .object({ repositories: z.array(z.object({ id: z.number(), full_name: z.string(), archived: z.boolean() })) })
  .transform((page) => page.repositories);
const issuedToken = z
  .object({ token: z.string(), expires_at: z.string() })
  .transform(({ token, expires_at }): InstallationToken => ({ token, expiresAt: Date.parse(expires_at) }));

function ignore(): void {}

async function ask<T>(send: Requester, call: Call, shape: z.ZodType<T>): Promise<T> {
  const request = { signal: AbortSignal.timeout(TIMEOUT_MS), fetch: proxiedFetch };
  const { data } = await send(call.request, { ...call.parameters, request }).catch((error: unknown) => {
    throw fromRequestError(error, call.doing);
  });
  return expectShape(data, shape, call);
}

async function askAll<T>(send: Requester, call: Call, shape: z.ZodType<T[]>): Promise<T[]> {
  const items: T[] = [];
  for (let page = 1; ; page++) {
    const batch = await ask(send, { ...call, parameters: { per_page: PAGE_SIZE, page } }, shape);
    items.push(...batch);
    if (batch.length < PAGE_SIZE) return items;
  }
}

/** What an App asks in its own name. `asApp` signs each request with its key. */
export class AppAccess {
  readonly #asApp: Requester;
  readonly #apiUrl: string;

  constructor(asApp: Requester, apiUrl: string) {
    this.#asApp = asApp;
    this.#apiUrl = apiUrl;
  }

  async botLogin(): Promise<string> {
    const call = { doing: 'sign in as the App', request: 'GET /app' };
    return `${(await ask(this.#asApp, call, z.object({ slug: z.string() }))).slug}[bot]`;
  }

  async activeInstallations(): Promise<number[]> {
    const call = { doing: 'list the installations', request: 'GET /app/installations' };
    return (await askAll(this.#asApp, call, installations)).filter((each) => !each.suspended_at).map(({ id }) => id);
  }

  /** Without the archived ones, where nothing can be written. */
  async repositoriesOf(installation: number): Promise<Installed[]> {
    const { token } = await this.#issue(installation, { permissions: { metadata: 'read' } });
    const log = { debug: ignore, info: ignore, warn: ignore, error: ignore };
    const { request } = new Octokit({ auth: token, baseUrl: this.#apiUrl, userAgent: 'upkeep', log });
    const call = { doing: 'list the repositories', request: 'GET /installation/repositories' };
    const all = await askAll(request, call, repositories);
    return all.filter(({ archived }) => !archived).map(({ id, full_name: name }) => ({ installation, id, name }));
  }

  /** Good for this repository alone. */
  tokenFor({ installation, id }: Installed): Promise<InstallationToken> {
    return this.#issue(installation, { repository_ids: [id] });
  }

  #issue(installation: number, scope: object): Promise<InstallationToken> {
    const request = 'POST /app/installations/{installation_id}/access_tokens';
    const parameters = { installation_id: installation, ...scope };
    return ask(this.#asApp, { doing: 'get a token', request, parameters }, issuedToken);
  }
}
