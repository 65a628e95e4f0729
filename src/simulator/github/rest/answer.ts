import { checkRestReply, checkRestRequest, restSkeleton } from '../../descriptions/index.ts';
import { found, notSimulated, Refusal } from '../errors.ts';
import type { Model } from '../state/model.ts';
import type { Repository } from '../state/repository.ts';
import { ACTIONS_ROUTES } from './actions.ts';
import { BACKGROUND_MERGE_ROUTES } from './background-merges.ts';
import { COMMIT_ROUTES } from './commits.ts';
import { GIT_DATA_ROUTES } from './git-data.ts';
import { ISSUE_ROUTES } from './issues.ts';
import { PEOPLE_ROUTES } from './people.ts';
import { PULL_ROUTES } from './pulls.ts';
import { REPOSITORY_ROUTES } from './repository.ts';
import { type Answer, Listing, Redirect, type RestRequest, type Route, WithStatus } from './route.ts';

const DEFAULT_PAGE_SIZE = 30;
const LARGEST_PAGE_SIZE = 100;

export interface Endpoint extends Route {
  method: string;
  template: string;
  pattern: RegExp;
}

function patternOf(template: string): RegExp {
  const source = template.replace(/\{(\w+)\}/g, (_, name: string) => {
    const isNumber = /_(number|id)$/.test(name) && name !== 'workflow_id';
    const hasSlashes =
      /\/(git\/[a-z-]*refs?|branches|compare|contents)\/\{\w+\}$/.test(template) && template.endsWith(`{${name}}`);
    return `(?<${name}>${isNumber ? '\\d+' : hasSlashes ? '.+' : '[^/]+'})`;
  });
  return new RegExp(`^${source}$`);
}

const ENDPOINTS = [
  ISSUE_ROUTES,
  PULL_ROUTES,
  BACKGROUND_MERGE_ROUTES,
  COMMIT_ROUTES,
  GIT_DATA_ROUTES,
  REPOSITORY_ROUTES,
  PEOPLE_ROUTES,
  ACTIONS_ROUTES,
]
  .flatMap((routes) => Object.entries(routes))
  .map(([key, route]): Endpoint => {
    const [method = '', template = ''] = key.split(' ');
    return { ...route, method, template, pattern: patternOf(template) };
  });

export function refusalAnswer({ status, message, headers, details }: Refusal): Answer {
  const body = { message, errors: details, documentation_url: 'https://docs.github.com/rest', status: String(status) };
  return { status, headers, body };
}

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new Refusal(400, `"${segment}" is not properly percent-encoded`);
  }
}

export function endpointFor(method: string, { pathname }: URL): Endpoint {
  const endpoint = ENDPOINTS.find((each) => each.method === method && each.pattern.test(pathname));
  // Not a 404, which a caller would take for an answer.
  return endpoint ?? notSimulated(`${method} ${pathname}`);
}

function positive(url: URL, name: string): number | undefined {
  const value = Number(url.searchParams.get(name));
  return Number.isInteger(value) && value > 0 ? value : undefined;
}

function pageOf({ items, toShape, wrap }: Listing<unknown>, url: URL, paging: string): Omit<Answer, 'status'> {
  const size = Math.min(positive(url, 'per_page') ?? DEFAULT_PAGE_SIZE, LARGEST_PAGE_SIZE);
  const page = positive(url, paging) ?? 1;
  const last = Math.ceil(items.length / size);
  const links: [string, number, boolean][] = [
    ['prev', page - 1, page > 1],
    ['next', page + 1, page < last],
    ['last', last, page < last && paging === 'page'],
    ['first', 1, page > 1 && paging === 'page'],
  ];
  const link = links.flatMap(([relation, number, applies]) => {
    const target = new URL(url);
    target.searchParams.set(paging, String(number));
    return applies ? [`<${target}>; rel="${relation}"`] : [];
  });
  return {
    body: wrap(items.slice((page - 1) * size, page * size).map((item) => toShape(item))),
    headers: link.length > 0 ? { link: link.join(', ') } : {},
  };
}

function repositoryFor(model: Model, { method, template, anywhere }: Endpoint, path: RestRequest['path']): Repository {
  if (path.repo === undefined) return model.repository;
  const repository = found(model.findRepository(`${path.owner}/${path.repo}`), `repository ${path.owner}/${path.repo}`);
  if (repository === model.repository) return repository;
  if (method !== 'GET') throw new Refusal(403, 'Resource not accessible by integration');
  return anywhere ? repository : notSimulated(`${template} on another repository`);
}

function checkRequest({ method, template, paging, accepts = [] }: Endpoint, url: URL, body: unknown): void {
  try {
    checkRestRequest(method, template, body);
  } catch (error) {
    throw new Refusal(422, `Invalid request. ${(error as Error).message}`);
  }
  const known = [...(paging ? ['per_page', paging] : []), ...accepts];
  for (const name of [...url.searchParams.keys(), ...Object.keys(body ?? {})]) {
    if (!known.includes(name)) notSimulated(`"${name}" on ${method} ${template}`);
  }
}

function perform(model: Model, endpoint: Endpoint, url: URL, body: unknown, storage: string): Answer {
  const { pattern, status = 200, paging = 'page' } = endpoint;
  try {
    const groups = Object.entries(pattern.exec(url.pathname)?.groups ?? {});
    const path = Object.fromEntries(groups.map(([name, value]) => [name, decoded(value)])) as RestRequest['path'];
    const repository = repositoryFor(model, endpoint, path);
    checkRequest(endpoint, url, body);
    const request = { path, query: url.searchParams, body: (body ?? {}) as never, repository, storage };
    const result = endpoint.answer(model, request);
    if (result instanceof WithStatus) return { ...result };
    if (result instanceof Redirect) return { status, headers: { location: result.location } };
    return { status, ...(result instanceof Listing ? pageOf(result, url, paging) : { body: result }) };
  } catch (error) {
    if (error instanceof Refusal) return refusalAnswer(error);
    throw error;
  }
}

/** Fills in what is not modelled, and holds the answer to GitHub's description. */
export function described(method: string, template: string, answer: Answer): Answer {
  const body = restSkeleton(method, template, answer.status, answer.body);
  checkRestReply(method, template, answer.status, body);
  return { ...answer, body };
}

export function answerRest(model: Model, endpoint: Endpoint, url: URL, body: unknown, storage: string): Answer {
  return described(endpoint.method, endpoint.template, perform(model, endpoint, url, body, storage));
}
