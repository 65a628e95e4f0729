import { existsSync, readFileSync } from 'node:fs';

/** The keywords that filling in needs; validation knows them all. */
export interface Schema {
  $ref?: string;
  type?: string | string[];
  format?: string;
  enum?: unknown[];
  minimum?: number;
  minLength?: number;
  required?: string[];
  properties?: Record<string, Schema>;
  items?: Schema;
  allOf?: Schema[];
  anyOf?: Schema[];
  oneOf?: Schema[];
}

/** A null schema means that no body is described. */
export interface Operation {
  request: Schema | null;
  requestRequired: boolean;
  replies: Record<string, Schema | null>;
}

/** What scripts/extract-descriptions.js writes. */
export interface Catalogue {
  operations: Record<string, Operation>;
  webhooks: Record<string, Schema>;
  error: Schema;
  schemas: Record<string, Schema>;
}

// Beside this code once it is bundled, and in dist/ when it runs from source.
const LOCATIONS = ['./github-descriptions.json', '../../../dist/github-descriptions.json'];

let loaded: Catalogue | undefined;

export function catalogue(): Catalogue {
  if (loaded) return loaded;
  const file = LOCATIONS.map((location) => new URL(location, import.meta.url)).find((url) => existsSync(url));
  if (!file) throw new Error('dist/github-descriptions.json is missing; run `npm run build`');
  loaded = JSON.parse(readFileSync(file, 'utf8')) as Catalogue;
  return loaded;
}

function notExtracted(what: string): never {
  throw new Error(`No description of ${what}; run \`npm run build\`, or list it in scripts/extract-descriptions.js`);
}

export function operationOf(method: string, path: string): Operation {
  return catalogue().operations[`${method} ${path}`] ?? notExtracted(`${method} ${path}`);
}

export function replySchema(method: string, path: string, status: number): Schema | null {
  const schema = operationOf(method, path).replies[status];
  // Any operation can fail on credentials, limits or an outage, though few of them say so.
  if (status >= 400) return schema ?? catalogue().error;
  if (schema === undefined) throw new Error(`GitHub never answers ${method} ${path} with status ${status}`);
  return schema;
}

export function webhookSchema(name: string, payload: unknown): Schema {
  const event = name === 'pull_request_target' ? 'pull_request' : name;
  const action = (payload as { action?: unknown } | null | undefined)?.action;
  const key = action === undefined ? event : `${event}.${action}`;
  return catalogue().webhooks[key] ?? notExtracted(`the webhook ${key}`);
}
