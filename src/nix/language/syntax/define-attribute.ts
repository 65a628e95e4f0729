import type { AttrName, Attrs, Binding } from './ast.ts';
import type { Lexer } from './lexer.ts';
import { positionOf } from './syntax-error.ts';

export function emptyAttrs(start: number, end: number, recursive: boolean): Attrs {
  return { kind: 'attrs', start, end, recursive, bindings: new Map(), dynamic: [] };
}

/** Adds `path = …;` to a set, creating the sets on the way and merging with set literals already there. */
export function defineAttribute(
  lexer: Pick<Lexer, 'source' | 'fail'>,
  root: Attrs,
  path: AttrName[],
  binding: Binding,
): void {
  const { start, end } = binding;
  let attrs = root;
  for (let index = 0; index < path.length; index++) {
    const name = path[index] as AttrName;
    const existing = typeof name === 'string' ? editable(attrs).get(name) : undefined;
    const isLast = index === path.length - 1;
    if (existing) {
      if (isLast || existing.value.kind !== 'attrs') {
        merge(lexer, existing, binding, path.slice(0, index + 1).join('.'));
        return;
      }
      attrs = existing.value;
    } else if (isLast) {
      add(attrs, name, binding);
    } else {
      const inner = emptyAttrs(start, end, false);
      add(attrs, name, { start, end, value: inner, inherited: false });
      attrs = inner;
    }
  }
}

/** An outlined set is built in full once something is merged into it. */
function editable(attrs: Attrs): Map<string, Binding> {
  if (!(attrs.bindings instanceof Map)) attrs.bindings = new Map(attrs.bindings);
  return attrs.bindings as Map<string, Binding>;
}

function add(attrs: Attrs, name: AttrName, binding: Binding): void {
  if (typeof name === 'string') editable(attrs).set(name, binding);
  else attrs.dynamic.push({ start: binding.start, end: binding.end, name, value: binding.value });
}

/** As in Nix, the first set decides whether the result is recursive. */
function merge(lexer: Pick<Lexer, 'source' | 'fail'>, first: Binding, second: Binding, name: string): void {
  const target = first.value;
  const addition = second.value;
  if (target.kind !== 'attrs' || addition.kind !== 'attrs') {
    const { line, column } = positionOf(lexer.source, first.start);
    lexer.fail(`attribute '${name}' is already defined at ${line}:${column}`, second.start);
  }
  for (const [key, binding] of addition.bindings) {
    const existing = editable(target).get(key);
    if (existing) merge(lexer, existing, binding, `${name}.${key}`);
    else editable(target).set(key, binding);
  }
  for (const binding of addition.dynamic) target.dynamic.push(binding);
}
