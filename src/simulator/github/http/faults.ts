import type { IncomingHttpHeaders } from 'node:http';
import type { Answer } from '../rest/route.ts';
import { LIMIT_MESSAGES } from './api.ts';

export interface SeenRequest {
  method: string;
  /** With its query string. */
  path: string;
  headers: IncomingHttpHeaders;
  body: unknown;
  /** The document, for a GraphQL request. */
  query: string | undefined;
  isWrite: boolean;
  /** What follows a dot after the token, so that runs can be told apart: `${github.token}.first`. */
  caller: string;
}

/** `drop` cuts the connection. */
export type Outcome = Answer | 'drop';

/** Stands between the bot and GitHub. The request takes effect when, and only if, `serve` is called. */
export type Interceptor = (request: SeenRequest, serve: () => Answer) => Outcome | Promise<Outcome>;

export function badGateway(): Answer {
  return { status: 502, body: { message: 'Server Error' } };
}

export function rateLimited(retryAfterSeconds: number): Answer {
  const headers = { 'retry-after': String(retryAfterSeconds) };
  return { status: 403, headers, body: { message: LIMIT_MESSAGES.secondary } };
}

/** A GraphQL answer in which what stands at this path has failed. */
export function partial(answer: Answer, path: (string | number)[]): Answer {
  const { data, errors = [] } = JSON.parse(JSON.stringify(answer.body));
  const parent = path.slice(0, -1).reduce((node, key) => node?.[key], data);
  const key = path.at(-1) ?? '';
  if (parent?.[key] === undefined) return answer;
  parent[key] = null;
  const fault = { type: 'RESOURCE_LIMITS_EXCEEDED', path, message: 'Resource limits for this query exceeded.' };
  return { ...answer, body: { data, errors: [...errors, fault] } };
}
