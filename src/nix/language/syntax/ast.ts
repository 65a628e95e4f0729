/** Offsets into the source string, in UTF-16 units; `end` is exclusive. Parentheses have no node. */
export interface Span {
  start: number;
  end: number;
}

export type Expr =
  | Int
  | Float
  | Str
  | Template
  | Path
  | SearchPath
  | Var
  | List
  | Attrs
  | Let
  | With
  | Assert
  | If
  | Lambda
  | Call
  | Select
  | Has
  | Unary
  | Binary;

/** Exact up to 2^53 only: check `Number.isSafeInteger` before relying on the value. */
export interface Int extends Span {
  kind: 'int';
  value: number;
}

export interface Float extends Span {
  kind: 'float';
  value: number;
}

/** A string or URI without interpolation, with escapes resolved and indentation stripped. */
export interface Str extends Span {
  kind: 'string';
  value: string;
}

/** A string with at least one interpolation. */
export interface Template extends Span {
  kind: 'template';
  parts: (string | Expr)[];
}

/** `parts[0]` is the text as written (`./a`, `/a`, `~/a`); more parts follow only if interpolated. */
export interface Path extends Span {
  kind: 'path';
  parts: (string | Expr)[];
}

/** `<nixpkgs/lib>`, without the brackets. */
export interface SearchPath extends Span {
  kind: 'searchPath';
  value: string;
}

/** What refers to a name in scope, as a variable does, and `a - b` to `__sub`. */
export interface Resolved {
  /** Noted by evaluation: how many scopes further out the name is bound. It is negative if none binds it. */
  hops?: number | undefined;
}

/** Includes `true`, `false`, `null` and `__curPos`. */
export interface Var extends Span, Resolved {
  kind: 'var';
  name: string;
}

export interface List extends Span {
  kind: 'list';
  items: Expr[];
}

/** A string when the name is known without evaluation (`a`, `"a"`, `${"a"}`). */
export type AttrName = string | Expr;

/** The span is that of the statement that first defined the name. */
export interface Binding extends Span {
  /** For `inherit a` the variable `a`; for `inherit (e) a` the selection `e.a`. */
  value: Expr;
  /** True only for plain `inherit a`, which looks outside the `rec` or `let` that holds it. */
  inherited: boolean;
}

export type Bindings = ReadonlyMap<string, Binding>;

export interface DynamicBinding extends Span {
  name: Expr;
  value: Expr;
}

/** `a.b = 1; a.c = 2;` arrives as `a = { b = 1; c = 2; };`, and `let { }` as `rec { }.body`. */
export interface Attrs extends Span {
  kind: 'attrs';
  recursive: boolean;
  bindings: Bindings;
  dynamic: DynamicBinding[];
}

export interface Let extends Span {
  kind: 'let';
  bindings: Bindings;
  body: Expr;
}

export interface With extends Span {
  kind: 'with';
  scope: Expr;
  body: Expr;
}

export interface Assert extends Span {
  kind: 'assert';
  condition: Expr;
  body: Expr;
}

export interface If extends Span {
  kind: 'if';
  condition: Expr;
  consequent: Expr;
  alternative: Expr;
}

export interface Formal {
  name: string;
  fallback: Expr | undefined;
}

/** `name: body`, `{ formals }: body` or both, joined by `@`. */
export interface Lambda extends Span {
  kind: 'lambda';
  name: string | undefined;
  formals: Formal[] | undefined;
  ellipsis: boolean;
  body: Expr;
}

/** One argument at a time; `x |> f` and `f <| x` arrive as calls too. */
export interface Call extends Span {
  kind: 'call';
  callee: Expr;
  argument: Expr;
}

/** `target.path or fallback` */
export interface Select extends Span {
  kind: 'select';
  target: Expr;
  path: AttrName[];
  fallback: Expr | undefined;
}

/** `target ? path` */
export interface Has extends Span {
  kind: 'has';
  target: Expr;
  path: AttrName[];
}

export interface Unary extends Span, Resolved {
  kind: 'unary';
  operator: '!' | '-';
  operand: Expr;
}

export type BinaryOperator =
  '->' | '||' | '&&' | '==' | '!=' | '<' | '<=' | '>' | '>=' | '//' | '+' | '-' | '*' | '/' | '++';

export interface Binary extends Span, Resolved {
  kind: 'binary';
  operator: BinaryOperator;
  left: Expr;
  right: Expr;
}
