import { closest } from 'fastest-levenshtein';
import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument } from 'yaml';
import { z } from 'zod';

/** Something wrong in a file or argument that a person wrote. */
export class ConfigError extends Error {}

type Shape = z.core.JSONSchema.JSONSchema;

function keysAt(shape: Shape | undefined, [step, ...rest]: PropertyKey[]): string[] {
  if (typeof shape !== 'object') return [];
  if (step === undefined) return Object.keys(shape.properties ?? {});
  const inner =
    typeof step === 'number' ? shape.items : (shape.properties?.[String(step)] ?? shape.additionalProperties);
  return keysAt(inner as Shape | undefined, rest);
}

/** Where the key at `path` is written, or failing that its nearest parent. */
function offsetOf(document: Document, path: PropertyKey[]): number {
  if (path.length === 0) return 0;
  const parent = document.getIn(path.slice(0, -1), true);
  const node = isMap(parent)
    ? parent.items.find(({ key }) => isScalar(key) && String(key.value) === path.at(-1))?.key
    : document.getIn(path, true);
  return (isNode(node) ? node.range?.[0] : undefined) ?? offsetOf(document, path.slice(0, -1));
}

/** Returns the data as written and as the schema completes it, or throws every problem with its line. */
export function parseYamlFile<T>(text: string, file: string, schema: z.ZodType<T>): { written: unknown; value: T } {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false });
  function problem(offset: number, cause: string): string {
    return `${file}:${lineCounter.linePos(offset).line || 1}: ${cause}`;
  }
  const [syntax] = document.errors;
  if (syntax) throw new ConfigError(problem(syntax.pos[0], syntax.message));
  let written: unknown;
  try {
    written = document.toJS({ maxAliasCount: 10_000 }) ?? {};
  } catch (error) {
    throw new ConfigError(`${file}: ${(error as Error).message}`);
  }
  const parsed = schema.safeParse(written);
  if (parsed.success) return { written, value: parsed.data };
  const shape = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  const problems = parsed.error.issues.flatMap((issue) => {
    if (issue.code !== 'unrecognized_keys') {
      return [problem(offsetOf(document, issue.path), `${issue.path.join('.') || 'the file'}: ${issue.message}`)];
    }
    const valid = keysAt(shape, issue.path);
    return issue.keys.map((key) => {
      const path = [...issue.path, key];
      const hint = valid.length > 0 ? `; the nearest valid key is "${closest(key, valid)}"` : '';
      return problem(offsetOf(document, path), `unknown key "${path.join('.')}"${hint}`);
    });
  });
  throw new ConfigError(problems.join('\n'));
}
