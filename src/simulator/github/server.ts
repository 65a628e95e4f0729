import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Refusal } from './errors.ts';
import { prepareOperation } from './graphql.ts';
import type { Meter } from './meter.ts';
import type { Model } from './model.ts';
import { type Answer, answerRest, refusalAnswer } from './rest.ts';

const LIMIT_MESSAGES = {
  primary: 'API rate limit exceeded for this installation.',
  secondary: 'You have exceeded a secondary rate limit and are temporarily blocked from content creation.',
};

export interface Listener {
  url: string;
  token: string;
  close(): Promise<void>;
}

function failure(error: unknown): Answer {
  if (error instanceof Refusal) return refusalAnswer(error);
  return { status: 500, body: { message: `The simulator failed: ${error instanceof Error ? error.message : error}` } };
}

function parseBody(sent: string): unknown {
  try {
    return sent === '' ? undefined : JSON.parse(sent);
  } catch {
    throw new Refusal(400, 'Problems parsing JSON');
  }
}

function serveGraphql(model: Model, meter: Meter, body: unknown): Answer {
  const { points, isMutation, run } = prepareOperation(body);
  const { refused, headers } = meter.charge(model.time, 'graphql', points, isMutation);
  if (refused === 'secondary') return { ...refusalAnswer(new Refusal(403, LIMIT_MESSAGES.secondary)), headers };
  const reply = refused ? { errors: [{ type: 'RATE_LIMITED', message: LIMIT_MESSAGES.primary }] } : run(model);
  return { status: 200, headers, body: reply };
}

function serveRest(model: Model, meter: Meter, method: string, url: URL, body: unknown): Answer {
  const { refused, headers } = meter.charge(model.time, 'core', 1, method !== 'GET');
  if (refused) return { ...refusalAnswer(new Refusal(403, LIMIT_MESSAGES[refused])), headers };
  const answer = answerRest(model, method, url, body);
  return { ...answer, headers: { ...headers, ...answer.headers } };
}

async function serve(model: Model, meter: Meter, listener: Listener, request: IncomingMessage): Promise<Answer> {
  const sent = await text(request);
  const { authorization } = request.headers;
  if (authorization === undefined) throw new Refusal(401, 'Requires authentication');
  if (/^(?:token|bearer) (.+)$/i.exec(authorization)?.[1] !== listener.token) throw new Refusal(401, 'Bad credentials');
  const { method = 'GET', url: target = '/' } = request;
  const url = new URL(listener.url + target);
  if (method === 'POST' && url.pathname === '/graphql') return serveGraphql(model, meter, parseBody(sent));
  return serveRest(model, meter, method, url, parseBody(sent));
}

/** Serves the API on a free loopback port. */
export async function listen(model: Model, meter: Meter): Promise<Listener> {
  const server = createServer(async (request, response) => {
    const { status, body, headers } = await serve(model, meter, listener, request).catch(failure);
    const content = body === undefined ? {} : { 'content-type': 'application/json; charset=utf-8' };
    response.writeHead(status, { ...headers, ...content, date: new Date(model.time).toUTCString() });
    response.end(JSON.stringify(body));
  });
  // Git runs synchronously in this process, and an idle timeout firing after it would cut a request in flight.
  server.keepAliveTimeout = 0;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const listener: Listener = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    token: randomUUID(),
    async close(): Promise<void> {
      if (!server.listening) return;
      server.close();
      server.closeAllConnections();
      await once(server, 'close');
    },
  };
  return listener;
}
