import type { Binding, Bindings } from '../syntax/ast.ts';
import { NAME, skip } from '../syntax/characters.ts';
import { HashChains } from './hash-chains.ts';
import { FEW_NAMES, type Outline } from './outline.ts';
import { type Blocks, simpleBinding } from './simple-binding.ts';
import { hashOf } from './words.ts';

export interface StatementParser {
  readonly source: string;
  /** The bindings that the statements at these offsets make. */
  statementsAt(offsets: Iterable<number>): Map<string, Binding>;
}

/** The bindings of an outlined block. A statement is parsed when its name is asked for. */
export class LazyBindings implements Bindings, Blocks {
  private readonly parser: StatementParser;
  private readonly outline: Outline;
  private readonly record: number;
  private parsed: Map<string, Binding> | undefined;
  private whole: Map<string, Binding> | undefined;
  /** For a large block. */
  private index: HashChains | undefined;

  constructor(parser: StatementParser, outline: Outline, record: number) {
    this.parser = parser;
    this.outline = outline;
    this.record = record;
  }

  get size(): number {
    return this.all().size;
  }

  get(name: string): Binding | undefined {
    if (this.whole) return this.whole.get(name);
    const known = this.parsed?.get(name);
    if (known) return known;
    const offsets = this.statementsOf(hashOf(name));
    if (!offsets) return undefined;
    const simple = offsets.length === 1 ? this.simple(offsets[0] as number, name) : undefined;
    if (simple) {
      // Only a set has parts that a second reading would parse again.
      if (simple.value.kind === 'attrs') this.parsed = (this.parsed ?? new Map()).set(name, simple);
      return simple;
    }
    const parsed = this.parser.statementsAt(offsets);
    if (!this.parsed) this.parsed = parsed;
    else for (const [key, binding] of parsed) this.parsed.set(key, binding);
    // Another name has the same hash. Parsing it again for each such question would have no bound.
    return parsed.get(name) ?? this.all().get(name);
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  keys(): MapIterator<string> {
    return this.all().keys();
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

  bindingsOf(record: number): Bindings {
    return new LazyBindings(this.parser, this.outline, record);
  }

  private simple(offset: number, name: string): Binding | undefined {
    return simpleBinding(this.parser.source, this.outline, this, offset, name);
  }

  private statementsOf(hash: number): number[] | undefined {
    const outline = this.outline;
    const record = this.record;
    const size = outline.sizeOf(record);
    if (size <= FEW_NAMES) return outline.hasName(record, hash) ? outline.statementsOf(record, hash) : undefined;
    if (!this.index) {
      this.index = new HashChains(size);
      for (let at = size - 1; at >= 0; at--) this.index.add(outline.hashOfName(record, at), at);
    }
    let statements: number[] | undefined;
    for (let at = this.index.latest(hash); at >= 0; at = this.index.before(at)) {
      if (outline.hashOfName(record, at) !== hash) continue;
      if (statements) statements.push(outline.statementOfName(record, at));
      else statements = [outline.statementOfName(record, at)];
    }
    return statements;
  }

  private all(): Map<string, Binding> {
    if (this.whole) return this.whole;
    this.whole = this.allSimple() ?? this.allParsed();
    // One tree for each name, or nested blocks could be parsed exponentially often.
    for (const [name, binding] of this.parsed ?? []) this.whole.set(name, binding);
    return this.whole;
  }

  /** In a plain block, no other statement defines the name of a simple one. */
  private allSimple(): Map<string, Binding> | undefined {
    const { source } = this.parser;
    const all = new Map<string, Binding>();
    for (let at = 0; at < this.outline.sizeOf(this.record); at++) {
      const start = this.outline.statementOfName(this.record, at);
      const name = source.slice(start, skip(NAME, source, start));
      const binding = this.simple(start, name);
      if (!binding) return undefined;
      all.set(name, binding);
    }
    return all;
  }

  private allParsed(): Map<string, Binding> {
    const length = this.outline.sizeOf(this.record);
    // The names of one `inherit` share a statement.
    const statements = new Set(Array.from({ length }, (_, at) => this.outline.statementOfName(this.record, at)));
    return this.parser.statementsAt(statements);
  }
}
