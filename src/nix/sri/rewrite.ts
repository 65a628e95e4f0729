import { type Algorithm, formatSri, isAlgorithm, parseHash } from '../hash/encodings.ts';
import type { Attrs, Binding, Span } from '../language/syntax/ast.ts';
import { parse } from '../language/syntax/parser.ts';
import { Syntax } from '../language/syntax/syntax.ts';
import { positionOf } from '../language/syntax/syntax-error.ts';
import { obstacleTo } from './obstacles.ts';

export interface Rewrite {
  text: string;
  /** How many attributes changed. */
  count: number;
  left: { line: number; attribute: string; reason: string }[];
}

interface Edit extends Span {
  text: string;
}

/** The edits to the name and the value, or why there are none. */
function editsFor(source: string, set: Attrs, name: Algorithm, binding: Binding, syntax: Syntax): Edit[] | string {
  const { start, value } = binding;
  // `inherit sha256;` and the like only pass a hash on.
  if (value.kind !== 'string') return [];
  const digest = parseHash(value.value, name);
  if (!digest) return `its value is not a ${name} hash`;
  const written = new RegExp(`^(?:${name}|"${name}")(?![\\w'-]|\\s*\\.)`).exec(source.slice(start, value.start));
  const obstacle = obstacleTo(set, name, syntax);
  if (obstacle || !written) return obstacle ?? 'it is the end of a longer attribute path';
  return [
    { start, end: start + written[0].length, text: 'hash' },
    { start: value.start, end: value.end, text: `"${formatSri(digest)}"` },
  ];
}

/** Turns `sha256 = "…"` and its kin into `hash = "sha256-…"` where that is safe. Throws NixSyntaxError. */
export function rewriteToSri(source: string, file: string): Rewrite {
  const syntax = new Syntax(parse(source, file));
  const edits: Edit[] = [];
  const left: Rewrite['left'] = [];
  for (const set of syntax.nodes().filter((node) => node.kind === 'attrs')) {
    for (const [attribute, binding] of set.bindings) {
      if (!isAlgorithm(attribute)) continue;
      const outcome = editsFor(source, set, attribute, binding, syntax);
      if (typeof outcome !== 'string') edits.push(...outcome);
      else left.push({ line: positionOf(source, binding.start).line, attribute, reason: outcome });
    }
  }
  edits.sort((one, other) => one.start - other.start);
  const pieces = edits.map(({ start, text }, index) => source.slice(edits[index - 1]?.end ?? 0, start) + text);
  return {
    text: pieces.join('') + source.slice(edits.at(-1)?.end ?? 0),
    count: edits.length / 2,
    left: left.sort((one, other) => one.line - other.line),
  };
}
