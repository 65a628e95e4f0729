import { type Document, isMap, isNode, isScalar, LineCounter, parseDocument, type YAMLError } from 'yaml';
import * as z from 'zod';
import { bulkFault, type Fault, nodeFaults } from '../support/yaml-limits.ts';
import { ConfigError } from './config-error.ts';
import { defaultMessage, explainIssues, type Problem } from './explain-issue.ts';

export const LARGEST_YAML = 1024 * 1024;
const MOST_PROBLEMS_SHOWN = 50;
/** Finding a problem's line, or the key that was meant, takes time that grows with the file. */
const MOST_PROBLEMS_READ = 200;

export interface YamlFile<T> {
  /** The data as it is written, and as the schema completes it. */
  written: unknown;
  value: T;
  /** The error for problems that the caller finds in it, each with its line. */
  refuse(problems: Iterable<Problem>): ConfigError;
}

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

function lineHint(text: string, offset: number): string | undefined {
  const [line = ''] = text.slice(text.lastIndexOf('\n', offset) + 1).split('\n', 1);
  return LINE_HINTS.find(([pattern]) => pattern.test(line))?.[1];
}

function syntaxFault(text: string, { code, pos, message }: YAMLError): Fault {
  if (code === 'MULTIPLE_DOCS') return { offset: pos[0], cause: 'a second document starts here; keep only one' };
  const hint = lineHint(text, pos[0]) ?? SYNTAX_HINTS[code];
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
  if (hidden > 0) problems.push(`${file}: and ${faults.length >= MOST_PROBLEMS_READ ? 'many' : hidden} more`);
  return new ConfigError(problems.join('\n'));
}

function readDocument(text: string, file: string): Document {
  if (Buffer.byteLength(text) > LARGEST_YAML) throw new ConfigError(`${file} is larger than 1 MiB`);
  const nul = text.indexOf('\0');
  const early = nul < 0 ? bulkFault(text) : { offset: nul, cause: 'this is not text; save the file as UTF-8' };
  if (early) throw refusal(file, text, [early]);
  const document = parseDocument(text, { prettyErrors: false, uniqueKeys: false, merge: true });
  // An unknown tag is only a warning to the library, which then reads `!name` as empty text.
  const syntax = [...document.errors, ...document.warnings.filter(({ code }) => code === 'TAG_RESOLVE_FAILED')];
  const faults =
    syntax.length > 0
      ? syntax.slice(0, MOST_PROBLEMS_READ).map((error) => syntaxFault(text, error))
      : nodeFaults(document);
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

function locate(document: Document, text: string, problems: Iterable<Problem>): Fault[] {
  const faults: Fault[] = [];
  for (const { path, cause } of problems) {
    const offset = offsetOf(document, path);
    const hint = lineHint(text, offset);
    if (faults.push({ offset, cause: hint ? `${cause}; ${hint}` : cause }) === MOST_PROBLEMS_READ) break;
  }
  return faults;
}

/** Throws a `ConfigError` that has every problem with its line. */
export function parseYamlFile<T>(source: string, file: string, schema: z.ZodType<T>): YamlFile<T> {
  const text = source.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const document = readDocument(text, file);
  function refuse(problems: Iterable<Problem>): ConfigError {
    return refusal(file, text, locate(document, text, problems));
  }
  let written: unknown;
  try {
    // `nodeFaults` has bounded the aliases, by size; the library could only count them.
    written = document.toJS({ maxAliasCount: -1 }) ?? {};
  } catch (error) {
    throw new ConfigError(`${file}: its aliases cannot be expanded: ${(error as Error).message}`);
  }
  let parsed = schema.safeParse(written);
  if (!parsed.success) {
    fillBlankSections(written, parsed.error.issues);
    parsed = schema.safeParse(written, { reportInput: true, error: defaultMessage });
  }
  if (parsed.success) return { written, value: parsed.data, refuse };
  throw refuse(explainIssues(parsed.error.issues, z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' })));
}
