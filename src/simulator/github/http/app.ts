import { createPublicKey, generateKeyPairSync, randomBytes, verify } from 'node:crypto';
import { found, notSimulated, Refusal } from '../errors.ts';
import { described } from '../rest/answer.ts';
import type { Answer } from '../rest/route.ts';
import { sameName, timestamp } from '../state/records.ts';
import { installationShape } from '../state/shapes.ts';
import type { Installation } from './installation.ts';

const APP_ID = 4242;
const LONGEST_JWT_SECONDS = 600;
const TOKEN_LIFETIME_MS = 3_600_000;

let privateKey: string | undefined;

/** Made on first use, as that takes a moment. */
export function appCredentials(): { id: number; privateKey: string } {
  privateKey ??= generateKeyPairSync('rsa', { modulusLength: 2048 })
    .privateKey.export({ type: 'pkcs1', format: 'pem' })
    .toString();
  return { id: APP_ID, privateKey };
}

function claimsOf(token: string): { iss?: unknown; iat?: unknown; exp?: unknown } {
  const [header = '', claims = '', signature = ''] = token.split('.');
  const key = createPublicKey(appCredentials().privateKey);
  if (!verify('sha256', Buffer.from(`${header}.${claims}`), key, Buffer.from(signature, 'base64url'))) {
    throw new Refusal(401, 'A JSON web token could not be decoded');
  }
  return JSON.parse(Buffer.from(claims, 'base64url').toString());
}

/** By the real clock, which is the one that the App signs by. */
function checkJwt(token: string): void {
  const { iss, iat, exp } = claimsOf(token);
  const now = Date.now() / 1000;
  if (String(iss) !== String(APP_ID)) throw new Refusal(401, "'Issuer' claim ('iss') must be the App's id");
  if (!(Number(iat) <= now)) throw new Refusal(401, "'Issued at' claim ('iat') must be a time in the past");
  if (!(Number(exp) > now && Number(exp) <= now + LONGEST_JWT_SECONDS)) {
    throw new Refusal(401, "'Expiration time' claim ('exp') must be within the next ten minutes");
  }
}

function issueToken(installation: Installation): object {
  const token = `ghs_${randomBytes(18).toString('hex')}`;
  installation.issued.add(token);
  const { permissions } = installationShape(installation.model);
  return {
    token,
    expires_at: timestamp(Date.now() + TOKEN_LIFETIME_MS),
    permissions,
    repository_selection: 'selected',
  };
}

export function isAppPath(path: string): boolean {
  return /^\/app(\/|$)|^\/repos\/[^/]+\/[^/]+\/installation$/.test(path);
}

function route(installations: Installation[], method: string, url: URL): [key: string, status: number, body: unknown] {
  const asked = `${method} ${url.pathname}`;
  if (asked === 'GET /app') {
    const { permissions = {} } = installations[0] ? installationShape(installations[0].model) : {};
    return ['GET /app', 200, { id: APP_ID, slug: 'upkeep', name: 'upkeep', owner: { login: 'upkeep' }, permissions }];
  }
  if (asked === 'GET /app/installations') {
    const listed = Number(url.searchParams.get('page') ?? 1) > 1 ? [] : installations;
    return ['GET /app/installations', 200, listed.map(({ model }) => installationShape(model))];
  }
  const [, id] = /^POST \/app\/installations\/(\d+)\/access_tokens$/.exec(asked) ?? [];
  if (id) {
    const installation = installations.find(({ model }) => model.installation === Number(id));
    return [
      'POST /app/installations/{installation_id}/access_tokens',
      201,
      issueToken(found(installation, `installation ${id}`)),
    ];
  }
  const [, name = ''] = /^GET \/repos\/(.+)\/installation$/.exec(asked) ?? notSimulated(asked);
  const installation = installations.find(({ model }) => sameName(model.repository.fullName, name));
  return [
    'GET /repos/{owner}/{repo}/installation',
    200,
    installationShape(found(installation, `installation on ${name}`).model),
  ];
}

/** The routes that take the App's own JSON web token. */
export function answerApp(all: Installation[], method: string, url: URL, token: string): Answer {
  checkJwt(token);
  const installations = all.filter(({ model, removed }) => model.world.token === 'app' && !removed);
  const [key, status, body] = route(installations, method, url);
  return described(method, key.slice(method.length + 1), { status, body });
}
