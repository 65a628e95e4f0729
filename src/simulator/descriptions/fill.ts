import { catalogue, type Schema } from './catalogue.ts';

const NEUTRAL_BY_FORMAT: Record<string, string> = {
  uri: 'https://github.invalid/',
  'uri-template': 'https://github.invalid/',
  'date-time': '1970-01-01T00:00:00Z',
  date: '1970-01-01',
  email: 'nobody@github.invalid',
};

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function allows(parts: Schema[], type: string): boolean {
  return parts.every((part) => part.type === undefined || [part.type].flat().includes(type));
}

function allowsNull(parts: Schema[]): boolean {
  return allows(parts, 'null') && parts.every((part) => part.enum?.includes(null) ?? true);
}

/** How well one alternative suits a value: by type first, then by how many of its fields it would take. */
function fit(parts: Schema[], given: unknown): number {
  if (given === undefined) return allowsNull(parts) ? 1 : 0;
  if (!allows(parts, Array.isArray(given) ? 'array' : typeof given)) return -1;
  const known = Object.entries(isObject(given) ? given : {}).filter(([key, value]) =>
    parts.some(({ properties }) => properties?.[key] && (properties[key].enum?.includes(value) ?? true)),
  );
  return known.length;
}

/** The plain schemas that all apply to `given`, with references followed and alternatives chosen. */
function partsOf(schema: Schema, given: unknown): Schema[] {
  const target = schema.$ref === undefined ? undefined : catalogue().schemas[schema.$ref];
  const conjuncts = [...(target ? [target] : []), ...(schema.allOf ?? [])];
  const [best = []] = (schema.oneOf ?? schema.anyOf ?? [])
    .map((alternative) => partsOf(alternative, given))
    .sort((a, b) => fit(b, given) - fit(a, given));
  return [schema, ...conjuncts.flatMap((conjunct) => partsOf(conjunct, given)), ...best];
}

function neutral(parts: Schema[]): unknown {
  if (allowsNull(parts)) return null;
  const choices = parts.find((part) => part.enum)?.enum;
  if (choices) return choices.includes('NONE') ? 'NONE' : choices.find((choice) => choice !== null);
  if (allows(parts, 'object')) return {};
  if (allows(parts, 'array')) return [];
  if (allows(parts, 'boolean')) return false;
  if (!allows(parts, 'string')) return Math.max(0, ...parts.map((part) => part.minimum ?? 0));
  const format = parts.find((part) => part.format)?.format ?? '';
  return NEUTRAL_BY_FORMAT[format] ?? 'x'.repeat(Math.max(0, ...parts.map((part) => part.minLength ?? 0)));
}

// Most of a payload is filler, and the same each time.
const fillers = new WeakMap<Schema, unknown>();

function fillerFor(schemas: Schema[]): unknown {
  const [only] = schemas.length === 1 ? schemas : [];
  if (only && fillers.has(only)) return fillers.get(only);
  const value = neutral(schemas.flatMap((schema) => partsOf(schema, undefined)));
  const filler = isObject(value) ? fill(schemas, value) : value;
  if (only) fillers.set(only, filler);
  return filler;
}

/** A copy of `value` in which every field that the schemas require is present. */
export function fill(schemas: Schema[], value: unknown): unknown {
  if (value === undefined) return fillerFor(schemas);
  if (typeof value !== 'object' || value === null) return value;
  const parts = schemas.flatMap((schema) => partsOf(schema, value));
  if (Array.isArray(value)) {
    const items = parts.flatMap((part) => part.items ?? []);
    return value.map((element) => fill(items, element));
  }
  if (!isObject(value)) return value;
  const present = Object.keys(value).filter((key) => value[key] !== undefined);
  const keys = new Set([...present, ...parts.flatMap((part) => part.required ?? [])]);
  return Object.fromEntries(
    [...keys].map((key) => {
      const described = parts.flatMap((part) => part.properties?.[key] ?? []);
      return [key, fill(described, value[key])];
    }),
  );
}
