import type { Expr } from '../syntax/ast.ts';
import { parse } from '../syntax/parser.ts';
import { NixSyntaxError } from '../syntax/syntax-error.ts';
import { spend } from '../work.ts';
import { Builder } from './builder.ts';
import { NODE, SET } from './format.ts';
import { LazyBindings } from './lazy-bindings.ts';
import { Outline } from './outline.ts';
import { type Skimmed, skim } from './skim.ts';

/** In numbers. Small outlines share an array, since making one costs more than skimming a package does. */
const SHARED = 16_384;

/** A merge is built again for each merge around it, where the parser builds it once. */
const DEEPEST_MERGE = 3;

let shared = new Int32Array(0);
let used = 0;

/** Gives the same tree and the same errors as `parse`, but builds a binding only when it is asked for. */
export function parseLazily(source: string, file: string): Expr {
  spend(source.length >> 5);
  const skimmed = skim(source);
  const kept = skimmed && keep(skimmed);
  const outline = kept && new Outline(source, kept.numbers);
  return outline && definesEachOnce(outline, kept)
    ? new Builder(outline, file).expression(kept.to - NODE)
    : parse(source, file);
}

function keep({ numbers, from, to, mayClash }: Skimmed): Skimmed {
  const size = to - from;
  spend(size >> 3);
  if (size > SHARED / 4) return { numbers: numbers.slice(from, to), from: 0, to: size, mayClash };
  if (used + size > shared.length) [shared, used] = [new Int32Array(SHARED), 0];
  shared.set(numbers.subarray(from, to), used);
  used += size;
  return { numbers: shared, from: used - size, to: used, mayClash };
}

/** Whether all the statements that may clash are certainly sets that merge. */
function definesEachOnce(outline: Outline, { from, to, mayClash }: Skimmed): boolean {
  if (!mayClash) return true;
  const builder = new Builder(outline, '');
  let around: number[] = [];
  try {
    for (let node = to - NODE; node >= from; node = outline.last(node)) {
      if (!outline.clashes(node) || outline.kind(node) !== SET) continue;
      around = [...around.filter((set) => outline.first(set) <= node), node];
      if (around.length > DEEPEST_MERGE) return false;
      const bindings = new LazyBindings(builder, node);
      for (const child of outline.children(node))
        if (outline.clashes(child)) bindings.get(outline.text(outline.first(child)));
    }
    return true;
  } catch (error) {
    if (error instanceof NixSyntaxError) return false;
    throw error;
  }
}
