import { createRequire } from 'node:module';
import { Ajv } from 'ajv';

interface Schema {
  $ref?: string;
  type?: string | string[];
  enum?: unknown[];
  anyOf?: Schema[];
  allOf?: Schema[];
  items?: Schema;
  properties?: Record<string, Schema>;
  required?: string[];
}

// Cut from GitHub's published descriptions by the build. Keys are `<route> <status>`, `<route> request` and `<event>-<action>`.
const definitions: Record<string, Schema> = createRequire(import.meta.url)('#github-descriptions');
const ajv = new Ajv({ strict: false, validateFormats: false, validateSchema: false, inlineRefs: false });
const NEUTRAL: Record<string, unknown> = { string: '', integer: 0, number: 0, boolean: false, array: [], null: null };

for (const [name, schema] of Object.entries(definitions)) if (name.startsWith('part-')) ajv.addSchema(schema, name);

function named(key: string): Schema {
  const schema = definitions[key];
  if (!schema) throw new Error(`GitHub's description has no "${key}"`);
  return schema;
}

/** Supplies the required fields that the simulator has no use for. */
function fill(schema: Schema, given: unknown): unknown {
  if (given === null) return null;
  if (schema.$ref) return fill(named(schema.$ref), given);
  const types = [schema.type ?? []].flat();
  if (given === undefined && schema.enum) return schema.enum[0];
  if (given === undefined && [...types, ...(schema.anyOf ?? []).map(({ type }) => type)].includes('null')) return null;
  const choice = schema.properties ? undefined : schema.anyOf?.find(({ type }) => type !== 'null');
  if (choice) return fill(choice, given);
  if (schema.allOf) return schema.allOf.reduce<unknown>((value, part) => fill(part, value), given);
  if (Array.isArray(given)) return given.map((item) => fill(schema.items ?? {}, item));
  if (given !== undefined && typeof given !== 'object') return given;
  if (given === undefined && types[0] && types[0] in NEUTRAL) return NEUTRAL[types[0]];
  const object: Record<string, unknown> = { ...given };
  for (const key of new Set([...(schema.required ?? []), ...Object.keys(object)])) {
    const property = schema.properties?.[key];
    if (property && (object[key] !== undefined || schema.required?.includes(key)))
      object[key] = fill(property, object[key]);
  }
  return object;
}

/** What is wrong with a value, by GitHub's description. */
export function faultIn(key: string, value: unknown): string | undefined {
  return ajv.validate(named(key), value) ? undefined : ajv.errorsText();
}

/** Completes a reply or payload, and throws if GitHub could not have sent it. */
export function described(key: string, partial: unknown): unknown {
  const value = fill(named(key), partial);
  const fault = faultIn(key, value);
  if (fault) throw new Error(`The simulator's "${key}" breaks GitHub's description: ${fault}`);
  return value;
}
