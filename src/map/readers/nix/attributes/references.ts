import { posix } from 'node:path';
import { syntaxOf } from '../../../../nix/language/evaluator.ts';
import type { Binding, Expr, Span } from '../../../../nix/language/syntax/ast.ts';
import { childrenOf } from '../../../../nix/language/syntax/syntax.ts';
import { Unknown } from '../../../../nix/language/values.ts';
import { spend } from '../../../../nix/language/work.ts';
import { memo } from '../../../../support/memo.ts';

// What a file's syntax suggests about the names under which things are reached. Evaluation has the last word.

/** A path that is written in a file. */
export interface Reference {
  /** The Nix file that it stands for. */
  file: string;
  /** The names of the bindings around it, outermost first. */
  names: string[];
}

export type Named = readonly [name: string, binding: Binding];

/** Visits the nodes that `enters` admits, each with the bindings around it. */
function descend(node: Expr, around: Named[], enters: (node: Expr, around: Named[]) => boolean): void {
  spend(1);
  if (!enters(node, around)) return;
  if (node.kind === 'attrs' || node.kind === 'let') {
    for (const named of node.bindings) descend(named[1].value, [...around, named], enters);
    for (const part of node.kind === 'let' ? [node.body] : node.dynamic.map(({ value }) => value))
      descend(part, around, enters);
  } else for (const child of childrenOf(node)) descend(child, around, enters);
}

/** By the folder of the file that each stands for. */
export function referencesIn(source: string, file: string): Map<string, Reference[]> {
  const byFolder = new Map<string, Reference[]>();
  const root = syntaxOf(source, file);
  if (root instanceof Unknown) return byFolder;
  descend(root, [], (node, around) => {
    if (node.kind !== 'path') return true;
    const path = posix.join(posix.dirname(file), node.parts[0] as string).replace(/\/$/, '');
    if (/\.(patch|diff|json|sh|py|lock)$/.test(path)) return false;
    const target = path.endsWith('.nix') ? path : `${path}/default.nix`;
    memo(byFolder, posix.dirname(target), () => []).push({ file: target, names: around.map(([name]) => name) });
    return false;
  });
  return byFolder;
}

/** An entry's own set literals and those of its `meta`, without the entries inside it. A builder has none. */
export function setsOf([name, { value }]: Named): Expr[] {
  if (name === 'meta' || value.kind === 'lambda') return [];
  const sets: Expr[] = [];
  descend(value, [], (node, around) => {
    if (around.some(([inner]) => inner !== 'meta')) return false;
    if (node.kind === 'attrs') sets.push(node);
    return true;
  });
  return sets;
}

/** The chains of bindings that hold a part of any span. An empty span is a gap, which must be inside. */
export function bindingsAround(root: Expr, spans: readonly Span[]): Named[][] {
  const chains = new Map<Binding, Named[]>();
  descend(root, [], (_, around) => {
    const innermost = around.at(-1)?.[1];
    if (!innermost || chains.has(innermost)) return true;
    // `a.b = 1; a.c = 2;` is one binding `a`, which spans only the first statement.
    const isHit = spans.some(({ start, end }) => start < innermost.end && end > innermost.start);
    if (isHit) chains.set(innermost, around);
    return isHit || innermost.value.kind === 'attrs';
  });
  return [...chains.values()];
}
