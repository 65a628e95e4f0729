import { posix } from 'node:path';
import { describe, expect, it } from 'vitest';
import { pathFrom, pathOf } from '../../../src/nix/language/operators.ts';
import { compareVersions } from '../../../src/nix/language/versions.ts';
import { evaluateText } from './evaluate-text.ts';
import { SeededRandom } from './seeded-random.ts';

function lenient(source: string) {
  return evaluateText(`let unknown = builtins.currentTime; in ${source}`, { strict: false });
}

describe('scoping and laziness', () => {
  it.each([
    ['let a = 1; in with { a = 2; }; a', 1],
    ['with { a = 1; }; with { a = 2; }; a', 2],
    ['with { true = 2; }; true', true],
    ['let a = 1; in rec { inherit a; b = a + 1; }', { a: 1, b: 2 }],
    ['let a = 1; in { a = 2; b = a; }.b', 1],
    ['({ a, b ? a + 1 }@all: [ b (all ? b) ]) { a = 1; }', [2, false]],
    ['{ a = 1; b = throw "no"; }.a', 1],
    ['{ ${null} = 1; ${"a" + "b"} = 2; }', { ab: 2 }],
    ['(1).a or 2', 2],
    ['{ __functor = self: x: x + self.n; n = 1; } 2', 3],
    ['[ (7 / 2) (-7 / 2) (7 / 2.0) ]', [3, -3, 3.5]],
    ['builtins.match "v([[:digit:]]+)(x)?" "v12"', ['12', null]],
    ['builtins.listToAttrs [ { name = "a"; value = 1; } { name = "a"; value = 2; } ]', { a: 1 }],
  ])('%s', (source, value) => {
    expect(evaluateText(source)).toEqual({ known: true, value });
  });
});

describe('unknown', () => {
  it.each([
    ['(unknown // { a = 1; }).a', 1],
    ['(if unknown then { a = 1; b = 1; } else { a = 1; b = 2; }).a', 1],
    ['unknown && false', false],
    ['let a = 1; in with unknown; a', 1],
    ['with { optional = 1; }; with builtins; optional', 1],
  ])('does not spoil %s', (source, value) => {
    expect(lenient(source)).toEqual({ known: true, value });
  });

  it.each([
    '({ a = 1; } // unknown).a',
    'with { a = 1; }; with unknown; a',
    'unknown.a or 1',
    '(if unknown then { a = 1; } else { }).a or 2',
    '(if unknown then { a = 1; } else { }) ? a',
    'builtins.length ([ 1 ] ++ unknown)',
    'if unknown then 1 else 2',
  ])('spoils %s', (source) => {
    expect(lenient(source)).toEqual({ known: false, reason: 'builtins.currentTime needs real Nix' });
  });

  it.each([
    ['let a = a; in a', /infinite recursion/],
    ['let f = x: f x; in f 1', /too deeply/],
    ['let a = { inherit a; }; in a', /too deeply/],
    ['let f = n: if n == 0 then 1 else f (n - 1) + f (n - 1); in f 60', /steps/],
    ['let f = s: builtins.seq s (f (s + s)); in f "a"', /steps/],
    ['builtins.genList (x: x) 1000000000', /steps/],
    [`builtins.match "(a+)+b" "${'a'.repeat(60)}"`, /too slow/],
    ['import ../outside.nix', /leaves the repository/],
    ['builtins.readFile /etc/hostname', /leaves the repository/],
    ['assert false; 1', /assertion/],
    ['{ a = ; }', /expression\.nix:1/],
  ])('is the answer to %s', (source, reason) => {
    expect(evaluateText(source)).toEqual({ known: false, reason: expect.stringMatching(reason) });
  });
});

it('orders versions as Nix does', () => {
  const ascending = ['1.0', '2.3pre1', '2.3', '2.3a', '2.3.1', '2.10'];
  expect(ascending.toReversed().sort(compareVersions)).toEqual(ascending);
});

describe('a set that is filtered by hand', () => {
  const filtered = (mapper: string) => `with builtins; let
    optional = condition: item: if condition then [ item ] else [ ];
    concatMap = ${mapper};
    isKept = name: name == "a" || currentTime > 0;
  in listToAttrs (concatMap (name: optional (isKept name) { inherit name; value = 1; }) [ "a" "b" ])`;
  const ask = (question: string, mapper = 'builtins.concatMap') =>
    evaluateText(`(${filtered(mapper)})${question}`, { strict: false });

  it('needs only the condition of the name that is asked for', () => {
    expect(ask('.a')).toEqual({ known: true, value: 1 });
    expect(ask(' ? c')).toEqual({ known: true, value: false });
    expect(ask(' ? b').known).toBe(false);
    expect(ask('').known).toBe(false);
  });

  it('is not assumed where concatMap means something else', () => {
    expect(ask(' ? a', '_: _: [ ]')).toEqual({ known: true, value: false });
  });
});

it('a path literal leads where its normalised text does', () => {
  const random = new SeededRandom(1);
  const segment = () => random.pick(['a', 'b.nix', '.', '..', '..', '.c', '...', '']);
  for (let round = 0; round < 5000; round++) {
    const file = `${random.pick(['', 'x/', 'x/y/', '.x/y/z/', '/borrowed/', '/borrowed/x/y/'])}file.nix`;
    const literal = [random.pick(['.', '..', 'a']), segment(), ...random.upTo(3, segment)].join('/');
    expect(pathFrom(file, literal), `${literal} in ${file}`).toEqual(pathOf(`${posix.dirname(file)}/${literal}`));
  }
});

describe('what is cheap in Nix stays within the budget', () => {
  const names = (count: number) => Array.from({ length: count }, (_, index) => `a${index}`);
  const filtered = (list: string) => `listToAttrs (concatMap (x: ${list}) [ false ])`;
  it.each(
    Object.entries({
      'a name that its condition keeps from a cycle': `let n = s.a or "a"; s = ${filtered('if x then [ { name = n; } ] else [ ]')};
        in if s ? z then "z" else n`,
      'a name that its condition keeps from recursing': `let
        f = n: ${filtered('if n > 0 then [ { name = (f (n - 1)).a or "a"; value = "a"; } ] else [ ]')}; in (f 1).a`,
      'names from nested filtered sets': `let
        f = n: ${filtered('[ { name = if n == 0 then "a" else (f (n - 1)).a; value = "a"; } ]')}; in (f 30).a`,
      'another concatMap, nested': `let own = _: _: [ { name = "concatMap"; value = own; } ];
        f = n: if n == 0 then { concatMap = own; } else listToAttrs ((f (n - 1)).concatMap 1 2);
        in if f 30 ? concatMap then "a" else "z"`,
      'two names that are missed by turns': `let s = foldl' (set: _: set // { }) { } (genList (i: i) 300); in
        with { x = 1; y = 1; }; with s; if all (_: x == y) (genList (i: i) 10000) then "a" else "z"`,
      'thousands of inherited names': `let s = { a0 = "a"; }; in head (attrValues { inherit (s) ${names(6000).join(' ')}; })`,
      'merges within merges': `{ q = "a"; a = ${'{ a = '.repeat(150)}{ ${names(8000).join(' = 1; ')} = 1; }${'; a.z = 1; }'.repeat(150)}; }.q`,
    }),
  )('%s', (_, source) => {
    expect(evaluateText(`with builtins; ${source}`, { strict: false })).toEqual({ known: true, value: 'a' });
  });
});
