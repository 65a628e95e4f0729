import { spend } from '../work.ts';
import {
  ASSIGNMENT,
  CLASHES,
  DETAIL,
  END,
  HASH_FACTOR,
  KIND_BITS,
  NODE,
  SET,
  SET_FLAGS,
  SIZE_SHIFT,
  SLOT_SHIFT,
  START,
} from './format.ts';
import { WEIGHTS } from './skimmer-host.ts';

/** Finds the way through one text's outline. A node is the index of its first number. */
export class Outline {
  readonly source: string;
  private readonly numbers: Int32Array;

  constructor(source: string, numbers: Int32Array) {
    this.source = source;
    this.numbers = numbers;
  }

  kind(node: number): number {
    return (this.numbers[node] as number) & KIND_BITS;
  }

  clashes(node: number): boolean {
    return ((this.numbers[node] as number) & CLASHES) !== 0;
  }

  start(node: number): number {
    return this.numbers[node + START] as number;
  }

  end(node: number): number {
    return this.numbers[node + END] as number;
  }

  detail(node: number): number {
    return this.numbers[node + DETAIL] as number;
  }

  text(node: number): string {
    const text = this.source.slice(this.start(node), this.end(node));
    spend(text.length >> 5);
    return text;
  }

  /** The sibling before a node. For a first child, it is that of the parent. */
  before(node: number): number {
    return node - ((this.numbers[node] as number) >> SIZE_SHIFT);
  }

  /** Of all the nodes at and below this one. For a statement, that is its name. */
  first(node: number): number {
    return this.before(node) + NODE;
  }

  /** The node written just before this one: its last child, if it has any. */
  last(node: number): number {
    return node - NODE - (this.kind(node) === SET ? this.detail(node) & ~SET_FLAGS : 0);
  }

  children(node: number): number[] {
    const children: number[] = [];
    for (let child = this.last(node), stop = this.before(node); child > stop; child = this.before(child))
      children.push(child);
    spend(children.length);
    return children.reverse();
  }

  /** The last statement of a set that starts with a name, or -1. */
  lastDefining(set: number, name: string): number {
    const hash = hashOf(name);
    const slots = this.detail(set) & ~SET_FLAGS;
    const distance = this.numbers[set - slots + ((hash >>> SLOT_SHIFT) & (slots - 1))] as number;
    return this.seek(set, distance, name, hash);
  }

  /** The statement before this one that starts with the same name, or -1. */
  earlierDefining(statement: number, name: string): number {
    return this.seek(statement, this.detail(statement), name, this.detail(this.first(statement)));
  }

  private seek(from: number, firstDistance: number, name: string, hash: number): number {
    for (let statement = from, distance = firstDistance; distance !== 0; distance = this.detail(statement)) {
      spend(1);
      statement -= distance;
      const key = this.first(statement);
      if (this.detail(key) === hash && this.spells(key, name)) return statement;
    }
    return -1;
  }

  /** Whether a statement is of the form `a.b = …;`. */
  hasSteps(statement: number): boolean {
    return this.kind(statement) === ASSIGNMENT && this.before(statement - NODE) > this.first(statement);
  }

  private spells(node: number, name: string): boolean {
    const start = this.start(node);
    return this.end(node) - start === name.length && this.source.startsWith(name, start);
  }
}

/** One name is often sought in one set after another. */
const latest = { name: '', hash: 0 };

/** As the skimmer computes it. */
export function hashOf(name: string): number {
  if (name === latest.name) return latest.hash;
  let hash = 0;
  for (let at = 0; at < name.length; at++) {
    hash = (hash + Math.min(name.charCodeAt(at), 0xff) * (WEIGHTS[at & 15] as number)) | 0;
    if ((at & 15) === 15 || at === name.length - 1) hash = Math.imul(hash, HASH_FACTOR);
  }
  latest.name = name;
  latest.hash = hash;
  return hash;
}
