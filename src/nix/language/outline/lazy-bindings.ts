import type { Binding, Bindings } from '../syntax/ast.ts';
import { ASSIGNMENT } from './format.ts';
import type { Outline } from './outline.ts';

export interface Statements {
  readonly outline: Outline;
  /** What all the statements for a name define, given the last of them. */
  bindingOf(statement: number, name: string): Binding;
}

/** The bindings of an outlined set. Each is built when its name is asked for, and only once. */
export class LazyBindings implements Bindings {
  private readonly statements: Statements;
  private readonly set: number;
  /** Most sets are asked for two names at most. */
  private firstName: string | undefined;
  private first: Binding | undefined;
  private secondName: string | undefined;
  private second: Binding | undefined;
  private others: Map<string, Binding> | undefined;
  private whole: Map<string, Binding> | undefined;

  constructor(statements: Statements, set: number) {
    this.statements = statements;
    this.set = set;
  }

  get size(): number {
    return this.all().size;
  }

  get(name: string): Binding | undefined {
    if (this.first) {
      if (name === this.firstName) return this.first;
      if (this.second && name === this.secondName) return this.second;
      const known = this.others?.get(name);
      if (known) return known;
    }
    const statement = this.statements.outline.lastDefining(this.set, name);
    return statement < 0 ? undefined : this.build(statement, name);
  }

  has(name: string): boolean {
    return this.statements.outline.lastDefining(this.set, name) >= 0;
  }

  /** It builds no binding. */
  keys(): MapIterator<string> {
    const { outline } = this.statements;
    const statements = outline.children(this.set).filter((child) => outline.kind(child) >= ASSIGNMENT);
    return new Set(statements.map((statement) => outline.text(outline.first(statement)))).keys();
  }

  values(): MapIterator<Binding> {
    return this.all().values();
  }

  entries(): MapIterator<[string, Binding]> {
    return this.all().entries();
  }

  forEach(visit: (binding: Binding, name: string, all: Bindings) => void): void {
    this.all().forEach(visit);
  }

  [Symbol.iterator](): MapIterator<[string, Binding]> {
    return this.all().entries();
  }

  private build(statement: number, name: string): Binding {
    const binding = this.statements.bindingOf(statement, name);
    if (!this.first) {
      this.firstName = name;
      this.first = binding;
    } else if (!this.second) {
      this.secondName = name;
      this.second = binding;
    } else {
      this.others ??= new Map();
      this.others.set(name, binding);
    }
    return binding;
  }

  private all(): Map<string, Binding> {
    this.whole ??= new Map(Array.from(this.keys(), (name) => [name, this.get(name) as Binding]));
    return this.whole;
  }
}
