import { parseDocument } from 'yaml';
import { spend, spendOnText } from '../../../nix/language/work.ts';
import { bulkFault } from '../../../support/yaml-limits.ts';
import { type Tree, UnreadableFile } from '../../tree.ts';
import { type Listing, loginOf } from './listing.ts';

export type Mapping = Record<string, unknown>;
export type Parse = (file: DataFile) => unknown;

const LARGEST = 1024 * 1024;
const LONGEST_CAUSE = 160;
const MOST_ALIASES = 1000;
const WORD_STEPS = 40;

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** In YAML 1.1's spellings too, which most of these formats' own tools read. */
export function flagOf(value: unknown): boolean | undefined {
  if (typeof value !== 'string') return typeof value === 'boolean' ? value : undefined;
  if (/^(true|yes|on|y)$/i.test(value)) return true;
  return /^(false|no|off|n)$/i.test(value) ? false : undefined;
}

/** A file that names people. Whatever is wrong with it is thrown as `UnreadableFile`, with its line. */
export class DataFile {
  readonly path: string;
  readonly text: string;

  constructor(path: string, text: string) {
    if (text.length > LARGEST) throw new UnreadableFile(`${path} is larger than 1 MiB`);
    this.path = path;
    this.text = spendOnText(text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text);
  }

  lineAt(offset: number): number {
    return this.text.slice(0, Math.max(offset, 0)).split('\n').length;
  }

  /** Where the last of these keys and values stands, each after the one before. Parsers keep no places. */
  lineOf(...words: string[]): number {
    let offset = 0;
    for (const word of words) {
      const literal = word.slice(0, LONGEST_CAUSE).replace(/\W/g, '\\$&');
      const pattern = new RegExp(`^[ \\t]*#.*|(?<![\\w-])(${literal})(?![\\w-])`, 'gm');
      pattern.lastIndex = offset;
      for (const match of this.text.matchAll(pattern)) {
        if (match[1] === undefined) continue;
        offset = match.index;
        break;
      }
    }
    return this.lineAt(offset);
  }

  refuse(line: number, cause: string): never {
    throw new UnreadableFile(`${this.path}:${line}: ${cause.split('\n', 1)[0]?.slice(0, LONGEST_CAUSE)}`);
  }

  /** The mapping that these keys lead to. One that is left out or blank is empty. */
  mapping(value: unknown, ...keys: string[]): Mapping {
    if (isMapping(value)) return value;
    if (keys.length > 0 && (value === undefined || value === null)) return {};
    return this.refuse(this.lineOf(...keys), `expected keys and values${keys.length > 0 ? ` in ${keys.at(-1)}` : ''}`);
  }

  /** The words of a text, or the items of a list. */
  words(value: unknown, ...keys: string[]): string[] {
    if (typeof value === 'string') return this.words(value.split(/[\s,]+/), ...keys);
    const items: unknown = value ?? [];
    // An alias can bring one long list to many places.
    if (Array.isArray(items)) spend(items.length * WORD_STEPS);
    if (Array.isArray(items) && items.every((item) => typeof item === 'string' || item === null))
      return items.flatMap((item: string | null) => item?.trim() || []);
    return this.refuse(this.lineOf(...keys), `expected a list of logins in ${keys.at(-1)}`);
  }

  /** Words that should be logins, written under these keys. */
  people(words: readonly string[], ...keys: string[]): Required<Pick<Listing, 'maintainers' | 'unreachable'>> {
    const others = words.filter((word) => !loginOf(word));
    const line = others[0] === undefined ? 0 : this.lineOf(...keys, others[0]);
    return {
      maintainers: validLogins(words).map((login) => ({ login })),
      unreachable: others.map((text) => ({ text, file: this.path, line })),
    };
  }
}

export function validLogins(words: readonly string[]): string[] {
  spend(words.length * WORD_STEPS);
  return words.flatMap((word) => loginOf(word) ?? []);
}

/** Every scalar stays text, so that `1.10` and a login of digits survive. Of a repeated key the last counts. */
export function parseYaml(file: DataFile): unknown {
  const bulk = bulkFault(file.text);
  if (bulk) file.refuse(file.lineAt(bulk.offset), bulk.cause);
  const document = parseDocument(file.text, {
    schema: 'failsafe',
    customTags: ['null'],
    merge: true,
    uniqueKeys: false,
    prettyErrors: false,
    logLevel: 'silent',
  });
  // YAML reserves a leading `@`, but people write `- @login`, and the parser reads it as they mean it.
  const error = document.errors.find(({ code, pos }) => code !== 'BAD_SCALAR_START' || file.text[pos[0]] !== '@');
  if (error) file.refuse(file.lineAt(error.pos[0]), error.message);
  try {
    return document.toJS({ maxAliasCount: MOST_ALIASES });
  } catch (cause) {
    if (!(cause instanceof Error)) throw cause;
    return file.refuse(file.lineAt(file.text.search(/\*\w|<</)), `its aliases cannot be expanded: ${cause.message}`);
  }
}

/** Reads files that many packages share, each once. The first text of a path is the one that is kept. */
export class SharedFiles<Content> {
  readonly #interpret: (file: DataFile) => Content;
  readonly #kept: Map<string, { text: string; content: Content | UnreadableFile }> = new Map();

  constructor(interpret: (file: DataFile) => Content) {
    this.#interpret = interpret;
  }

  /** Undefined if it is not there. May throw `NotFetched` and `UnreadableFile`. */
  read(tree: Tree, path: string): Content | undefined {
    const text = tree.read(path);
    if (text === undefined) return undefined;
    const kept = this.#kept.get(path);
    const content = kept?.text === text ? kept.content : orFault(() => this.#interpret(new DataFile(path, text)));
    if (!kept) this.#kept.set(path, { text, content });
    if (content instanceof UnreadableFile) throw content;
    return content;
  }

  /** For the one file of a format, which the key `layout.centralFile` names. */
  require(tree: Tree, path: string): Content {
    const content = this.read(tree, path);
    if (content === undefined) throw new UnreadableFile(`${path}: no such file, though layout.centralFile names it`);
    return content;
  }
}

export function orFault<Result>(read: () => Result): Result | UnreadableFile {
  try {
    return read();
  } catch (error) {
    if (error instanceof UnreadableFile) return error;
    throw error;
  }
}
