import { type Context, createContext, runInContext } from 'node:vm';
import { memo } from '../../support/memo.ts';
import { attrsOf } from './attrs.ts';
import type { Budget } from './budget.ts';
import { parseJson } from './json.ts';
import { appendToPath, coerce } from './operators.ts';
import { asInteger, asList, asString, known, type Primops } from './primop.ts';
import { parseToml } from './toml.ts';
import { force, type Lazy, Path, Unknown, type Value } from './values.ts';
import { compareVersions, splitVersion } from './versions.ts';
import { Exhausted, MOST_STEPS, PRICE, spend } from './work.ts';

const REGEX_MILLISECONDS = 250;
const REGEX_STEPS = 2000;
const STEPS_A_MICROSECOND = 20;
const LONGEST_REGEX = 4096;
const CLASSES: Record<string, string> = {
  alpha: 'A-Za-z',
  digit: '0-9',
  alnum: 'A-Za-z0-9',
  upper: 'A-Z',
  lower: 'a-z',
  xdigit: '0-9A-Fa-f',
  space: ' \\t-\\r',
  blank: ' \\t',
};

const MOST_TRANSLATIONS = 100;
const translations: Map<string, string | undefined> = new Map();

let sandbox: Context | undefined;

/** Nix counts bytes where JavaScript counts UTF-16 units; they agree on ASCII. */
function ascii(text: string): string {
  if (Buffer.byteLength(text) !== text.length) throw new Unknown('a string that is not ASCII is taken apart');
  return text;
}

/**
 * Pays for the search if it is sure to be quick. With no repeated group, each choice in the pattern multiplies the
 * ways to match by the text's length at most.
 */
function isQuick(source: string, text: string, tries: number): boolean {
  const choices = source.match(/[*+?{|]/g)?.length ?? 0;
  const worst = tries * (source.length + 1) * (text.length + 2) ** choices;
  if (/\)[*+{]|\{/.test(source) || worst >= 1_000_000) return false;
  spend(worst >> 6);
  return true;
}

/** Of alternatives, a search in POSIX takes the longest and one in JavaScript the first. */
function areLongest(matches: RegExpExecArray[], source: string, text: string): boolean {
  if (!isQuick(source, text, (text.length + 2) ** 2)) return false;
  const whole = new RegExp(`^(?:${source})$`, 's');
  for (const { index, 0: found } of matches)
    for (let end = index + found.length + 1; end <= text.length; end++)
      if (whole.test(text.slice(index, end))) return false;
  return true;
}

function search(pattern: string, source: string, text: string, tries: number): RegExpExecArray[] {
  const started = isQuick(source, text, tries) ? undefined : process.cpuUsage();
  try {
    if (!started) return [...text.matchAll(new RegExp(source, 'gs'))];
    sandbox = Object.assign(sandbox ?? createContext(), { source, text });
    // A script can be interrupted; a bare regular expression that backtracks cannot.
    return Array.from(
      runInContext('[...text.matchAll(new RegExp(source, "gs"))]', sandbox, { timeout: REGEX_MILLISECONDS }),
    );
  } catch {
    const reason = `the regular expression ${pattern} is invalid or too slow`;
    // A busy machine can make any search late.
    const isToBlame = started && process.cpuUsage(started).user > (REGEX_MILLISECONDS * 1000) / 5;
    throw isToBlame ? new Exhausted(reason) : new Unknown(reason);
  } finally {
    if (started) spend(Math.min(process.cpuUsage(started).user * STEPS_A_MICROSECOND, MOST_STEPS / 2));
  }
}

/** Undefined unless POSIX and JavaScript mean the same by it. */
function translate(pattern: string): string | undefined {
  // Between brackets a backslash is itself, and people write it there as if it were not.
  const literal = pattern.replace(/(?<!\\)\[[\w.^-]*\\\.[\w.-]*\]/g, (bracket) => bracket.replace('\\', '\\x5c'));
  const source = literal.replace(/\[:(\w+):\]/g, (all, name: string) => CLASSES[name] ?? all);
  const differs =
    /\\\w|\(\?|[*+?}]\?|\[[:.=]\w+[:.=]\]|\[\^?\]|\[[^\]]*\\[^t]/.test(source.replace(/\\(?:[tr]|x5c)/g, '')) ||
    /\\\w/.test(pattern);
  return differs ? undefined : source;
}

function matchesOf(budget: Budget, pattern: string, text: string, whole: boolean): RegExpExecArray[] {
  if (pattern.length > LONGEST_REGEX) throw new Unknown('a regular expression is too long');
  budget.spend(REGEX_STEPS + ((pattern.length ** 2) >> 5));
  if (translations.size > MOST_TRANSLATIONS) translations.clear();
  const source = memo(translations, pattern, () => translate(pattern));
  if (source !== undefined) {
    if (whole) return search(pattern, `^(?:${source})$`, ascii(text), 1);
    const matches = search(pattern, source, ascii(text), text.length + 2);
    if (!source.includes('|') || areLongest(matches, source, text)) return matches;
  }
  throw new Unknown(`the regular expression ${pattern} is not supported`);
}

function groupsOf(match: RegExpExecArray): Lazy[] {
  spend(PRICE.value + match.length * PRICE.entry);
  return Array.from(match.slice(1), (group) => group ?? null);
}

function split(budget: Budget, pattern: string, text: string): Value {
  const parts: Lazy[] = [];
  let from = 0;
  for (const match of matchesOf(budget, pattern, text, false)) {
    parts.push(text.slice(from, match.index), groupsOf(match));
    from = match.index + match[0].length;
  }
  return [...parts, text.slice(from)];
}

function replaceStrings(budget: Budget, from: string[], to: Lazy[], text: string): Value {
  if (from.length !== to.length) return new Unknown('replaceStrings needs two lists of one length');
  if (from.includes('')) ascii(text);
  budget.spend((text.length + 1) * from.reduce((sum, { length }) => sum + 1 + (length >> 5), 2));
  let result = '';
  for (let at = 0; at <= text.length; ) {
    const index = from.findIndex((pattern) => text.startsWith(pattern, at));
    const length = from[index]?.length ?? 0;
    if (index >= 0) result += asString(to[index] as Lazy);
    if (length === 0) result += text.charAt(at);
    at += length || 1;
  }
  return result;
}

export function stringBuiltins(budget: Budget): Primops {
  function text(value: Lazy): string {
    return known(coerce(budget, force(value)));
  }
  return {
    toString: (value: Lazy) => coerce(budget, force(value), true),
    stringLength: (value) => Buffer.byteLength(text(value)),
    substring: (start, length, value) => {
      const [from, count] = [asInteger(start), asInteger(length)];
      if (from < 0) return new Unknown('substring starts at a negative position');
      return ascii(text(value)).slice(from, count < 0 ? undefined : from + count);
    },
    concatStringsSep: (separator, list) => {
      budget.spend((asString(separator).length * asList(list).length) / 8);
      return asList(list).map(text).join(asString(separator));
    },
    replaceStrings: (from, to, value) =>
      replaceStrings(budget, asList(from).map(asString), asList(to), asString(value)),
    match: (pattern, value) => matchesOf(budget, asString(pattern), asString(value), true).map(groupsOf)[0] ?? null,
    split: (pattern, value) => split(budget, asString(pattern), asString(value)),
    splitVersion: (value) => splitVersion(text(asString(value))),
    compareVersions: (one, other) => compareVersions(text(asString(one)), text(asString(other))),
    parseDrvName: (value) => {
      const name = text(asString(value));
      const dash = name.search(/-[^A-Za-z]/);
      return attrsOf([
        ['name', dash < 0 ? name : name.slice(0, dash)],
        ['version', dash < 0 ? '' : name.slice(dash + 1)],
      ]);
    },
    baseNameOf: (lazy) => {
      const value = force(lazy);
      const path = value instanceof Path && value.path !== '' ? value.path : text(value);
      const trimmed = path.replace(/\/$/, '');
      return trimmed.slice(trimmed.lastIndexOf('/') + 1);
    },
    dirOf: (lazy) => {
      const value = force(lazy);
      if (value instanceof Path) return appendToPath(value, '/..');
      const slash = text(value).lastIndexOf('/');
      return slash < 0 ? '.' : text(value).slice(0, slash || 1);
    },
    fromJSON: (value) => parseJson(text(asString(value))),
    fromTOML: (value) => parseToml(text(asString(value))),
    unsafeDiscardStringContext: text,
  };
}
