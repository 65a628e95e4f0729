import { attrsOf, computedSet, recordOf, update } from './attrs.ts';
import type { Budget } from './budget.ts';
import { listBuiltins, setBuiltins } from './collection-builtins.ts';
import { BUILTIN_NAMES, GLOBALS } from './globals.ts';
import { arithmetic, lessThan } from './operators.ts';
import { asPath, asString, known, type Primops, primop } from './primop.ts';
import { stringBuiltins } from './string-builtins.ts';
import { type Attrs, force, Lambda, type Lazy, mismatch, Thunk, typeOf, Unknown, type Value } from './values.ts';

export interface FileAccess {
  importFile(path: string): Value;
  readFile(path: string): string | Unknown;
  readDirectory(path: string): Value;
  exists(path: string): boolean | Unknown;
}

const TYPE_TESTS = {
  isNull: 'null',
  isBool: 'bool',
  isInt: 'int',
  isFloat: 'float',
  isString: 'string',
  isPath: 'path',
  isList: 'list',
  isAttrs: 'set',
  isFunction: 'lambda',
};

export function formalsOf({ formals = [] }: Lambda): Attrs {
  return attrsOf(formals.map(({ name, fallback }) => [name, fallback !== undefined]));
}

function coreBuiltins(files: FileAccess): Primops {
  const typeTests = Object.entries(TYPE_TESTS).map(([name, type]) => [
    name,
    (value: Lazy): boolean => typeOf(known(force(value))) === type,
  ]);
  return {
    ...(Object.fromEntries(typeTests) as Primops),
    typeOf: (value) => typeOf(known(force(value))),
    add: (a, b) => arithmetic('+', force(a), force(b)),
    sub: (a, b) => arithmetic('-', force(a), force(b)),
    mul: (a, b) => arithmetic('*', force(a), force(b)),
    div: (a, b) => arithmetic('/', force(a), force(b)),
    lessThan: (a, b) => lessThan(force(a), force(b)),
    throw: (message) => new Unknown(`evaluation throws: ${asString(message)}`),
    abort: (message) => new Unknown(`evaluation aborts: ${asString(message)}`),
    trace: (_message, value) => force(value),
    warn: (_message, value) => force(value),
    addErrorContext: (_message, value) => force(value),
    functionArgs: (lazy) => {
      const value = force(lazy);
      return value instanceof Lambda ? formalsOf(value) : mismatch(value, 'a function');
    },
    derivation: (attrs) => {
      const stored = new Thunk(() => new Unknown('a store path needs real Nix'));
      const added = { type: 'derivation', drvAttrs: attrs, drvPath: stored, outPath: stored };
      return update(update(recordOf({ all: stored, out: stored, outputName: stored }), attrs), recordOf(added));
    },
    import: (path) => files.importFile(asPath(path)),
    readDir: (path) => files.readDirectory(asPath(path)),
    pathExists: (path) => files.exists(asPath(path)),
    readFile: (path) => files.readFile(asPath(path)),
  };
}

export function createBuiltins(budget: Budget, files: FileAccess, strict: boolean): Attrs {
  const primops: Primops = {
    ...coreBuiltins(files),
    ...listBuiltins(budget),
    ...setBuiltins(budget),
    ...stringBuiltins(budget),
    seq: (first, second) => {
      if (strict) known(force(first));
      return force(second);
    },
  };
  const values = new Map<string, Lazy>(Object.entries(primops).map(([name, run]) => [name, primop(run)]));
  values
    .set('true', true)
    .set('false', false)
    .set('null', null)
    .set('builtins', new Thunk(() => builtins));
  const builtins: Attrs = computedSet(
    (name) => {
      if (values.has(name)) return values.get(name);
      return BUILTIN_NAMES.has(name) ? new Unknown(`builtins.${name} needs real Nix`) : undefined;
    },
    () => new Unknown('the list of builtins depends on the version of Nix'),
  );
  return builtins;
}

/** Every builtin that is not in scope by its own name is so as `__name`. */
const IN_SCOPE = new Map([...BUILTIN_NAMES].map((name) => [GLOBALS.has(name) ? name : `__${name}`, name]));

export function globalOf(builtins: Attrs, name: string): Lazy | undefined {
  const builtin = IN_SCOPE.get(name);
  if (builtin !== undefined) return builtins.get(builtin);
  return name === '__curPos' ? new Unknown('__curPos needs real Nix') : undefined;
}
