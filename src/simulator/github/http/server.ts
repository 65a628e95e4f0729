import { once } from 'node:events';
import { createServer, type IncomingMessage, type RequestListener, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';
import { Refusal } from '../errors.ts';
import type { Answer } from '../rest/route.ts';
import type { Clock } from '../state/model.ts';
import { failure, graphqlCall, restCall } from './api.ts';
import { answerApp, isAppPath } from './app.ts';
import { type Outcome, rateLimited } from './faults.ts';
import type { Installation } from './installation.ts';

const MOST_CONCURRENT = 100;

export interface Site {
  url: string;
  /** A second origin, as downloads come from on GitHub. */
  storage: string;
  clock: Clock;
  installations: Installation[];
  close(): Promise<void>;
}

function parseBody(sent: string): unknown {
  try {
    return sent === '' ? undefined : JSON.parse(sent);
  } catch {
    throw new Refusal(400, 'Problems parsing JSON');
  }
}

async function answerApi(site: Site, request: IncomingMessage): Promise<Outcome> {
  const sent = await text(request);
  const { method = 'GET', url: path = '/', headers } = request;
  if (headers.authorization === undefined) throw new Refusal(401, 'Requires authentication');
  const credential = /^(?:token|bearer) (.+)$/i.exec(headers.authorization)?.[1] ?? '';
  const url = new URL(site.url + path);
  if (isAppPath(url.pathname)) return answerApp(site.installations, method, url, credential);
  const [token = '', caller = ''] = credential.split('.');
  const installation = site.installations.find((each) => each.accepts(token));
  if (!installation) throw new Refusal(401, 'Bad credentials');

  const { model, meter, interceptor } = installation;
  const body = parseBody(sent);
  const isGraphql = method === 'POST' && url.pathname === '/graphql';
  const call = isGraphql ? graphqlCall(model, meter, body) : restCall(model, meter, method, url, body, site.storage);
  const { isWrite } = call;
  meter.count(isWrite);
  if (installation.inFlight >= MOST_CONCURRENT) return rateLimited(60);
  function serve(): Answer {
    model.request++;
    try {
      return call.serve();
    } catch (error) {
      return failure(error);
    }
  }
  if (!interceptor) return serve();
  const query = isGraphql ? (body as { query?: string } | undefined)?.query : undefined;
  installation.inFlight++;
  try {
    return await interceptor({ method, path, headers, body, query, isWrite, caller }, serve);
  } finally {
    installation.inFlight--;
  }
}

function apiListener(site: Site): RequestListener {
  return async (request, response) => {
    const outcome = await answerApi(site, request).catch(failure);
    if (outcome === 'drop') {
      request.socket.destroy();
      return;
    }
    const { status, body, headers } = outcome;
    const content = body === undefined ? {} : { 'content-type': 'application/json; charset=utf-8' };
    response.writeHead(status, { ...content, date: new Date(site.clock.time).toUTCString(), ...headers });
    response.end(JSON.stringify(body));
  };
}

/** The address is the credential, and a token sent along is refused. */
function storageListener(site: Site): RequestListener {
  return ({ url, headers }, response) => {
    const [, installation, id] = (/^\/(\d+)\/(\d+)\.zip$/.exec(url ?? '') ?? []).map(Number);
    const model = site.installations.find((each) => each.model.installation === installation)?.model;
    const zip = model?.artifacts.find((artifact) => artifact.id === id)?.zip;
    if (headers.authorization !== undefined) response.writeHead(401).end('Server failed to authenticate the request.');
    else if (!zip) response.writeHead(404).end();
    else response.writeHead(200, { 'content-type': 'application/zip', 'content-length': zip.length }).end(zip);
  };
}

async function open(server: Server): Promise<string> {
  // Acts run synchronously in this process, and an idle timeout firing after a long one would cut a request in flight.
  server.keepAliveTimeout = 0;
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

async function shut(server: Server): Promise<void> {
  if (!server.listening) return;
  server.close();
  server.closeAllConnections();
  await once(server, 'close');
}

/** Serves the API on a free loopback port. */
export async function listen(clock: Clock): Promise<Site> {
  const [api, storage] = [createServer(), createServer()];
  const site: Site = {
    url: await open(api),
    storage: await open(storage),
    clock,
    installations: [],
    async close(): Promise<void> {
      await Promise.all([shut(api), shut(storage)]);
    },
  };
  api.on('request', apiListener(site));
  storage.on('request', storageListener(site));
  return site;
}
