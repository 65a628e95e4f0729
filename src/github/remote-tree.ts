import { memo } from '../memo.ts';
import { type EntryKind, NotFetched, type Tree, UnreadableFile, type Wanted } from '../ownership/tree.ts';
import { allOrFirstFailure } from '../settle.ts';
import type { GitHubClient } from './client.ts';
import { type GitObject, type GitObjects, objectsOf, type RepositoryName } from './git-objects.ts';

function keyOf({ kind, path }: Wanted): string {
  return `${kind}:${path}`;
}

/** One commit of a repository, fetched a batch of files at a time. */
export class RemoteTree implements Tree {
  readonly #source: GitObjects;
  readonly #commit: string;
  readonly #objects: Map<string, GitObject> = new Map();
  readonly #onTheWay: Map<string, Promise<void>> = new Map();

  constructor(client: GitHubClient, commit: string, repository?: RepositoryName) {
    this.#source = objectsOf(client, repository);
    this.#commit = commit;
  }

  read(path: string): string | undefined {
    const object = this.#held({ kind: 'file', path });
    if (object && 'unreadable' in object) throw new UnreadableFile(object.unreadable);
    return object && 'text' in object ? object.text : undefined;
  }

  list(directory: string): ReadonlyMap<string, EntryKind> | undefined {
    const object = this.#held({ kind: 'directory', path: directory });
    return object && 'entries' in object ? object.entries : undefined;
  }

  async fetch(wanted: readonly Wanted[]): Promise<void> {
    const missing = wanted.filter((item) => !this.#objects.has(keyOf(item)));
    await allOrFirstFailure(missing.map((item) => memo(this.#onTheWay, keyOf(item), () => this.#load(item))));
  }

  /** Takes a file that came with another query. */
  hold(path: string, object: GitObject): void {
    this.#objects.set(keyOf({ kind: 'file', path }), object);
  }

  async #load(wanted: Wanted): Promise<void> {
    try {
      const { kind, path } = wanted;
      this.#objects.set(keyOf(wanted), await this.#source.load({ kind, path, commit: this.#commit }));
    } finally {
      this.#onTheWay.delete(keyOf(wanted));
    }
  }

  #held(wanted: Wanted): GitObject {
    const object = this.#objects.get(keyOf(wanted));
    if (object === undefined) throw new NotFetched(wanted);
    return object;
  }
}
