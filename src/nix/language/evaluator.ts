import { posix } from 'node:path';
import { memo } from '../../support/memo.ts';
import { attrsOf } from './attrs.ts';
import { Budget } from './budget.ts';
import { createBuiltins, type FileAccess, globalOf } from './builtins.ts';
import { Interpreter } from './interpreter.ts';
import { parseLazily } from './outline/parse-lazily.ts';
import { ParameterScope } from './scope.ts';
import type { Expr } from './syntax/ast.ts';
import { NixSyntaxError } from './syntax/syntax-error.ts';
import { Thunk, Unknown, type Value } from './values.ts';
import { PRICE, spend } from './work.ts';

/** Whatever these throw passes through evaluation, which can then be asked the same question again. */
export interface Files {
  read(path: string): string | Unknown | undefined;
  list(directory: string): ReadonlyMap<string, string> | Unknown | undefined;
  /** Lets the evaluators of nearly equal trees parse each text once. */
  syntax?: SyntaxCache | undefined;
}

/** By source text. */
export type SyntaxCache = Map<string, Expr>;

export function syntaxOf(source: string, file: string): Expr | Unknown {
  try {
    return parseLazily(source, file);
  } catch (error) {
    if (error instanceof NixSyntaxError) return new Unknown(error.message);
    throw error;
  }
}

/** Evaluates the Nix files of one tree. */
export class Evaluator implements FileAccess {
  readonly budget: Budget = new Budget();
  private readonly files: Files;
  private readonly interpreter: Interpreter;
  /** By folder, then by path. */
  private readonly imports: Map<string, Map<string, Thunk>> = new Map();

  /** For `strict`, see `Interpreter`. */
  constructor(files: Files, strict = false) {
    this.files = files;
    const builtins = createBuiltins(this.budget, this, strict);
    this.interpreter = new Interpreter(this.budget, strict, (name) => globalOf(builtins, name));
  }

  evaluate(source: string, file: string): Value {
    const tree = this.files.syntax?.get(source) ?? syntaxOf(source, file);
    if (tree instanceof Unknown) return tree;
    this.files.syntax?.set(source, tree);
    return this.evaluateSyntax(tree, file);
  }

  evaluateSyntax(tree: Expr, file: string): Value {
    return this.interpreter.evaluate(tree, new ParameterScope(undefined, file, undefined, null));
  }

  importFile(path: string): Value {
    const siblings = memo(this.imports, posix.dirname(path), () => new Map());
    return memo(siblings, path, () => new Thunk(() => this.load(path))).force();
  }

  /** Lets go of the files imported from a folder, and with them their syntax trees. */
  forgetFolder(folder: string): void {
    this.imports.delete(folder);
  }

  forgetMount(mount: string): void {
    const inside = `${mount}/`;
    for (const folder of this.imports.keys())
      if (folder === mount || folder.startsWith(inside)) this.imports.delete(folder);
  }

  readFile(path: string): string | Unknown {
    return this.files.read(path) ?? new Unknown(`${path} is not a file in this repository`);
  }

  /** True also for a file that cannot be read. Unlike `exists`, it lists no folder. */
  isFile(path: string): boolean {
    return this.files.read(path) !== undefined;
  }

  readDirectory(path: string): Value {
    const entries = this.files.list(path);
    if (entries instanceof Unknown) return entries;
    if (!entries) return new Unknown(`${path} is not a folder in this repository`);
    return attrsOf([...entries].map(([name, kind]) => [name, kind === 'file' ? 'regular' : kind]));
  }

  exists(path: string): boolean | Unknown {
    if (path.lastIndexOf('/') <= 0 && !/^[^/]/.test(path)) return true;
    const parent = posix.dirname(path).replace(/^\.$/, '');
    // A tree may walk down the whole path.
    spend(path.length * PRICE.entry);
    const entries = this.files.list(parent);
    if (entries instanceof Unknown) return entries;
    if (entries) return entries.has(posix.basename(path));
    return this.exists(parent) === false ? false : new Unknown(`${parent} is not a folder in this repository`);
  }

  private load(path: string): Value {
    // Going by the name saves a remote tree one request.
    if (!path.endsWith('.nix')) return this.importFile(posix.join(path, 'default.nix'));
    const source = this.readFile(path);
    return source instanceof Unknown ? source : this.evaluate(source, path);
  }
}
