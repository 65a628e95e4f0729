import type { ReadingAllowance } from '../../map/allowance.ts';
import { type EntryKind, type Hints, NotFetched, type Tree, UnreadableFile, type Wanted } from '../../map/tree.ts';
import { memo } from '../../support/memo.ts';
import { allOrFirstFailure } from '../../support/settle.ts';
import type { GitHubClient } from '../client/client.ts';
import { type Directory, type GitObject, type GitObjects, objectsOf, type RepositoryName } from './git-objects.ts';

/** How many imports deep to guess from a file that is read. */
const STEPS_AHEAD = 2;

function keyOf({ kind, path }: Wanted): string {
  return `${kind}:${path}`;
}

/** One commit of a repository, fetched a batch of files at a time. */
export class RemoteTree implements Tree {
  readonly #source: GitObjects;
  readonly #commit: string;
  readonly #objects: Map<string, GitObject> = new Map();
  readonly #onTheWay: Map<string, Promise<void>> = new Map();
  /** Files that a question stumbled on or may soon, and whose imports are to be guessed once they are read. */
  readonly #leads: Set<string> = new Set();
  #hints: Hints | undefined;

  constructor(client: GitHubClient, commit: string, repository?: RepositoryName) {
    this.#source = objectsOf(client, repository);
    this.#commit = commit;
  }

  read(path: string): string | undefined {
    const object = this.#held({ kind: 'file', path });
    if (object && 'unreadable' in object) throw new UnreadableFile(object.unreadable);
    if (this.#leads.delete(path)) this.#guessImports(path, object, STEPS_AHEAD);
    return object && 'text' in object ? object.text : undefined;
  }

  list(directory: string): ReadonlyMap<string, EntryKind> | undefined {
    const object = this.#held({ kind: 'directory', path: directory });
    return object && 'entries' in object ? object.entries : undefined;
  }

  /** Fetches it if need be. Undefined where there is no such directory. */
  async directory(path: string): Promise<Directory | undefined> {
    await this.fetch([{ kind: 'directory', path }]);
    const object = this.#held({ kind: 'directory', path });
    return object && 'entries' in object ? object : undefined;
  }

  /** For a pull request's own commit. */
  within(allowance: ReadingAllowance): Tree {
    return {
      allowance,
      read: (path) => this.read(path),
      list: (path) => this.list(path),
      fetch: (wanted) => this.fetch(wanted, allowance),
      follow: (hints) => this.follow(hints),
    };
  }

  /** With an allowance, which is for a pull request's own commit, it may throw `OverAllowance`. */
  async fetch(wanted: readonly Wanted[], allowance?: ReadingAllowance): Promise<void> {
    allowance?.check();
    // A stranger's text does not choose what is fetched ahead.
    if (allowance) for (const { path } of wanted) this.#leads.delete(path);
    const missing = wanted.filter((item) => !this.#objects.has(keyOf(item)));
    await allOrFirstFailure(
      missing.map((item) => memo(this.#onTheWay, keyOf(item), () => this.#load(item, allowance))),
    );
  }

  expect(wanted: readonly Wanted[]): void {
    for (const item of wanted) {
      this.#guessInside(item, this.#objects.get(keyOf(item)));
      this.#guess(item, (guessed) => this.#guessInside(item, guessed));
    }
  }

  follow(hints: Hints): void {
    this.#hints = hints;
  }

  /** Takes a file that came with another query. */
  hold(path: string, object: GitObject): void {
    this.#objects.set(keyOf({ kind: 'file', path }), object);
  }

  async #load(wanted: Wanted, allowance: ReadingAllowance | undefined): Promise<void> {
    try {
      const { kind, path } = wanted;
      this.#objects.set(keyOf(wanted), await this.#source.load({ kind, path, commit: this.#commit }, allowance));
    } finally {
      this.#onTheWay.delete(keyOf(wanted));
    }
  }

  #guess({ kind, path }: Wanted, then: (object: GitObject) => void): void {
    const key = keyOf({ kind, path });
    if (this.#objects.has(key)) return;
    this.#source.guess({
      address: { kind, path, commit: this.#commit },
      isStillWanted: () => !this.#objects.has(key) && !this.#onTheWay.has(key),
      take: (guessed) => {
        this.#objects.set(key, guessed);
        if (kind === 'file') this.#leads.add(path);
        then(guessed);
      },
    });
  }

  #guessInside({ path }: Wanted, object: GitObject | undefined): void {
    if (object && 'entries' in object) this.expect(this.#hints?.inside(path, object.entries) ?? []);
  }

  #guessImports(file: string, object: GitObject, steps: number): void {
    if (steps === 0 || !object || !('text' in object)) return;
    for (const path of this.#hints?.imports(file, object.text) ?? []) {
      this.#guess({ kind: 'file', path }, (guessed) => this.#guessImports(path, guessed, steps - 1));
    }
  }

  #held(wanted: Wanted): GitObject {
    const object = this.#objects.get(keyOf(wanted));
    if (object !== undefined) return object;
    if (wanted.kind === 'file') this.#leads.add(wanted.path);
    this.expect(this.#hints?.after(wanted) ?? []);
    throw new NotFetched(wanted);
  }
}
