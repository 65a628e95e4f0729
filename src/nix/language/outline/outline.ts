import { HashChains } from './hash-chains.ts';

/** Levels of an attribute path that are compared to rule out a second definition. */
const LEVELS = 3;
const ENTRY = LEVELS + 1;
const HEADER = 3;
export const FEW_NAMES = 48;
const LARGEST_FAMILY = 256;

/** The names that open blocks have defined so far: for each a statement's offset, then a hash or zero per level. */
let pending: Int32Array = new Int32Array(4096);
/** Every outline is written here first: fresh memory costs more to touch than a file costs to skim. */
let draftRecords: Int32Array = new Int32Array(16_384);
let draftBlocks: Int32Array = new Int32Array(4096);

function enlarged(numbers: Int32Array, size: number): Int32Array {
  const larger = new Int32Array(4 * size);
  larger.set(numbers);
  return larger;
}

function mayClash(one: number, other: number): boolean {
  for (let level = 2; level <= LEVELS; level++) {
    if (pending[one + level] === 0 || pending[other + level] === 0) return true;
    if (pending[one + level] !== pending[other + level]) return false;
  }
  return true;
}

function clashesAmongFew(from: number, to: number): boolean {
  const names = pending;
  for (let one = from + ENTRY; one < to; one += ENTRY) {
    const hash = names[one + 1];
    for (let other = from; other < one; other += ENTRY)
      if (names[other + 1] === hash && mayClash(one, other)) return true;
  }
  return false;
}

function clashesAmongMany(from: number, to: number): boolean {
  const count = (to - from) / ENTRY;
  const chains = new HashChains(count);
  for (let position = 0; position < count; position++) {
    const one = from + position * ENTRY;
    const hash = pending[one + 1] as number;
    for (let size = 0, earlier = chains.latest(hash); earlier >= 0; earlier = chains.before(earlier)) {
      const other = from + earlier * ENTRY;
      if ((pending[other + 1] === hash && mayClash(one, other)) || ++size > LARGEST_FAMILY) return true;
    }
    chains.add(hash, position);
  }
  return false;
}

/**
 * Where the blocks of a file are, and the names in each. A block is a set, a `let`, a function's pattern or an
 * assertion, and is known by its record. It is plain if the record says all there is to say about its names.
 */
export class Outline {
  /** For each block: its end, where its record ends, whether it is plain, then a hash and an offset for each name. */
  private records: Int32Array = draftRecords;
  private recordsEnd = 0;
  /** For each block in order of appearance: its start, then its record. */
  private blocks: Int32Array = draftBlocks;
  private blocksEnd = 0;
  private top = 0;
  private openBlocks = 0;

  /** Without this, the outline holds only until the next one is begun. */
  keep(): Outline {
    this.records = this.records.slice(0, this.recordsEnd);
    this.blocks = this.blocks.slice(0, this.blocksEnd);
    return this;
  }

  /** The record of the block whose content starts at this offset, or -1. */
  anyRecordAt(start: number): number {
    const blocks = this.blocks;
    let low = 0;
    for (let high = this.blocksEnd >> 1; low < high; ) {
      const middle = (low + high) >> 1;
      if ((blocks[2 * middle] as number) < start) low = middle + 1;
      else high = middle;
    }
    return 2 * low < this.blocksEnd && blocks[2 * low] === start ? (blocks[2 * low + 1] as number) : -1;
  }

  /** The same, if the block is plain. */
  recordAt(start: number): number {
    const record = this.anyRecordAt(start);
    return record >= 0 && this.records[record + 2] === 1 ? record : -1;
  }

  /** The offset after the block; -1 for no block. */
  endOf(record: number): number {
    return record < 0 ? -1 : (this.records[record] as number);
  }

  /** How many names the block defines, each as often as it does. */
  sizeOf(record: number): number {
    return ((this.records[record + 1] as number) - record - HEADER) >> 1;
  }

  hashOfName(record: number, index: number): number {
    return this.records[record + HEADER + 2 * index] as number;
  }

  statementOfName(record: number, index: number): number {
    return this.records[record + HEADER + 2 * index + 1] as number;
  }

  hasName(record: number, hash: number): boolean {
    return this.find(record, hash, record + HEADER) >= 0;
  }

  /** The one statement that defines a name with this hash; -1 if there is none, or more than one. */
  statementOf(record: number, hash: number): number {
    const at = this.find(record, hash, record + HEADER);
    return at < 0 || this.find(record, hash, at + 2) >= 0 ? -1 : (this.records[at + 1] as number);
  }

  statementsOf(record: number, hash: number): number[] {
    const statements: number[] = [];
    for (let at = this.find(record, hash, record + HEADER); at >= 0; at = this.find(record, hash, at + 2))
      statements.push(this.records[at + 1] as number);
    return statements;
  }

  private find(record: number, hash: number, from: number): number {
    const records = this.records;
    for (let at = from, end = records[record + 1] as number; at < end; at += 2) if (records[at] === hash) return at;
    return -1;
  }

  isInBlock(): boolean {
    return this.openBlocks > 0;
  }

  /** The names given to `define` from now on are in this block. Keep `mark()` and the result for `close`. */
  open(start: number): number {
    this.openBlocks++;
    const at = this.blocksEnd;
    if (at === this.blocks.length) this.blocks = draftBlocks = enlarged(draftBlocks, at);
    this.blocks[at] = start;
    this.blocksEnd = at + 2;
    return at + 1;
  }

  mark(): number {
    return this.top;
  }

  define(statement: number, first: number, second: number, third: number): void {
    const top = this.top;
    if (top === pending.length) pending = enlarged(pending, top);
    pending[top] = statement;
    pending[top + 1] = first;
    pending[top + 2] = second;
    pending[top + 3] = third;
    this.top = top + ENTRY;
  }

  /** False if a name may be defined twice. The block is then not plain. */
  close(block: number, mark: number, end: number, isPlain: boolean): boolean {
    const top = this.top;
    const count = ((top - mark) / ENTRY) | 0;
    const clashes = count > FEW_NAMES ? clashesAmongMany(mark, top) : clashesAmongFew(mark, top);
    const record = this.recordsEnd;
    const recordEnd = record + HEADER + 2 * count;
    if (recordEnd > this.records.length) this.records = draftRecords = enlarged(draftRecords, recordEnd);
    const records = this.records;
    this.top = mark;
    this.openBlocks--;
    this.blocks[block] = record;
    this.recordsEnd = recordEnd;
    records[record] = end;
    records[record + 1] = recordEnd;
    records[record + 2] = isPlain && !clashes ? 1 : 0;
    for (let entry = mark, at = record + HEADER; entry < top; entry += ENTRY, at += 2) {
      records[at] = pending[entry + 1] as number;
      records[at + 1] = pending[entry] as number;
    }
    return !clashes;
  }
}
