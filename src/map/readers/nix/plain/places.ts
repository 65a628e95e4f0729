import { GLOBALS } from '../../../../nix/language/globals.ts';
import * as kind from '../../../../nix/language/outline/format.ts';
import { NODE } from '../../../../nix/language/outline/format.ts';
import type { Outline } from '../../../../nix/language/outline/outline.ts';

// Follows names through an outline, as far as the text alone says what they mean.

/** A node, inside the functions, recursive sets and `with`s that its parents stand for. */
export interface Place {
  readonly node: number;
  readonly parent: Place | undefined;
}

/** Steps for one file. It bounds the work, and ends a name that is defined by itself. */
const MOST_STEPS = 2000;

export class Places {
  readonly outline: Outline;
  private steps = 0;

  constructor(outline: Outline) {
    this.outline = outline;
  }

  /** Passes every `let`, `with` and `assert`, and variables that a `let` or a `rec` defines. */
  settle(start: number, around: Place | undefined): Place {
    const { outline } = this;
    let node = start;
    let parent = around;
    while (!this.isSpent()) {
      const form = outline.kind(node);
      if (form === kind.LET || form === kind.WITH || form === kind.ASSERT) {
        // Evaluation does not check assertions either.
        if (form !== kind.ASSERT) parent = { node: form === kind.LET ? outline.before(node - NODE) : node, parent };
        node -= NODE;
        continue;
      }
      if (form !== kind.VARIABLE && form !== kind.KEY) break;
      const name = outline.text(node);
      const binder = this.binderOf(node, name, parent);
      const statement = binder && outline.kind(binder.node) === kind.SET ? this.onlyStatement(binder.node, name) : -1;
      if (statement < 0 || outline.kind(statement) === kind.INHERITED_FROM) break;
      node = statement - NODE;
      parent = outline.kind(statement) === kind.INHERITED ? binder?.parent : binder;
    }
    return { node, parent };
  }

  /** Whether it is a set that has just the names that are written in it. */
  isLiteralSet({ node }: Place): boolean {
    const { outline } = this;
    if (outline.kind(node) !== kind.SET || outline.detail(node) & kind.HAS_COMPUTED_NAMES) return false;
    return !(outline.detail(node) & kind.IS_RECURSIVE && this.has(node, '__overrides'));
  }

  isSpent(): boolean {
    return this.steps++ > MOST_STEPS;
  }

  /** Only a `with` can supply the variable. */
  isFree(variable: number, around: Place | undefined): boolean {
    return !this.binderOf(variable, this.outline.text(variable), around);
  }

  has(set: number, name: string): boolean {
    return this.outline.lastDefining(set, name) >= 0;
  }

  /** Of a literal set, where one `name = …;` or `inherit name;` defines it. */
  member(set: Place, name: string): Place | undefined {
    const statement = this.onlyStatement(set.node, name);
    return statement < 0 ? undefined : this.valueOf(statement, set);
  }

  valueOf(statement: number, set: Place): Place | undefined {
    const { outline } = this;
    const form = outline.kind(statement);
    if (form === kind.INHERITED_FROM) return undefined;
    const isInside = form === kind.ASSIGNMENT && outline.detail(set.node) & kind.IS_RECURSIVE;
    return this.settle(statement - NODE, isInside ? set : set.parent);
  }

  /**
   * The dotted way to a settled value from one of the file's arguments. A name that nothing binds is taken to come from
   * the innermost `with`, so the way is right only if it leads somewhere.
   */
  pathOf({ node, parent }: Place): string | undefined {
    const { outline } = this;
    const form = outline.kind(node);
    if (this.isSpent()) return undefined;
    if (form === kind.VARIABLE || form === kind.KEY) return this.pathOfName(node, parent);
    if (form !== kind.SELECT || outline.detail(node) !== 0) return undefined;
    let path = '';
    let at = node - NODE;
    for (; outline.kind(at) === kind.STEP; at -= NODE) {
      const step = outline.text(at);
      if (step.includes('.') || step.includes(' ')) return undefined;
      path = `.${step}${path}`;
    }
    const start = outline.before(at) === outline.before(node) ? this.pathOf(this.settle(at, parent)) : undefined;
    return start && start + path;
  }

  /** What the innermost `with` around a place opens, and the place of that `with`. */
  opened(around: Place | undefined): [string | undefined, Place | undefined] {
    const { outline } = this;
    let place = around;
    while (place && outline.kind(place.node) !== kind.WITH) place = place.parent;
    return [place && this.pathOf(this.settle(outline.before(place.node - NODE), place.parent)), place];
  }

  private pathOfName(node: number, around: Place | undefined): string | undefined {
    const { outline } = this;
    const name = outline.text(node);
    const binder = this.binderOf(node, name, around);
    if (!binder) {
      // Builtins are in scope too, as `__name`.
      const [opened] = GLOBALS.has(name) || name.startsWith('__') ? [] : this.opened(around);
      return opened && `${opened}.${name}`;
    }
    if (outline.kind(binder.node) === kind.LAMBDA)
      return !binder.parent && outline.kind(this.parameterOf(binder.node, node, name)) === kind.FORMAL
        ? name
        : undefined;
    const statement = this.onlyStatement(binder.node, name);
    if (statement < 0 || outline.kind(statement) !== kind.INHERITED_FROM) return undefined;
    const source = this.pathOf(this.settle(outline.sourceOf(statement) - NODE, binder));
    return source && `${source}.${name}`;
  }

  private binderOf(variable: number, name: string, around: Place | undefined): Place | undefined {
    const { outline } = this;
    for (let place = around; place; place = place.parent) {
      const form = outline.kind(place.node);
      if (form === kind.SET && outline.lastDefining(place.node, name, outline.detail(variable)) >= 0) return place;
      if (form === kind.LAMBDA && this.parameterOf(place.node, variable, name) >= 0) return place;
    }
    return undefined;
  }

  private parameterOf(lambda: number, variable: number, name: string): number {
    const { outline } = this;
    const hash = outline.detail(variable);
    for (let at = outline.before(lambda - NODE), stop = outline.before(lambda); at > stop; at = outline.before(at))
      if (outline.detail(outline.first(at)) === hash && outline.spells(outline.first(at), name)) return at;
    return -1;
  }

  /** -1 also if it is defined in parts. */
  private onlyStatement(set: number, name: string): number {
    const { outline } = this;
    const statement = outline.lastDefining(set, name);
    return statement < 0 || outline.hasSteps(statement) || outline.earlierDefining(statement, name) >= 0
      ? -1
      : statement;
  }
}
