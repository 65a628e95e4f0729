import { closest } from 'fastest-levenshtein';
import type * as z from 'zod';

type Shape = z.core.JSONSchema.JSONSchema;
type Issue = z.core.$ZodIssue;

export interface Problem {
  path: PropertyKey[];
  cause: string;
}

const TYPE_NAMES: Record<string, string> = {
  string: 'text',
  number: 'a number',
  int: 'a whole number',
  boolean: 'true or false',
  array: 'a list',
  object: 'a mapping of keys to values',
  record: 'a mapping of keys to values',
};

function describe(value: unknown): string {
  if (value === null) return 'nothing';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a mapping';
  if (typeof value !== 'string') return String(value);
  return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value);
}

/** Wording for the issues whose schema gives none of its own. */
export function defaultMessage(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'invalid_type') return `expected ${TYPE_NAMES[issue.expected] ?? issue.expected}`;
  if (issue.code === 'invalid_value') return `expected ${issue.values.map(describe).join(' or ')}`;
  if (issue.code === 'too_small' && (issue.origin === 'number' || issue.origin === 'int')) {
    return `expected ${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`;
  }
  return undefined;
}

function keysAt(shape: Shape | boolean | undefined, path: PropertyKey[]): string[] {
  if (typeof shape !== 'object') return [];
  const choices = shape.anyOf ?? shape.oneOf;
  if (choices) return choices.flatMap((choice) => keysAt(choice, path));
  const [step, ...rest] = path;
  if (step === undefined) return Object.keys(shape.properties ?? {});
  const inner =
    typeof step === 'number' ? shape.items : (shape.properties?.[String(step)] ?? shape.additionalProperties);
  return keysAt(inner as Shape | undefined, rest);
}

/** Letter case aside. */
export function nearest(word: string, valid: string[]): string | undefined {
  const folded = valid.map((choice) => choice.toLowerCase());
  return valid[folded.indexOf(closest(word.slice(0, 100).normalize('NFKC').toLowerCase(), folded))];
}

function unknownKey(parent: PropertyKey[], key: string, shape: Shape): Problem {
  const path = [...parent, key];
  const valid = keysAt(shape, parent);
  // A key that is valid one level down or up is most likely indented wrongly.
  const places = [...valid.map((child) => [...parent, child]), parent.slice(0, -1)];
  const home = places.find((place) => keysAt(shape, place).includes(key));
  const near = nearest(key, valid);
  const hints = [
    `unknown key ${describe(path.join('.'))}`,
    near && `the nearest valid key is "${near}"`,
    home && `or indent it as "${[...home, key].join('.')}"`,
  ];
  return { path, cause: hints.filter(Boolean).join('; ') };
}

function isWrongKind(issues: Issue[]): boolean {
  return issues.some(({ code, path }) => path.length === 0 && (code === 'invalid_type' || code === 'invalid_value'));
}

function wrongValue(issue: Issue, path: PropertyKey[]): Problem {
  const place = path.join('.') || 'the file';
  if (issue.code === 'custom') return { path, cause: `${place}: ${issue.message}` };
  if (issue.input === undefined) return { path, cause: `${place} is missing: ${issue.message}` };
  const near =
    issue.code === 'invalid_value' && typeof issue.input === 'string'
      ? nearest(issue.input, issue.values.map(String))
      : undefined;
  const hint = near ? `; the nearest valid value is "${near}"` : '';
  return { path, cause: `${place}: ${issue.message}, but found ${describe(issue.input)}${hint}` };
}

/** `shape` is the JSON Schema of the whole file. The issues must come from a parse with `reportInput`. */
export function* explainIssues(issues: Issue[], shape: Shape, parent: PropertyKey[] = []): Generator<Problem> {
  for (const issue of issues) {
    const path = [...parent, ...issue.path];
    const [meant, ...others] = issue.code === 'invalid_union' ? issue.errors.filter((each) => !isWrongKind(each)) : [];
    if (issue.code === 'unrecognized_keys') for (const key of issue.keys) yield unknownKey(path, key, shape);
    else if (meant && others.length === 0) yield* explainIssues(meant, shape, path);
    else yield wrongValue(issue, path);
  }
}
