import { once } from 'node:events';
import { createServer, type IncomingMessage, type Server, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import type { Settings } from './types.ts';

export const WEBHOOK_PATH = '/api/github/webhooks';
const HEALTH_PATH = '/healthz';
/** GitHub sends nothing larger. */
const LARGEST_BODY = 25 * 2 ** 20;
/** Bodies are held before their signature is known, so all of them together have a limit too. */
const MOST_BYTES_HELD = 4 * LARGEST_BODY;
const MOST_CONNECTIONS = 1024;
/** GitHub itself gives up on a delivery after this long. */
const REQUEST_TIMEOUT_MS = 10_000;

export interface Routes {
  /** Given the request with its `body` read. */
  webhook(request: IncomingMessage, response: ServerResponse): Promise<unknown>;
  health(): object;
}

function answer(response: ServerResponse, status: number, body: object): void {
  response.writeHead(status, { 'content-type': 'application/json' }).end(`${JSON.stringify(body)}\n`);
}

function router(routes: Routes): (request: IncomingMessage, response: ServerResponse) => Promise<void> {
  let held = 0;

  /** Probot's own reading has no limit. */
  async function receive(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const chunks: Buffer[] = [];
    let size = 0;
    try {
      for await (const chunk of request.iterator({ destroyOnReturn: false })) {
        size += chunk.length;
        held += chunk.length;
        if (size > LARGEST_BODY) return answer(response, 413, { error: 'A delivery may have 25 MiB at most.' });
        if (held > MOST_BYTES_HELD) return answer(response, 503, { error: 'Too much is arriving at once.' });
        chunks.push(chunk);
      }
      await routes.webhook(Object.assign(request, { body: Buffer.concat(chunks).toString() }), response);
    } finally {
      held -= size;
      request.resume();
    }
  }

  return async (request, response) => {
    const { method, url = '' } = request;
    const path = url.split('?')[0]?.replace(/\/$/, '');
    if (path === HEALTH_PATH && (method === 'GET' || method === 'HEAD')) return answer(response, 200, routes.health());
    if (path === WEBHOOK_PATH && method === 'POST') return receive(request, response);
    answer(response, 404, { error: `Only POST ${WEBHOOK_PATH} and GET ${HEALTH_PATH} are served.` });
  };
}

export async function listen({ host, port }: Settings, routes: Routes): Promise<{ server: Server; url: string }> {
  const route = router(routes);
  const limits = { requestTimeout: REQUEST_TIMEOUT_MS, connectionsCheckingInterval: 1000, keepAliveTimeout: 75_000 };
  const server = createServer(limits, (request, response) => route(request, response).catch(() => response.destroy()));
  server.maxConnections = MOST_CONNECTIONS;
  await once(server.listen(port, host), 'listening');
  return { server, url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}` };
}
