import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument, type YAMLError } from 'yaml';
import { z } from 'zod';
import { ConfigError } from './config-error.ts';
import { defaultMessage, explainIssue } from './explain-issue.ts';
import { type Fault, nestingFault, nodeFaults } from './yaml-limits.ts';

export { ConfigError };

const LARGEST_FILE = 1024 * 1024;
const MOST_ALIAS_EXPANSIONS = 10_000;
const MOST_PROBLEMS_SHOWN = 50;

const SYNTAX_HINTS: Partial<Record<YAMLError['code'], string>> = {
  BAD_SCALAR_START: 'put the value in quotes',
  BLOCK_AS_IMPLICIT_KEY: 'check the indentation, and put text that holds ": " in quotes',
  TAG_RESOLVE_FAILED: 'put text that starts with ! in quotes',
};

/** Causes that are hard to see in an editor, and that the parser reports only by their effect. */
const LINE_HINTS: [RegExp, string][] = [
  [/^ *\t/, 'indent with spaces, not tabs'],
  [/\u00A0/, 'replace the no-break space on this line with a plain one'],
  [/^```/, 'remove the Markdown fence'],
];

function syntaxFault(text: string, { code, pos, message }: YAMLError): Fault {
  if (code === 'MULTIPLE_DOCS') return { offset: pos[0], cause: 'a second document starts here; keep only one' };
  const [line = ''] = text.slice(text.lastIndexOf('\n', pos[0]) + 1).split('\n', 1);
  const hint = LINE_HINTS.find(([pattern]) => pattern.test(line))?.[1] ?? SYNTAX_HINTS[code];
  return { offset: pos[0], cause: hint ? `${message}; ${hint}` : message };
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

function refusal(file: string, text: string, faults: Fault[]): ConfigError {
  const lines = new LineCounter();
  lines.addNewLine(0);
  for (const { index } of text.matchAll(/\n/g)) lines.addNewLine(index + 1);
  const ordered = faults.toSorted((one, other) => one.offset - other.offset);
  const problems = [...new Set(ordered.map(({ offset, cause }) => `${file}:${lines.linePos(offset).line}: ${cause}`))];
  const hidden = problems.splice(MOST_PROBLEMS_SHOWN).length;
  if (hidden > 0) problems.push(`${file}: and ${hidden} more`);
  return new ConfigError(problems.join('\n'));
}

function readDocument(text: string, file: string): Document {
  if (Buffer.byteLength(text) > LARGEST_FILE) throw new ConfigError(`${file} is larger than 1 MiB`);
  const nul = text.indexOf('\0');
  const early = nul < 0 ? nestingFault(text) : { offset: nul, cause: 'this is not text; save the file as UTF-8' };
  if (early) throw refusal(file, text, [early]);
  const document = parseDocument(text, { prettyErrors: false, uniqueKeys: false, merge: true });
  // An unknown tag is only a warning to the library, which then reads `!name` as empty text.
  const syntax = [...document.errors, ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
  const faults = syntax.length > 0 ? syntax.map((error) => syntaxFault(text, error)) : nodeFaults(document);
  if (faults.length > 0) throw refusal(file, text, faults);
  return document;
}

/** A section whose keys are all commented out reads as null, and means an empty section. */
function fillBlankSections(data: unknown, issues: z.core.$ZodIssue[]): void {
  for (const issue of issues) {
    const key = issue.path.at(-1);
    if (issue.code !== 'invalid_type' || issue.expected !== 'object' || typeof key !== 'string') continue;
    let parent = data as Record<PropertyKey, unknown> | undefined;
    for (const step of issue.path.slice(0, -1)) parent = parent?.[step] as typeof parent;
    if (parent?.[key] === null) parent[key] = {};
  }
}

/** Returns the data as written and as the schema completes it, or throws every problem with its line. */
export function parseYamlFile<T>(source: string, file: string, schema: z.ZodType<T>): { written: unknown; value: T } {
  const text = source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const document = readDocument(text, file);
  let written: unknown;
  try {
    written = document.toJS({ maxAliasCount: MOST_ALIAS_EXPANSIONS }) ?? {};
  } catch (error) {
    throw new ConfigError(`${file}: its aliases cannot be expanded: ${(error as Error).message}`);
  }
  let parsed = schema.safeParse(written);
  if (!parsed.success) {
    fillBlankSections(written, parsed.error.issues);
    parsed = schema.safeParse(written, { reportInput: true, error: defaultMessage });
  }
  if (parsed.success) return { written, value: parsed.data };
  const shape = z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' });
  const problems = parsed.error.issues.flatMap((issue) => explainIssue(issue, shape));
  const faults = problems.map(({ path, cause }) => ({ offset: offsetOf(document, path), cause }));
  throw refusal(file, text, faults);
}
