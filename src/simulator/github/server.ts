import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { prepareOperation } from './graphql.ts';
import { Meter } from './meter.ts';
import { Model, Refusal, type World } from './model.ts';
import { type Answer, answerRest } from './rest.ts';

export interface SimulatedGitHub {
  url: string;
  token: string;
  model: Model;
  meter: Meter;
  close(): Promise<void>;
}

async function answer({ model, meter, token, url }: SimulatedGitHub, request: IncomingMessage): Promise<Answer> {
  const sent = await text(request);
  if (request.headers.authorization?.split(' ')[1] !== token) throw new Refusal(401, 'Bad credentials');
  const body = sent ? JSON.parse(sent) : undefined;
  const method = request.method ?? 'GET';
  const operation = request.url === '/graphql' ? prepareOperation(body.query, body.variables) : undefined;
  const { refused, headers } = operation
    ? meter.charge(model.time, 'graphql', operation.points, operation.isMutation)
    : meter.charge(model.time, 'core', 1, method !== 'GET');
  const message = refused === 'primary' ? 'API rate limit exceeded' : 'You have exceeded a secondary rate limit';
  if (refused === 'primary' && operation)
    return { status: 200, headers, body: { errors: [{ type: 'RATE_LIMITED', message }] } };
  if (refused) return { status: 403, headers, body: { message } };
  if (operation) return { status: 200, headers, body: operation.run(model) };
  const reply = answerRest(model, method, new URL(request.url ?? '', url), body);
  return { ...reply, headers: { ...headers, ...reply.headers } };
}

function failure(error: Error): Answer {
  return { status: error instanceof Refusal ? error.status : 500, body: { message: error.message } };
}

/** Starts a GitHub on loopback that holds one repository. */
export async function startGitHub(world: World): Promise<SimulatedGitHub> {
  const model = new Model(world);
  const server = createServer(async (request, response) => {
    const { status, body, headers } = await answer(github, request).catch(failure);
    response.writeHead(status, {
      ...headers,
      'content-type': 'application/json',
      date: new Date(model.time).toUTCString(),
    });
    response.end(JSON.stringify(body));
  });
  // Git runs synchronously in this process, and an idle timeout firing after it would cut a request in flight.
  server.keepAliveTimeout = 0;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const github: SimulatedGitHub = {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    token: randomUUID(),
    model,
    meter: new Meter(world.quota ?? 5000),
    async close(): Promise<void> {
      server.close();
      server.closeAllConnections();
      await once(server, 'close');
      model.git.remove();
    },
  };
  return github;
}
