/** Offsets into the source, in UTF-16 units. */
export interface Span {
  start: number;
  end: number;
}

export type Part = string | Expr;

export interface Binding {
  value: Expr;
  /** `inherit x;` looks outside a recursive set, where every other binding looks inside. */
  inherited: boolean;
}

export interface SetExpr extends Span {
  kind: 'set';
  recursive: boolean;
  /** Dotted paths are already merged into nested sets. */
  bindings: Map<string, Binding>;
  dynamic: { name: Expr; value: Expr }[];
}

export interface LambdaExpr extends Span {
  kind: 'lambda';
  name: string | undefined;
  /** Each formal argument with its default. */
  formals: Map<string, Expr | undefined> | undefined;
  body: Expr;
}

export type Expr =
  | SetExpr
  | LambdaExpr
  | (Span &
      (
        | { kind: 'integer' | 'float'; value: number }
        | { kind: 'string' | 'path'; parts: Part[] }
        | { kind: 'variable' | 'search'; name: string }
        | { kind: 'list'; items: Expr[] }
        | { kind: 'let'; set: SetExpr; body: Expr }
        | { kind: 'with' | 'assert'; subject: Expr; body: Expr }
        | { kind: 'if'; condition: Expr; yes: Expr; no: Expr }
        | { kind: 'select'; subject: Expr; path: Part[]; fallback: Expr | undefined }
        | { kind: 'has'; subject: Expr; path: Part[] }
        | { kind: 'apply'; callee: Expr; argument: Expr }
        | { kind: 'not' | 'negate'; operand: Expr }
        | { kind: 'binary'; operator: string; left: Expr; right: Expr }
      ));

export class NixSyntaxError extends Error {
  constructor(file: string, source: string, offset: number, cause: string) {
    const lines = source.slice(0, offset).split('\n');
    super(`${file}:${lines.length}:${(lines.at(-1) ?? '').length + 1}: ${cause}`);
  }
}
