import { Lexer } from './lexer.ts';
import { readIndented, readPath, readQuoted } from './strings.ts';
import type { Binding, Expr, LambdaExpr, Part, SetExpr } from './syntax.ts';

/** From loosest to tightest; `!` and `negate` are the prefix operators. */
const LEVELS = ['|> <|', '->', '||', '&&', '== !=', '< > <= >=', '//', '!', '+ -', '* /', '++', '?', 'negate'];
const PRECEDENCE = new Map(LEVELS.flatMap((level, rank) => level.split(' ').map((symbol) => [symbol, rank] as const)));
const RIGHT_ASSOCIATIVE = new Set(['<|', '->', '//', '++']);
const OPERAND_STARTS = new Set("name integer float path uri search \" '' ( [ { rec".split(' '));

function emptySet(start: number, end: number, recursive: boolean): SetExpr {
  return { kind: 'set', start, end, recursive, bindings: new Map(), dynamic: [] };
}

class Parser {
  readonly #lexer: Lexer;
  readonly #inner: () => Expr = () => this.expression();

  constructor(lexer: Lexer) {
    this.#lexer = lexer;
  }

  expression(): Expr {
    const lexer = this.#lexer;
    const { start, token } = lexer;
    if (this.#atLambda()) return this.#lambda();
    if (token === 'with' || token === 'assert') {
      lexer.next();
      const subject = this.#before(';');
      const body = this.expression();
      return { kind: token, start, end: lexer.previousEnd, subject, body };
    }
    if (token === 'let' && lexer.following() !== '{') {
      lexer.next();
      const set = this.#bindings(start, true, 'in');
      if (set.dynamic.length > 0) lexer.fail('let cannot bind a computed name', start);
      const body = this.expression();
      return { kind: 'let', start, end: lexer.previousEnd, set, body };
    }
    if (!lexer.accept('if')) return this.#operation(0);
    const condition = this.#before('then');
    const yes = this.#before('else');
    const no = this.expression();
    return { kind: 'if', start, end: lexer.previousEnd, condition, yes, no };
  }

  #before(closer: string): Expr {
    const expr = this.expression();
    this.#lexer.expect(closer);
    return expr;
  }

  #name(): string {
    const name = this.#lexer.text();
    if (!this.#lexer.accept('name')) this.#lexer.unexpected('a name');
    return name;
  }

  #atLambda(): boolean {
    const lexer = this.#lexer;
    if (lexer.at('name')) return [':', '@'].includes(lexer.following());
    if (!lexer.at('{')) return false;
    const [first, second = ''] = lexer.peek(2);
    if (first === '}') return second === ':' || second === '@';
    return first === '...' || (first === 'name' && [',', '?', '}'].includes(second));
  }

  #lambda(): LambdaExpr {
    const lexer = this.#lexer;
    const { start } = lexer;
    let name = lexer.at('name') ? this.#name() : undefined;
    const formals = name === undefined || lexer.accept('@') ? this.#formals() : undefined;
    if (name === undefined && lexer.accept('@')) name = this.#name();
    lexer.expect(':');
    const body = this.expression();
    return { kind: 'lambda', start, end: lexer.previousEnd, name, formals, body };
  }

  #formals(): Map<string, Expr | undefined> {
    const lexer = this.#lexer;
    const formals = new Map<string, Expr | undefined>();
    lexer.expect('{');
    while (!lexer.at('}') && !lexer.accept('...')) {
      if (formals.has(lexer.text())) lexer.fail(`the argument '${lexer.text()}' is named twice`);
      formals.set(this.#name(), lexer.accept('?') ? this.expression() : undefined);
      if (!lexer.accept(',')) break;
    }
    lexer.expect('}');
    return formals;
  }

  #operation(loosest: number): Expr {
    const lexer = this.#lexer;
    const { start } = lexer;
    let left = this.#prefixed();
    for (;;) {
      const operator = lexer.token;
      const rank = PRECEDENCE.get(operator);
      if (rank === undefined || rank < loosest || operator === '!') return left;
      lexer.next();
      if (operator === '?') {
        const path = this.#attributePath();
        left = { kind: 'has', start, end: lexer.previousEnd, subject: left, path };
      } else {
        const right = this.#operation(RIGHT_ASSOCIATIVE.has(operator) ? rank : rank + 1);
        left = { kind: 'binary', start, end: lexer.previousEnd, operator, left, right };
      }
    }
  }

  #prefixed(): Expr {
    const lexer = this.#lexer;
    const { start, token } = lexer;
    if (token === '!' || token === '-') {
      lexer.next();
      const operand = this.#operation(LEVELS.indexOf(token === '!' ? '!' : 'negate'));
      return { kind: token === '!' ? 'not' : 'negate', start, end: lexer.previousEnd, operand };
    }
    let callee = this.#selection();
    while (OPERAND_STARTS.has(lexer.token)) {
      const argument = this.#selection();
      callee = { kind: 'apply', start, end: lexer.previousEnd, callee, argument };
    }
    return callee;
  }

  #selection(): Expr {
    const lexer = this.#lexer;
    const { start } = lexer;
    const subject = this.#operand();
    if (!lexer.accept('.')) return subject;
    const path = this.#attributePath();
    const fallback = lexer.text() === 'or' && lexer.accept('name') ? this.#selection() : undefined;
    return { kind: 'select', start, end: lexer.previousEnd, subject, path, fallback };
  }

  #operand(): Expr {
    const lexer = this.#lexer;
    const { start, end, token } = lexer;
    if (token === '"' || token === "''" || token === 'path') {
      const read = token === '"' ? readQuoted : token === 'path' ? readPath : readIndented;
      const parts = read(lexer, this.#inner);
      return { kind: token === 'path' ? 'path' : 'string', start, end: lexer.previousEnd, parts };
    }
    if (!OPERAND_STARTS.has(token) && token !== 'let') lexer.unexpected('an expression');
    const text = lexer.text();
    lexer.next();
    switch (token) {
      case 'name':
        return { kind: 'variable', start, end, name: text };
      case 'integer':
      case 'float':
        return { kind: token, start, end, value: Number(text) };
      case 'uri':
        return { kind: 'string', start, end, parts: [text] };
      case 'search':
        return { kind: 'search', start, end, name: text.slice(1, -1) };
      case '(':
        return this.#before(')');
      case '[': {
        const items: Expr[] = [];
        while (!lexer.accept(']')) items.push(this.#selection());
        return { kind: 'list', start, end: lexer.previousEnd, items };
      }
      case '{':
        return this.#bindings(start, false, '}');
      default: {
        lexer.expect('{');
        const set = this.#bindings(start, true, '}');
        if (token === 'rec') return set;
        // The old form `let { body = …; }`.
        return { kind: 'select', start, end: set.end, subject: set, path: ['body'], fallback: undefined };
      }
    }
  }

  #attribute(): Part {
    const lexer = this.#lexer;
    if (!lexer.at('"') && !lexer.at('${')) return this.#name();
    const expr = lexer.accept('${') ? this.#before('}') : this.#operand();
    if (expr.kind !== 'string' || !expr.parts.every((part) => typeof part === 'string')) return expr;
    return expr.parts.join('');
  }

  #attributePath(): Part[] {
    const path = [this.#attribute()];
    while (this.#lexer.accept('.')) path.push(this.#attribute());
    return path;
  }

  #bindings(start: number, recursive: boolean, closer: string): SetExpr {
    const lexer = this.#lexer;
    const set = emptySet(start, start, recursive);
    while (!lexer.accept(closer)) {
      if (lexer.accept('inherit')) this.#inherit(set);
      else this.#assignment(set);
    }
    set.end = lexer.previousEnd;
    return set;
  }

  #assignment(set: SetExpr): void {
    const { start } = this.#lexer;
    const path = this.#attributePath();
    this.#lexer.expect('=');
    let value = this.#before(';');
    while (path.length > 1) {
      const nested = emptySet(start, value.end, false);
      this.#bind(nested, path.pop() as Part, { value, inherited: false }, start);
      value = nested;
    }
    this.#bind(set, path[0] as Part, { value, inherited: false }, start);
  }

  #inherit(set: SetExpr): void {
    const lexer: Lexer = this.#lexer;
    const subject = lexer.accept('(') ? this.#before(')') : undefined;
    while (!lexer.accept(';')) {
      const { start } = lexer;
      const name = this.#attribute();
      if (typeof name !== 'string') lexer.fail('a computed name cannot be inherited', start);
      const end = lexer.previousEnd;
      const value: Expr = subject
        ? { kind: 'select', start, end, subject, path: [name], fallback: undefined }
        : { kind: 'variable', start, end, name };
      this.#bind(set, name, { value, inherited: !subject }, start);
    }
  }

  #bind(set: SetExpr, name: Part, binding: Binding, offset: number): void {
    const { value } = binding;
    if (typeof name !== 'string') {
      set.dynamic.push({ name, value });
      return;
    }
    const earlier = set.bindings.get(name)?.value;
    if (!earlier) set.bindings.set(name, binding);
    else if (earlier.kind === 'set' && value.kind === 'set') {
      for (const [key, inner] of value.bindings) this.#bind(earlier, key, inner, offset);
      earlier.dynamic.push(...value.dynamic);
    } else this.#lexer.fail(`the attribute '${name}' is defined twice`, offset);
  }
}

/** Throws `NixSyntaxError`, which names the file, line and column. */
export function parse(source: string, file: string): Expr {
  const lexer = new Lexer(source, file);
  try {
    const expr = new Parser(lexer).expression();
    if (!lexer.at('end')) lexer.unexpected('the end of the file');
    return expr;
  } catch (error) {
    if (error instanceof RangeError) lexer.fail('this is nested too deeply');
    throw error;
  }
}
