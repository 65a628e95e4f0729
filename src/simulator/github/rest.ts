import { checkRestReply, checkRestRequest, restSkeleton } from '../descriptions/index.ts';
import { notSimulated, Refusal } from './errors.ts';
import { type Model, sameName } from './model.ts';
import { type RestRequest, ROUTES, type Route } from './rest-routes.ts';

const DEFAULT_PAGE_SIZE = 30;
const LARGEST_PAGE_SIZE = 100;

export interface Answer {
  status: number;
  body?: unknown;
  headers?: Record<string, string>;
}

const PATTERNS = new Map(
  ROUTES.map((route) => [route, new RegExp(`^${route.template.replace(/\{(\w+)\}/g, '(?<$1>[^/]+)')}$`)]),
);

export function refusalAnswer({ status, message }: Refusal): Answer {
  return { status, body: { message, documentation_url: 'https://docs.github.com/rest', status: String(status) } };
}

function decoded(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new Refusal(400, `"${segment}" is not properly percent-encoded`);
  }
}

function match(method: string, url: URL): { route: Route; path: RestRequest['path'] } {
  for (const [route, pattern] of PATTERNS) {
    const groups = route.method === method ? pattern.exec(url.pathname)?.groups : undefined;
    if (!groups) continue;
    const path = Object.fromEntries(Object.entries(groups).map(([name, value]) => [name, decoded(value)]));
    return { route, path: path as RestRequest['path'] };
  }
  // Not a 404, which a caller would take for an answer.
  return notSimulated(`${method} ${url.pathname}`);
}

function positive(url: URL, name: string): number | undefined {
  const value = Number(url.searchParams.get(name));
  return Number.isInteger(value) && value > 0 ? value : undefined;
}

function pageOf(items: unknown[], url: URL, paging: 'page' | 'after'): Omit<Answer, 'status'> {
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
    body: items.slice((page - 1) * size, page * size),
    headers: link.length > 0 ? { link: link.join(', ') } : {},
  };
}

function checkRequest(model: Model, route: Route, { path, query, body }: RestRequest): void {
  const repository = `${path.owner}/${path.repo}`;
  if (path.repo !== undefined && !route.servesForks && !sameName(repository, model.world.repository)) {
    if (route.method !== 'GET' && model.branches.some((branch) => sameName(branch.repository, repository))) {
      throw new Refusal(403, 'Resource not accessible by integration');
    }
    throw new Refusal(404, `There is no repository ${repository}`);
  }
  const known = [...(route.paging ? ['per_page', route.paging] : []), ...(route.filters ?? [])];
  for (const name of query.keys()) if (!known.includes(name)) notSimulated(`"${name}" on ${route.template}`);
  try {
    checkRestRequest(route.method, route.template, body);
  } catch (error) {
    throw new Refusal(422, `Invalid request. ${(error as Error).message}`);
  }
}

function perform(model: Model, route: Route, request: RestRequest, url: URL): Answer {
  try {
    checkRequest(model, route, request);
    const body = route.answer(model, request);
    return { status: route.status, ...(route.paging ? pageOf(body as unknown[], url, route.paging) : { body }) };
  } catch (error) {
    if (error instanceof Refusal) return refusalAnswer(error);
    throw error;
  }
}

/** Refusals too are held to GitHub's description. */
export function answerRest(model: Model, method: string, url: URL, sent: unknown): Answer {
  const { route, path } = match(method, url);
  const answer = perform(model, route, { path, query: url.searchParams, body: sent as RestRequest['body'] }, url);
  const body = restSkeleton(method, route.template, answer.status, answer.body);
  checkRestReply(method, route.template, answer.status, body);
  return { ...answer, body };
}
