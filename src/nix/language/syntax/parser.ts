import type { AttrName, Attrs, BinaryOperator, Expr, Formal } from './ast.ts';
import { atom } from './atom.ts';
import { AT, COLON, MAX_NESTING, NEGATE_LEVEL, NOT_LEVEL, OPEN_BRACE } from './codes.ts';
import { defineAttribute, emptyAttrs } from './define-attribute.ts';
import { Lexer, type Token } from './lexer.ts';
import { OPERATORS } from './precedence.ts';
import { type Interpolator, readIndentedString, readPath, readString } from './string-literals.ts';

export { NixSyntaxError } from './syntax-error.ts';

export { MAX_NESTING };

// biome-ignore format: a table
const OPERAND_STARTS = new Set<Token>([
  'name', 'int', 'float', '"', "''", 'path', 'searchPath', 'uri', '(', '[', '{', 'rec', 'let',
]);

/** Throws NixSyntaxError, which names `file`. Unlike Nix, it does not check that variables are bound. */
export function parse(source: string, file: string): Expr {
  return new Parser(new Lexer(source, file)).file();
}

/** Tells `{ a, b }: …` from a set, with the lexer on the brace. */
function opensFormals(lexer: Lexer): boolean {
  lexer.advance();
  if (lexer.accept('}')) return lexer.at(':') || lexer.at('@');
  if (lexer.accept('name')) return lexer.at(',') || lexer.at('?') || lexer.at('}');
  return lexer.at('...');
}

class Parser implements Interpolator {
  private readonly lexer: Lexer;
  private depth = 0;

  constructor(lexer: Lexer) {
    this.lexer = lexer;
  }

  file(): Expr {
    const root = this.expression();
    if (!this.lexer.at('end')) this.lexer.unexpected('end of file');
    return root;
  }

  expression(): Expr {
    this.descend(1);
    const result = this.construct() ?? this.pipeline();
    this.depth--;
    return result;
  }

  interpolation(offset: number): Expr {
    this.lexer.resumeAt(offset + 2);
    const result = this.expression();
    if (!this.lexer.at('}')) this.lexer.unexpected("'}'");
    return result;
  }

  private descend(levels: number): void {
    this.depth += levels;
    if (this.depth > MAX_NESTING) this.lexer.fail(`nested more than ${MAX_NESTING} levels deep`);
  }

  private expressionBefore(closer: Token): Expr {
    const result = this.expression();
    this.lexer.expect(closer);
    return result;
  }

  /** The forms whose body reaches as far to the right as it can. */
  private construct(): Expr | undefined {
    const { lexer } = this;
    const { start } = lexer;
    switch (lexer.token) {
      case 'name': {
        const next = lexer.peekCode();
        return next === COLON || next === AT ? this.lambda() : undefined;
      }
      case '{':
        return lexer.lookAhead(opensFormals) ? this.lambda() : undefined;
      case 'let':
        return lexer.peekCode() === OPEN_BRACE ? undefined : this.letIn();
      case 'with': {
        lexer.advance();
        const scope = this.expressionBefore(';');
        const body = this.expression();
        return { kind: 'with', start, end: lexer.previousEnd, scope, body };
      }
      case 'assert': {
        lexer.advance();
        const condition = this.expressionBefore(';');
        const body = this.expression();
        return { kind: 'assert', start, end: lexer.previousEnd, condition, body };
      }
      case 'if': {
        lexer.advance();
        const condition = this.expressionBefore('then');
        const consequent = this.expressionBefore('else');
        const alternative = this.expression();
        return { kind: 'if', start, end: lexer.previousEnd, condition, consequent, alternative };
      }
      default:
        return undefined;
    }
  }

  private lambda(): Expr {
    const { lexer } = this;
    const { start } = lexer;
    const seen = new Set<string>();
    let name = lexer.at('name') ? this.parameter(seen) : undefined;
    let formals: Formal[] | undefined;
    let ellipsis = false;
    if (name === undefined || lexer.accept('@')) {
      lexer.expect('{');
      formals = [];
      do {
        ellipsis = lexer.accept('...');
        if (ellipsis || lexer.at('}')) break;
        formals.push({ name: this.parameter(seen), fallback: lexer.accept('?') ? this.expression() : undefined });
      } while (lexer.accept(','));
      if (!lexer.accept('}')) lexer.unexpected(ellipsis ? "'}'" : "',' or '}'");
      if (name === undefined && lexer.accept('@')) name = this.parameter(seen);
    }
    lexer.expect(':');
    const body = this.expression();
    return { kind: 'lambda', start, end: lexer.previousEnd, name, formals, ellipsis, body };
  }

  private parameter(seen: Set<string>): string {
    const { lexer } = this;
    if (!lexer.at('name')) lexer.unexpected('an argument name');
    const name = lexer.text();
    if (seen.has(name)) lexer.fail(`duplicate function argument '${name}'`);
    seen.add(name);
    lexer.advance();
    return name;
  }

  private letIn(): Expr {
    const { lexer } = this;
    const { start } = lexer;
    const { bindings, dynamic } = this.bindings(start, true, 'in');
    if (dynamic[0]) lexer.fail('dynamic attributes are not allowed in let', dynamic[0].start);
    const body = this.expression();
    return { kind: 'let', start, end: lexer.previousEnd, bindings, body };
  }

  private pipeline(): Expr {
    const { lexer } = this;
    const { start } = lexer;
    let result = this.operation(0);
    if (lexer.at('<|')) return this.pipeBackwards(start, result);
    while (lexer.accept('|>')) {
      const callee = this.operation(0);
      result = { kind: 'call', start, end: lexer.previousEnd, callee, argument: result };
    }
    return result;
  }

  private pipeBackwards(start: number, callee: Expr): Expr {
    const { lexer } = this;
    if (!lexer.accept('<|')) return callee;
    this.descend(1);
    const argument = this.pipeBackwards(lexer.start, this.operation(0));
    this.depth--;
    return { kind: 'call', start, end: lexer.previousEnd, callee, argument };
  }

  /** Precedence climbing: takes only operators that bind tighter than `floor`. */
  private operation(floor: number): Expr {
    const { lexer } = this;
    const { start } = lexer;
    let left = this.prefixed();
    for (;;) {
      const { token } = lexer;
      const operator = OPERATORS.get(token);
      if (!operator || operator.level <= floor) return left;
      lexer.advance();
      if (token === '?') {
        const path = this.attrPath();
        left = { kind: 'has', start, end: lexer.previousEnd, target: left, path };
        continue;
      }
      const right = this.operand(operator.associates === 'right' ? operator.level - 1 : operator.level);
      left = { kind: 'binary', start, end: lexer.previousEnd, operator: token as BinaryOperator, left, right };
      if (operator.associates === 'never' && OPERATORS.get(lexer.token)?.level === operator.level) {
        lexer.fail(`'${lexer.token}' cannot follow '${token}' without parentheses`);
      }
    }
  }

  private operand(floor: number): Expr {
    this.descend(1);
    const result = this.operation(floor);
    this.depth--;
    return result;
  }

  private prefixed(): Expr {
    const { lexer } = this;
    const { start, token } = lexer;
    if (token === '!' || token === '-') {
      lexer.advance();
      const operand = this.operand(token === '!' ? NOT_LEVEL : NEGATE_LEVEL);
      return { kind: 'unary', start, end: lexer.previousEnd, operator: token, operand };
    }
    let result = this.selection();
    while (OPERAND_STARTS.has(lexer.token)) {
      const argument = this.selection();
      result = { kind: 'call', start, end: lexer.previousEnd, callee: result, argument };
    }
    return result;
  }

  private selection(): Expr {
    const { lexer } = this;
    const { start } = lexer;
    const target = this.primary();
    if (lexer.accept('.')) {
      const path = this.attrPath();
      this.descend(1);
      const fallback = lexer.accept('or') ? this.selection() : undefined;
      this.depth--;
      return { kind: 'select', start, end: lexer.previousEnd, target, path, fallback };
    }
    if (!lexer.at('or')) return target;
    // Nix still reads `f or` as a call with a variable named `or`.
    const argument: Expr = { kind: 'var', start: lexer.start, end: lexer.end, name: 'or' };
    lexer.advance();
    return { kind: 'call', start, end: argument.end, callee: target, argument };
  }

  private primary(): Expr {
    const { lexer } = this;
    const { start, token } = lexer;
    switch (token) {
      case '"':
        return readString(lexer, this);
      case "''":
        return readIndentedString(lexer, this);
      case 'path':
        return readPath(lexer, this);
      case '(':
        lexer.advance();
        return this.expressionBefore(')');
      case '[':
        return this.list();
      case '{':
        return this.bindings(start, false, '}');
      case 'rec':
      case 'let': {
        lexer.advance();
        if (!lexer.at('{')) lexer.unexpected("'{'");
        const target = this.bindings(start, true, '}');
        if (token === 'rec') return target;
        return { kind: 'select', start, end: target.end, target, path: ['body'], fallback: undefined };
      }
      default: {
        const result = atom(lexer);
        lexer.advance();
        return result;
      }
    }
  }

  private list(): Expr {
    const { lexer } = this;
    const { start } = lexer;
    const items: Expr[] = [];
    this.descend(1);
    lexer.advance();
    while (OPERAND_STARTS.has(lexer.token)) items.push(this.selection());
    lexer.expect(']');
    this.depth--;
    return { kind: 'list', start, end: lexer.previousEnd, items };
  }

  /** With the lexer on the token that opens them. */
  private bindings(start: number, recursive: boolean, closer: '}' | 'in'): Attrs {
    const { lexer } = this;
    const attrs = emptyAttrs(start, start, recursive);
    lexer.advance();
    while (!lexer.accept(closer)) {
      if (lexer.at('end')) lexer.unexpected(`'${closer}'`);
      this.statement(attrs);
    }
    attrs.end = lexer.previousEnd;
    return attrs;
  }

  private statement(attrs: Attrs): void {
    if (this.lexer.accept('inherit')) this.inherit(attrs);
    else this.assignment(attrs);
  }

  private assignment(attrs: Attrs): void {
    const { lexer } = this;
    const { start } = lexer;
    const path = this.attrPath();
    // Each dot stands for one more set around the value.
    this.descend(path.length - 1);
    lexer.expect('=');
    const value = this.expressionBefore(';');
    this.depth -= path.length - 1;
    defineAttribute(lexer, attrs, path, { start, end: lexer.previousEnd, value, inherited: false });
  }

  private inherit(attrs: Attrs): void {
    const lexer: Lexer = this.lexer;
    const target = lexer.accept('(') ? this.expressionBefore(')') : undefined;
    while (!lexer.accept(';')) {
      const { start } = lexer;
      const name = this.attrName("an attribute name or ';'");
      if (typeof name !== 'string') lexer.fail('dynamic attributes are not allowed in inherit', start);
      const end = lexer.previousEnd;
      const value: Expr = target
        ? { kind: 'select', start, end, target, path: [name], fallback: undefined }
        : { kind: 'var', start, end, name };
      defineAttribute(lexer, attrs, [name], { start, end, value, inherited: !target });
    }
  }

  private attrPath(): AttrName[] {
    const path = [this.attrName()];
    while (this.lexer.accept('.')) path.push(this.attrName());
    return path;
  }

  private attrName(expected: string = 'an attribute name'): AttrName {
    const { lexer } = this;
    if (lexer.at('name') || lexer.at('or')) {
      const name = lexer.text();
      lexer.advance();
      return name;
    }
    if (!lexer.at('"') && !lexer.at('${')) lexer.unexpected(expected);
    const name = lexer.accept('${') ? this.expressionBefore('}') : readString(lexer, this);
    return name.kind === 'string' ? name.value : name;
  }
}
