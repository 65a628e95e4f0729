import type { Binding, Expr, Span } from '../../../nix/language/syntax/ast.ts';
import { parse } from '../../../nix/language/syntax/parser.ts';

/** Text as it is written between quotes, or between two interpolations. */
export interface Literal extends Span {
  path: string;
  text: string;
  /** The attributes and functions around it, innermost last. */
  within: string[];
  /** The innermost attribute. */
  attribute: string | undefined;
  /** Present if its set says what to fetch in plain strings, whatever the version is: those strings. */
  fixedAddress: string | undefined;
  /** In Nix, the bindings around it. */
  bindings?: Binding[] | undefined;
  /** In Nix, whether it is a string with no interpolation. */
  isWhole?: boolean | undefined;
}

export interface Replacement {
  literal: Literal;
  text: string;
}

type Place = Pick<Literal, 'within' | 'attribute' | 'fixedAddress' | 'bindings' | 'isWhole'>;

const NAMES_A_DOWNLOAD = ['url', 'urls', 'rev', 'tag'];
const CHANGES_A_DOWNLOAD = [...NAMES_A_DOWNLOAD, 'src', 'owner', 'repo', 'version', 'postFetch'];

function childrenOf(node: Expr): Expr[] {
  switch (node.kind) {
    case 'list':
      return node.items;
    case 'with':
      return [node.scope, node.body];
    case 'assert':
      return [node.body];
    // A condition compares with a version or a hash; it does not state one.
    case 'if':
      return [node.consequent, node.alternative];
    case 'lambda':
      return [...(node.formals ?? []).flatMap(({ fallback }) => fallback ?? []), node.body];
    case 'select':
      return node.fallback ? [node.target, node.fallback] : [node.target];
    case 'binary':
      return ['+', '++', '//'].includes(node.operator) ? [node.left, node.right] : [];
    default:
      return [];
  }
}

function nameOf(callee: Expr): string[] {
  if (callee.kind === 'var') return [callee.name];
  const last = callee.kind === 'select' ? callee.path.at(-1) : undefined;
  return typeof last === 'string' ? [last] : [];
}

function fixedAddressOf(bindings: ReadonlyMap<string, Binding>): string | undefined {
  if (!NAMES_A_DOWNLOAD.some((name) => bindings.has(name))) return undefined;
  const values = CHANGES_A_DOWNLOAD.flatMap((name) => bindings.get(name)?.value ?? []).flatMap((value) =>
    value.kind === 'list' ? value.items : [value],
  );
  return values.every((value) => value.kind === 'string') ? values.map(({ value }) => value).join(' ') : undefined;
}

function nixLiterals(path: string, source: string): Literal[] {
  // `inherit (e) a b` holds `e` once for each name.
  const found = new Map<number, Literal>();
  function add(start: number, end: number, place: Place): void {
    found.set(start, { path, start, end, text: source.slice(start, end), ...place });
  }
  function visit(node: Expr, place: Place): void {
    if (node.kind === 'string' || node.kind === 'template') {
      const quote = source[node.start] === '"' ? 1 : source[node.start] === "'" ? 2 : 0;
      let start = node.start + quote;
      for (const part of node.kind === 'template' ? node.parts : []) {
        if (typeof part === 'string') continue;
        add(start, part.start, place);
        visit(part, { ...place, fixedAddress: undefined });
        start = part.end;
      }
      add(start, node.end - quote, { ...place, isWhole: node.kind === 'string' });
    } else if (node.kind === 'attrs' || node.kind === 'let') {
      const fixedAddress = node.kind === 'attrs' ? fixedAddressOf(node.bindings) : undefined;
      for (const [attribute, binding] of node.bindings) {
        const bindings = [...(place.bindings ?? []), binding];
        visit(binding.value, { within: [...place.within, attribute], attribute, fixedAddress, bindings });
      }
      for (const inner of node.kind === 'let' ? [node.body] : node.dynamic.map(({ value }) => value))
        visit(inner, place);
    } else if (node.kind === 'call') {
      visit(node.callee, place);
      visit(node.argument, { ...place, within: [...place.within, ...nameOf(node.callee)] });
    } else {
      for (const child of childrenOf(node)) visit(child, place);
    }
  }
  visit(parse(source, path), { within: [], attribute: undefined, fixedAddress: undefined });
  return [...found.values()];
}

function jsonLiterals(path: string, source: string): Literal[] {
  const found: Literal[] = [];
  let attribute: string | undefined;
  for (const { 1: text = '', 2: colon, index } of source.matchAll(/"([^"\\]*(?:\\.[^"\\]*)*)"(\s*:)?/g)) {
    const start = index + 1;
    if (colon) attribute = text;
    else {
      const within = attribute === undefined ? [] : [attribute];
      found.push({ path, start, end: start + text.length, text, within, attribute, fixedAddress: undefined });
    }
  }
  return found;
}

/** A file of another kind counts as one literal if it holds a single word, as a `VERSION` file does. */
export function literalsIn(path: string, source: string): Literal[] {
  if (path.endsWith('.nix')) return nixLiterals(path, source);
  if (path.endsWith('.json')) return jsonLiterals(path, source);
  const text = source.trim();
  if (/\s/.test(text)) return [];
  const start = source.indexOf(text);
  return [{ path, start, end: start + text.length, text, within: [], attribute: undefined, fixedAddress: undefined }];
}

/** The files that the replacements touch, with their new text. */
export function replaceIn(
  texts: ReadonlyMap<string, string>,
  replacements: readonly Replacement[],
): Map<string, string> {
  const edited = new Map<string, { text: string; end: number }>();
  for (const { literal, text } of replacements.toSorted((one, other) => one.literal.start - other.literal.start)) {
    const done = edited.get(literal.path) ?? { text: '', end: 0 };
    const between = (texts.get(literal.path) as string).slice(done.end, literal.start);
    edited.set(literal.path, { text: done.text + between + text, end: literal.end });
  }
  return new Map([...edited].map(([path, { text, end }]) => [path, text + (texts.get(path) as string).slice(end)]));
}
