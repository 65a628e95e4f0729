import type { Binding, Bindings } from '../ast.ts';
import { FEW_NAMES } from './outline.ts';
import { hashOf } from './words.ts';

export interface StatementParser {
  /** The bindings that the statements at these offsets make. */
  statementsAt(offsets: Iterable<number>): Map<string, Binding>;
}

/** The bindings of an outlined block. A statement is parsed when its name is asked for. */
export class LazyBindings implements Bindings {
  readonly #parser: StatementParser;
  readonly #records: readonly number[];
  readonly #from: number;
  readonly #to: number;
  #parsed: Map<string, Binding> | undefined;
  #whole: Map<string, Binding> | undefined;
  /** For a large block: each hash's statements. */
  #index: Map<number, number[]> | undefined;

  constructor(parser: StatementParser, records: readonly number[], record: number) {
    this.#parser = parser;
    this.#records = records;
    this.#from = record + 2;
    this.#to = this.#from + 2 * (records[record + 1] as number);
  }

  get size(): number {
    return this.#all().size;
  }

  get(name: string): Binding | undefined {
    if (this.#whole) return this.#whole.get(name);
    const offsets = this.#statementsOf(hashOf(name));
    if (!offsets) return undefined;
    const known = this.#parsed?.get(name);
    if (known) return known;
    const parsed = this.#parser.statementsAt(offsets);
    if (!this.#parsed) this.#parsed = parsed;
    else for (const [key, binding] of parsed) this.#parsed.set(key, binding);
    // Another name has the same hash. Parsing it again for each such question would have no bound.
    return parsed.get(name) ?? this.#all().get(name);
  }

  has(name: string): boolean {
    return this.get(name) !== undefined;
  }

  keys(): MapIterator<string> {
    return this.#all().keys();
  }

  values(): MapIterator<Binding> {
    return this.#all().values();
  }

  entries(): MapIterator<[string, Binding]> {
    return this.#all().entries();
  }

  forEach(visit: (binding: Binding, name: string, all: Bindings) => void): void {
    this.#all().forEach(visit);
  }

  [Symbol.iterator](): MapIterator<[string, Binding]> {
    return this.#all().entries();
  }

  #statementsOf(hash: number): number[] | undefined {
    if (this.#to - this.#from > 2 * FEW_NAMES) return this.#indexed().get(hash);
    const records = this.#records;
    let offsets: number[] | undefined;
    for (let at = this.#from; at < this.#to; at += 2) {
      if (records[at] !== hash) continue;
      if (offsets) offsets.push(records[at + 1] as number);
      else offsets = [records[at + 1] as number];
    }
    return offsets;
  }

  #indexed(): Map<number, number[]> {
    if (this.#index) return this.#index;
    const index = new Map<number, number[]>();
    for (let at = this.#from; at < this.#to; at += 2) {
      const hash = this.#records[at] as number;
      const offset = this.#records[at + 1] as number;
      if (index.get(hash)?.push(offset) === undefined) index.set(hash, [offset]);
    }
    this.#index = index;
    return index;
  }

  #all(): Map<string, Binding> {
    // The names of one `inherit` share a statement.
    this.#whole ??= this.#parser.statementsAt(
      new Set(this.#records.slice(this.#from, this.#to).filter((_, at) => at % 2 === 1)),
    );
    return this.#whole;
  }
}
