import { memo } from '../memo.ts';
import { onText, primitives, unary } from './builtins.ts';
import { evaluate } from './evaluator.ts';
import { update } from './operations.ts';
import { parse } from './parser.ts';
import { DERIVED_BUILTINS, LIBRARY } from './prelude.ts';
import { NixSyntaxError } from './syntax.ts';
import { Attrs, attrsOf, force, type Lazy, later, mismatch, Path, Unknown, type Value } from './values.ts';

const GLOBALS = new Set(
  `true false null import map toString throw abort removeAttrs isNull baseNameOf dirOf derivation fromTOML
   fetchGit fetchTarball placeholder scopedImport`.split(/\s+/),
);
const LIBRARY_SECTIONS = new Set(['attrsets', 'customisation', 'lists', 'strings', 'trivial', 'versions']);

export interface Host {
  /** `undefined` when there is no such file; `Unknown` when it cannot be read. */
  read(path: string): string | undefined | Unknown;
  recognise(name: string): Value | undefined;
}

/** A set of which only some members are known. */
export function openSet(label: string, find: (name: string) => Lazy | undefined): Attrs {
  return new Attrs(
    (name) => {
      const found = find(name);
      return found === undefined ? new Unknown(`${label}.${name} is not known without running Nix`) : found;
    },
    () => new Unknown(`${label} is not known in full without running Nix`),
  );
}

/** Evaluates the files of one tree. It runs nothing and reads only through its host. */
export class Interpreter {
  readonly #host: Host;
  readonly #builtins: Attrs;
  readonly #imports: Map<string, Lazy> = new Map();

  constructor(host: Host) {
    this.#host = host;
    const native = attrsOf({
      ...primitives,
      import: unary((path) => (path instanceof Path ? this.import(path.text) : mismatch(path, 'a path'))),
      readFile: unary((path) => (path instanceof Path ? this.readFile(path.text) : mismatch(path, 'a path'))),
    });
    const known = update(this.evaluate(DERIVED_BUILTINS, 'builtins'), native) as Attrs;
    this.#builtins = openSet('builtins', (name) => known.get(name));
  }

  evaluate(source: string, file: string): Value {
    try {
      return evaluate(parse(source, file), {
        file,
        global: (name) => this.#global(name),
        recognise: this.#host.recognise,
      });
    } catch (error) {
      if (error instanceof NixSyntaxError) return new Unknown(error.message);
      throw error;
    }
  }

  readFile(path: string): string | Unknown {
    return this.#host.read(path) ?? new Unknown(`${path} does not exist`);
  }

  import(path: string): Value {
    const inFolder = path === '.' ? 'default.nix' : `${path}/default.nix`;
    const file = path.endsWith('.nix') || (path !== '.' && this.#host.read(path) !== undefined) ? path : inFolder;
    return force(
      memo(this.#imports, file, () =>
        later(() => {
          const source = this.readFile(file);
          return source instanceof Unknown ? source : this.evaluate(source, file);
        }),
      ),
    );
  }

  /** A stand-in for nixpkgs' `lib`, with some members added. */
  library(members: Record<string, Lazy>): Attrs {
    const added = attrsOf({
      ...members,
      trim: onText((text) => (/^[ \t\r\n]*(.*[^ \t\r\n])?/s.exec(text) as RegExpExecArray)[1] ?? ''),
      splitString: onText((separator) =>
        separator === '' ? new Unknown('a string is cut by bytes') : onText((text) => text.split(separator)),
      ),
    });
    const written = this.evaluate(LIBRARY, 'lib') as Attrs;
    const library: Attrs = openSet('lib', (name) =>
      LIBRARY_SECTIONS.has(name) ? library : (added.get(name) ?? written.get(name) ?? this.#builtin(name)),
    );
    return library;
  }

  #builtin(name: string): Lazy | undefined {
    const found = this.#builtins.get(name);
    return found instanceof Unknown ? undefined : found;
  }

  #global(name: string): Lazy | undefined {
    if (name === 'builtins') return later(() => this.#builtins);
    return GLOBALS.has(name) ? this.#builtins.get(name) : undefined;
  }
}
