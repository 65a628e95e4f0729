import { describe, expect, test } from 'vitest';
import type { AttrName, Binding, Expr } from '../../../src/nix/language/syntax/ast.ts';
import { MAX_NESTING, NixSyntaxError, parse } from '../../../src/nix/language/syntax/parser.ts';

const showPart = (part: string | Expr) => (typeof part === 'string' ? JSON.stringify(part) : show(part));
const showName = (name: AttrName) => (typeof name === 'string' ? name : `\${${show(name)}}`);
const showBindings = (bindings: Map<string, Binding>) =>
  [...bindings]
    .map(([name, { value, inherited }]) => (inherited ? `inherit ${name};` : `${name}=${show(value)};`))
    .join('');

function show(node: Expr): string {
  switch (node.kind) {
    case 'int':
    case 'string':
      return JSON.stringify(node.value);
    case 'float':
      return `${node.value}f`;
    case 'template':
    case 'path':
      return `${node.kind}(${node.parts.map(showPart).join(' ')})`;
    case 'searchPath':
      return `search(${node.value})`;
    case 'var':
      return node.name;
    case 'list':
      return `[${node.items.map(show).join(', ')}]`;
    case 'attrs': {
      const dynamic = node.dynamic.map(({ name, value }) => `${showName(name)}=${show(value)};`).join('');
      return `${node.recursive ? 'rec' : ''}{${showBindings(node.bindings)}${dynamic}}`;
    }
    case 'let':
      return `(let ${showBindings(node.bindings)} ${show(node.body)})`;
    case 'with':
      return `(with ${show(node.scope)}; ${show(node.body)})`;
    case 'assert':
      return `(assert ${show(node.condition)}; ${show(node.body)})`;
    case 'if':
      return `(if ${[node.condition, node.consequent, node.alternative].map(show).join(' ')})`;
    case 'lambda': {
      const formals = node.formals?.map(({ name, fallback }) => (fallback ? `${name}?${show(fallback)}` : name));
      return `(${node.name ?? ''}${formals ? `{${formals}${node.ellipsis ? '...' : ''}}` : ''}: ${show(node.body)})`;
    }
    case 'call':
      return `(${show(node.callee)} ${show(node.argument)})`;
    case 'select':
      return `${show(node.target)}.${node.path.map(showName).join('.')}${node.fallback ? `|${show(node.fallback)}` : ''}`;
    case 'has':
      return `(${show(node.target)} ? ${node.path.map(showName).join('.')})`;
    case 'unary':
      return `(${node.operator}${show(node.operand)})`;
    case 'binary':
      return `(${show(node.left)} ${node.operator} ${show(node.right)})`;
  }
}

const TREES: Record<string, [string, string][]> = {
  tokens: [
    ["[ a-b' iffy 007 1. .5 1.5e3 1e3 ]", "[a-b', iffy, 7, 1f, 0.5f, 1500f, 1, e3]"],
    ['[ x:x https://example.org/a?b=c ]', '["x:x", "https://example.org/a?b=c"]'],
    ['_x:x', '(_x: x)'],
    ['[ 1/2 ../a /a ~/a <a/b> ]', '[path("1/2"), path("../a"), path("/a"), path("~/a"), search(a/b)]'],
    ['./${a}/b${c}.nix', 'path("./" a "/b" c ".nix")'],
    ['a<b', '(a < b)'],
    ['\uFEFF# one\r\n/* two **/ a # three\rb', '(a b)'],
  ],
  operators: [
    ['a -> b -> c || d && e', '(a -> (b -> (c || (d && e))))'],
    ['a - b - c * d / e', '((a - b) - ((c * d) / e))'],
    ['a // b // c ++ d ++ e', '(a // (b // (c ++ (d ++ e))))'],
    ['!a + b == c < d', '((!(a + b)) == (c < d))'],
    ['-f x ? a.b', '((-(f x)) ? a.b)'],
    ['f a.b or c.d e', '((f a.b|c.d) e)'],
    ['f or', '(f or)'],
    ['a |> f |> g', '(g (f a))'],
    ['g <| f <| a', '(g (f a))'],
  ],
  'functions and scopes': [
    ['{ }: { }', '({}: {})'],
    ['all@{ a, b ? 1, ... }: a', '(all{a,b?1...}: a)'],
    ['{ a, } @ all: b /* c */ : a', '(all{a}: (b: a))'],
    ['with a; assert b; if c then d else e', '(with a; (assert b; (if c d e)))'],
    ['let a.b = 1; in a', '(let a={b=1;}; a)'],
    ['let { body = 1; }', 'rec{body=1;}.body'],
  ],
  sets: [
    ['{ a.b = 1; "a".${"c"} = 2; or = 3; }', '{a={b=1;c=2;};or=3;}'],
    ['{ a = rec { b = 1; }; a.c = b; a = { d = 2; }; }', '{a=rec{b=1;c=b;d=2;};}'],
    ['{ a = { b.c = 1; }; a = { b.d = 2; ${e} = 3; }; }', '{a={b={c=1;d=2;};${e}=3;};}'],
    ['{ a.${b}.c = 1; }', '{a={${b}={c=1;};};}'],
    ['{ inherit; inherit a "b"; inherit (c) d; __proto__ = 1; }', '{inherit a;inherit b;d=c.d;__proto__=1;}'],
  ],
  strings: [
    ['"a\\n\\q\\${b}$${c}$"', '"a\\nq${b}$${c}$"'],
    ['"a${"b${c}"}d"', 'template("a" template("b" c) "d")'],
    ['"a\r\nb\rc"', '"a\\nb\\nc"'],
    ["''\n    a\n\n      b\n  ''", '"a\\n\\n  b\\n"'],
    ["''\n  ${a}\n    b''", 'template(a "\\n  b")'],
    ["''''${a} ''' ''\\t''", '"${a} \'\' \\t"'],
  ],
};

describe.each(Object.entries(TREES))('%s', (_, cases) => {
  test.each(cases)('%j', (source, tree) => expect(show(parse(source, 'a.nix'))).toBe(tree));
});

test('spans cover the source of a node, parentheses around its operands included', () => {
  expect(parse('\uFEFF{ a = (b) + "é"; } ', 'a.nix')).toMatchObject({ start: 1, end: 19 });
  expect(parse(' (b) + "é" # c', 'a.nix')).toMatchObject({ start: 1, end: 10, right: { start: 7, end: 10 } });
});

test.each([
  ['', '1:1: unexpected end of file, expected an expression'],
  ['{\r\n  a = 1\r\n}', "3:1: unexpected '}', expected ';'"],
  ['\uFEFFa )', "1:3: unexpected ')', expected end of file"],
  ['{ a.b = 1;\n  a.b = 2; }', "2:3: attribute 'a.b' is already defined at 1:3"],
  ['{ a = 1; a.b = 2; }', "1:10: attribute 'a' is already defined at 1:3"],
  ['{ a.b = 1; a = { b = 2; }; }', "1:18: attribute 'a.b' is already defined at 1:3"],
  ['{ inherit a a; }', "1:13: attribute 'a' is already defined at 1:11"],
  ['{ a }@a: a', "1:7: duplicate function argument 'a'"],
  ['{ ..., a }: a', "1:6: unexpected ',', expected '}'"],
  ['let ${a} = 1; in a', '1:5: dynamic attributes are not allowed in let'],
  ['{ inherit ${a}; }', '1:11: dynamic attributes are not allowed in inherit'],
  ['a == b != c', "1:8: '!=' cannot follow '==' without parentheses"],
  ['a |> b <| c', "1:8: unexpected '<|', expected end of file"],
  ['./a//b', '1:1: path has a doubled slash'],
  ['./a/ b', '1:4: path has a trailing slash'],
  ['a "b\\"', '1:3: unterminated string'],
  ["a ''b'''", '1:3: unterminated indented string'],
  ['a /*/', '1:3: unterminated comment'],
  ['a\u00a0b', '1:2: unexpected character U+00A0'],
  ['9223372036854775808', '1:1: integer does not fit in 64 bits'],
])('rejects %j', (source, message) => {
  expect(() => parse(source, 'a.nix')).toThrow(NixSyntaxError);
  expect(() => parse(source, 'a.nix')).toThrow(`a.nix:${message}`);
});

test.each([
  '(',
  '[',
  '{a=',
  '{a.b.c=',
  '"${',
  "''${",
  './${',
  'a: ',
  '{a?',
  '!',
  '- ',
  'a ++ ',
  'a <| ',
  'a.b or ',
  'a.${',
  '{inherit(',
])('limits the nesting of %j', (opener) =>
  expect(() => parse(opener.repeat(50_000), 'a.nix')).toThrow(`nested more than ${MAX_NESTING} levels`),
);

test('does not take length for nesting', () => {
  expect(parse(`a${'.a'.repeat(200_000)}`, 'a.nix').kind).toBe('select');
  expect(parse(`1${'+1'.repeat(200_000)}`, 'a.nix').kind).toBe('binary');
  expect(parse(`[${'{ a.b = [ (-c.d or e) ]; } '.repeat(2000)}]`, 'a.nix').kind).toBe('list');
});
