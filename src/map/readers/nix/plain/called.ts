import { definitionOf, lookUp, namesOf, select } from '../../../../nix/language/attrs.ts';
import type { Evaluator } from '../../../../nix/language/evaluator.ts';
import {
  type AttrSource,
  Attrs,
  type Definition,
  force,
  type Lazy,
  Path,
  Thunk,
  type Unknown,
  type Value,
} from '../../../../nix/language/values.ts';
import { memo } from '../../../../support/memo.ts';
import { type PlainPackage as Plain, plainCallIn, stepsOf } from './read.ts';

// When all of a package set is read, `callPackage` answers for a plain file from its outline, and evaluates the file
// only if something else is asked of it. What wraps the package is evaluated as ever, and may replace its `meta`.

export interface PlainFile extends Plain {
  builder: string[];
  file: string;
}

/** Set where a `meta` is that of a plain file, untouched. */
export function plainFileOf(meta: Value): PlainFile | undefined {
  return meta instanceof PlainMeta ? meta.plain : undefined;
}

function sourceOf(set: Lazy): AttrSource {
  return {
    find: (name) => lookUp(set, name),
    list: () => namesOf(set),
    definitionOf: (name) => definitionOf(set, name),
  };
}

class PlainMeta extends Attrs {
  readonly plain: PlainFile;

  constructor(plain: PlainFile, evaluated: Lazy) {
    super(sourceOf(new Thunk(() => select(evaluated, 'meta'))));
    this.plain = plain;
  }
}

class PlainPackage implements AttrSource {
  private readonly plain: PlainFile;
  private readonly evaluated: Lazy;

  constructor(plain: PlainFile, evaluated: Lazy) {
    this.plain = plain;
    this.evaluated = evaluated;
  }

  find(name: string): Lazy | undefined {
    if (name === 'type') return 'derivation';
    if (name === 'version') return this.plain.version;
    return name === 'meta' ? new PlainMeta(this.plain, this.evaluated) : lookUp(this.evaluated, name);
  }

  list(): readonly string[] | Unknown {
    return namesOf(this.evaluated);
  }

  definitionOf(name: string): Definition | undefined {
    return definitionOf(this.evaluated, name);
  }
}

/** What is remembered here is small, and holds for every package set of one tree. */
export class PlainCalls {
  private readonly files: Map<string, PlainFile | undefined> = new Map();

  /** `modelled` holds `lib`, and the builders that leave `meta` as it is. */
  call(evaluator: Evaluator, modelled: readonly Lazy[], target: Value, args: Lazy, evaluated: Lazy): Value {
    const plain = target instanceof Path ? this.read(evaluator, target.path) : undefined;
    const isModelled = (path: readonly string[]): boolean => {
      const value = force(path.reduce((set, name) => select(set, name, null), args));
      return modelled.some((each) => force(each) === value);
    };
    if (!plain || !isModelled(plain.builder) || (plain.listed !== '' && !isModelled(['lib']))) return force(evaluated);
    return new Attrs(new PlainPackage(plain, evaluated), false);
  }

  private read(evaluator: Evaluator, path: string): PlainFile | undefined {
    return memo(this.files, path, () => {
      const file = path.endsWith('.nix') ? path : `${path}/default.nix`;
      const source = evaluator.readFile(file);
      const plain = typeof source === 'string' ? plainCallIn(source) : undefined;
      const builder = plain?.hasOwnPosition && stepsOf(plain.builder);
      return plain && builder ? { file, version: plain.version, listed: plain.listed, builder } : undefined;
    });
  }
}
