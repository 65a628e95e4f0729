import type * as ast from '../syntax/ast.ts';
import { BANG } from '../syntax/codes.ts';
import { defineAttribute, emptyAttrs } from '../syntax/define-attribute.ts';
import { OPERATORS } from '../syntax/precedence.ts';
import { type Cursor, type Interpolator, readIndentedString, readPath, readString } from '../syntax/string-literals.ts';
import { NixSyntaxError } from '../syntax/syntax-error.ts';
import { PRICE, spend } from '../work.ts';
import * as kind from './format.ts';
import { NODE } from './format.ts';
import { LazyBindings, type Statements } from './lazy-bindings.ts';
import type { Outline } from './outline.ts';
import { operatorCode } from './skimmer-host.ts';

type Rule = (builder: Builder, node: number, start: number, end: number) => ast.Expr;

const OPERATOR_NAMES = new Map([...OPERATORS.keys()].map((name) => [operatorCode(name), name as ast.BinaryOperator]));

/** Builds the parser's syntax tree from an outline, as far as the next sets. */
export class Builder implements Statements {
  readonly outline: Outline;
  readonly source: string;
  private readonly file: string;
  /** By statement. All the names of `inherit (e) a b` have one `e`. */
  private sources: Map<number, ast.Expr> | undefined;

  constructor(outline: Outline, file: string) {
    this.outline = outline;
    this.source = outline.source;
    this.file = file;
  }

  expression(node: number): ast.Expr {
    const { outline } = this;
    spend(PRICE.value);
    return (RULES[outline.kind(node)] as Rule)(this, node, outline.start(node), outline.end(node));
  }

  /** Of a node's children, counted from the last, which is zero. */
  child(node: number, fromLast: number): ast.Expr {
    let child = node - NODE;
    for (let passed = 0; passed < fromLast; passed++) child = this.outline.before(child);
    return this.expression(child);
  }

  fail(reason: string, offset = 0): never {
    throw new NixSyntaxError(reason, this.source, this.file, offset);
  }

  bindingOf(last: number, name: string): ast.Binding {
    const { outline } = this;
    const isAlone = outline.earlierDefining(last, name) < 0;
    if (isAlone && !outline.hasSteps(last)) return this.binding(last, name);
    const statements: number[] = [];
    for (let statement = last; statement >= 0; statement = outline.earlierDefining(statement, name))
      statements.push(statement);
    return this.merged(statements.reverse()).bindings.get(name) as ast.Binding;
  }

  set(node: number, start: number, end: number): ast.Attrs {
    const { outline } = this;
    const flags = outline.detail(node);
    const dynamic = flags & kind.HAS_COMPUTED_NAMES ? this.computedIn(node) : [];
    const recursive = (flags & kind.IS_RECURSIVE) !== 0;
    return { kind: 'attrs', start, end, recursive, bindings: new LazyBindings(this, node), dynamic };
  }

  lambda(node: number, start: number, end: number): ast.Lambda {
    const { outline } = this;
    const flags = outline.detail(node);
    const formals: ast.Formal[] | undefined = flags & kind.HAS_PATTERN ? [] : undefined;
    let name: string | undefined;
    for (let at = outline.before(node - NODE), stop = outline.before(node); at > stop; at = outline.before(at)) {
      const key = outline.first(at);
      spend(PRICE.entry);
      if (outline.kind(at) === kind.PARAMETER) name = outline.text(key);
      else formals?.push({ name: outline.text(key), fallback: key < at - NODE ? this.child(at, 0) : undefined });
    }
    formals?.reverse();
    const ellipsis = (flags & kind.HAS_ELLIPSIS) !== 0;
    return { kind: 'lambda', start, end, name, formals, ellipsis, body: this.child(node, 0) };
  }

  /** The attribute names from one child back to, but not including, another. */
  names(last: number, stop: number): ast.AttrName[] {
    const { outline } = this;
    if (outline.before(last) === stop) return [this.name(last)];
    const names: ast.AttrName[] = [];
    for (let at = last; at > stop; at = outline.before(at)) names.push(this.name(at));
    return names.reverse();
  }

  firstChild(node: number): number {
    const { outline } = this;
    const stop = outline.before(node);
    let child = node - NODE;
    while (outline.before(child) > stop) child = outline.before(child);
    return child;
  }

  private name(node: number): ast.AttrName {
    const form = this.outline.kind(node);
    spend(PRICE.entry);
    return form === kind.KEY || form === kind.STEP ? this.outline.text(node) : this.expression(node);
  }

  private computedIn(set: number): ast.DynamicBinding[] {
    const { outline } = this;
    return this.merged(outline.children(set).filter((child) => outline.kind(child) === kind.COMPUTED)).dynamic;
  }

  private merged(statements: readonly number[]): ast.Attrs {
    const { outline } = this;
    const attrs = emptyAttrs(0, 0, false);
    for (const statement of statements) {
      const isAssignment = outline.kind(statement) <= kind.ASSIGNMENT;
      const lastName = isAssignment ? outline.before(statement - NODE) : statement - NODE;
      const path = this.names(lastName, outline.before(statement));
      defineAttribute(this, attrs, path, this.binding(statement, path[0] as string));
    }
    return attrs;
  }

  /** `name` matters only where it is inherited. */
  private binding(statement: number, name: string): ast.Binding {
    const { outline } = this;
    const form = outline.kind(statement);
    const start = outline.start(statement);
    const end = outline.end(statement);
    spend(PRICE.value);
    let value: ast.Expr;
    if (form === kind.INHERITED) value = { kind: 'var', start, end, name, hops: undefined };
    else if (form !== kind.INHERITED_FROM) value = this.child(statement, 0);
    else value = { kind: 'select', start, end, target: this.sourceOf(statement), path: [name], fallback: undefined };
    return { start, end, value, inherited: form === kind.INHERITED };
  }

  private sourceOf(statement: number): ast.Expr {
    this.sources ??= new Map();
    const passed: number[] = [];
    let node = statement;
    for (; !this.sources.has(node) && this.outline.kind(node) !== kind.SOURCE; node = this.outline.before(node))
      passed.push(node);
    spend(passed.length * PRICE.entry);
    const source = this.sources.get(node) ?? this.child(node, 0);
    for (const each of passed) this.sources.set(each, source);
    return source;
  }
}

/** Stands in for the lexer and the parser while a literal is read. */
class Literal implements Cursor, Interpolator {
  readonly source: string;
  readonly start: number;
  end: number;
  private readonly builder: Builder;
  private readonly interpolations: number[];

  constructor(builder: Builder, node: number, opening: number) {
    this.source = builder.source;
    this.start = builder.outline.start(node);
    this.end = this.start + opening;
    this.builder = builder;
    this.interpolations = builder.outline.children(node).reverse();
    spend((builder.outline.end(node) - this.start) >> 5);
  }

  interpolation(): ast.Expr {
    const node = this.interpolations.pop() as number;
    this.end = this.builder.outline.end(node);
    return this.builder.child(node, 0);
  }

  resumeAt(): void {}

  fail(reason: string, offset?: number): never {
    return this.builder.fail(reason, offset);
  }
}

function literalRule(read: (cursor: Cursor, parser: Interpolator) => ast.Expr, opening: number): Rule {
  return (builder, node) => {
    const literal = new Literal(builder, node, opening);
    return read(literal, literal);
  };
}

/** By kind. A table, since V8 compiles one large `switch` all over again each time that a case surprises it. */
const RULES: Record<number, Rule> = {
  [kind.INT]: ({ outline }, node, start, end) => ({ kind: 'int', start, end, value: Number(outline.text(node)) }),
  [kind.FLOAT]: ({ outline }, node, start, end) => ({ kind: 'float', start, end, value: Number(outline.text(node)) }),
  [kind.BARE_STRING]: ({ source }, _, start, end) => {
    spend((end - start) >> 5);
    return { kind: 'string', start, end, value: source.slice(start + 1, end - 1) };
  },
  [kind.QUOTED_STRING]: literalRule(readString, 1),
  [kind.INDENTED_STRING]: literalRule(readIndentedString, 2),
  [kind.PATH_LITERAL]: literalRule(readPath, 0),
  [kind.VARIABLE]: ({ outline }, node, start, end) => ({
    kind: 'var',
    start,
    end,
    name: outline.text(node),
    hops: undefined,
  }),
  [kind.LIST]: (builder, node, start, end) => {
    const items: ast.Expr[] = [];
    for (const item of builder.outline.children(node)) items.push(builder.expression(item));
    return { kind: 'list', start, end, items };
  },
  [kind.SET]: (builder, node, start, end) => builder.set(node, start, end),
  [kind.LET]: (builder, node, start, end) => {
    const bindings = new LazyBindings(builder, builder.outline.before(node - NODE));
    return { kind: 'let', start, end, bindings, body: builder.child(node, 0) };
  },
  [kind.WITH]: (builder, node, start, end) => ({
    kind: 'with',
    start,
    end,
    scope: builder.child(node, 1),
    body: builder.child(node, 0),
  }),
  [kind.ASSERT]: (builder, node, start, end) => ({
    kind: 'assert',
    start,
    end,
    condition: builder.child(node, 1),
    body: builder.child(node, 0),
  }),
  [kind.IF]: (builder, node, start, end) => {
    const condition = builder.child(node, 2);
    return {
      kind: 'if',
      start,
      end,
      condition,
      consequent: builder.child(node, 1),
      alternative: builder.child(node, 0),
    };
  },
  [kind.LAMBDA]: (builder, node, start, end) => builder.lambda(node, start, end),
  [kind.CALL]: (builder, node, start, end) => ({
    kind: 'call',
    start,
    end,
    callee: builder.child(node, 1),
    argument: builder.child(node, 0),
  }),
  [kind.SELECT]: (builder, node, start, end) => {
    const { outline } = builder;
    const target = builder.firstChild(node);
    const fallback = outline.detail(node) === 1 ? builder.child(node, 0) : undefined;
    const path = builder.names(fallback ? outline.before(node - NODE) : node - NODE, target);
    return { kind: 'select', start, end, target: builder.expression(target), path, fallback };
  },
  [kind.HAS]: (builder, node, start, end) => {
    const target = builder.firstChild(node);
    return { kind: 'has', start, end, target: builder.expression(target), path: builder.names(node - NODE, target) };
  },
  [kind.UNARY]: (builder, node, start, end) => {
    const operator = builder.outline.detail(node) === BANG ? '!' : '-';
    return { kind: 'unary', start, end, operator, operand: builder.child(node, 0) };
  },
  [kind.BINARY]: (builder, node, start, end) => {
    const operator = OPERATOR_NAMES.get(builder.outline.detail(node)) as ast.BinaryOperator;
    return {
      kind: 'binary',
      start,
      end,
      operator,
      left: builder.child(node, 1),
      right: builder.child(node, 0),
      hops: undefined,
    };
  },
};
