import type { Bindings, Expr } from '../../../nix/language/syntax/ast.ts';
import { NixSyntaxError, parse } from '../../../nix/language/syntax/parser.ts';
import { digestOf } from '../../../support/digest.ts';

/** What only the text of a team's entry shows. */
export interface TeamSource {
  fields: string[];
  /** The members that are plainly named. */
  handles: string[];
  /** Stands for every field but `members`, however it is laid out. */
  settings: string;
  /** Its scope or a comment says that additions need a member's approval. */
  saysClosed: boolean;
}

const CLOSED =
  /\bclosed (team|group|membership)|\b(team|group|membership)( is|:) closed\b|(#|\(|")\s*closed\s*([.:;,)"]|$)|\bclosed = true|\bverify additions|\badditions\b[^.;]{0,60}\bapprov/im;

function bindingsOf(node: Expr): Bindings {
  if (node.kind === 'attrs') return node.bindings;
  return 'body' in node ? bindingsOf(node.body) : new Map();
}

function handlesIn(node: Expr | undefined): string[] {
  if (node?.kind === 'with') return handlesIn(node.body);
  if (node?.kind === 'list') return node.items.flatMap(handlesIn);
  const name = node?.kind === 'select' ? node.path.at(-1) : node?.kind === 'var' ? node.name : undefined;
  return typeof name === 'string' ? [name] : [];
}

function withoutPlaces(node: unknown): string {
  return JSON.stringify(node, (key, value: unknown) => {
    if (value instanceof Map) return [...value];
    return key === 'start' || key === 'end' ? undefined : value;
  });
}

function commentsBefore(text: string, start: number): string {
  const lines = text.slice(Math.max(0, start - 1000), start).split('\n');
  const above = lines.slice(0, -1);
  return above.slice(above.findLastIndex((line) => !/^\s*#/.test(line)) + 1).join('\n');
}

/** By team. A team that is computed rather than written out is missing. */
export function teamSources(text: string, file: string): Map<string, TeamSource> {
  const sources = new Map<string, TeamSource>();
  try {
    for (const [name, { value, start, end }] of bindingsOf(parse(text, file))) {
      if (value.kind !== 'attrs') continue;
      const fields = [...value.bindings.keys()].sort();
      const settings = fields.filter((key) => key !== 'members').map((key) => [key, value.bindings.get(key)?.value]);
      const saysClosed = CLOSED.test(`${commentsBefore(text, start)}\n${text.slice(start, end)}`);
      sources.set(name, {
        fields,
        handles: handlesIn(value.bindings.get('members')?.value),
        settings: digestOf(withoutPlaces(settings)),
        saysClosed,
      });
    }
  } catch (error) {
    // Evaluating the list reports it.
    if (!(error instanceof NixSyntaxError)) throw error;
  }
  return sources;
}
