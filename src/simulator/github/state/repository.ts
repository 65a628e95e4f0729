import { found, notSimulated, Refusal } from '../errors.ts';
import type { Git } from '../git/git.ts';
import { type Leaf, MODES } from '../git/objects.ts';
import { entryAt } from '../git/trees.ts';
import type { Account } from './account.ts';

/** The names in one repository. A fork shares its parent's objects, as on GitHub. */
export class Repository {
  readonly id: number;
  readonly git: Git;
  readonly name: string;
  readonly parent: Repository | undefined;
  readonly branches: Map<string, Branch> = new Map();
  /** Name to a commit, or to a tag object. */
  readonly tags: Map<string, string> = new Map();
  /** `refs/pull/…` and the like. */
  readonly hiddenRefs: Map<string, string> = new Map();
  readonly releases: Release[] = [];
  /** Oldest first. */
  readonly pushes: (Push & { branch: string })[] = [];
  owner: string;
  archived: boolean = false;
  deleted: boolean = false;

  constructor(id: number, fullName: string, git: Git, parent?: Repository) {
    const [owner = '', name = ''] = fullName.split('/');
    this.id = id;
    this.owner = owner;
    this.name = name;
    this.git = git;
    this.parent = parent;
  }

  get fullName(): string {
    return `${this.owner}/${this.name}`;
  }

  get defaultBranch(): Branch {
    return this.parent?.defaultBranch ?? found(this.branches.values().next().value, `branch in ${this.fullName}`);
  }

  /** Drafts show only to those who can push. */
  get published(): Release[] {
    return this.releases.filter(({ draft }) => !draft);
  }

  get latestRelease(): Release | undefined {
    return this.published.findLast(({ prerelease }) => !prerelease);
  }

  branch(name: string): Branch {
    return found(this.branches.get(name), `branch "${name}"`);
  }

  addBranch(name: string, oid: string): Branch {
    if (/^$|^[-/.]|[/.]$|\.lock$|\.\.|\/[/.]|@\{|[\s~^:?*[\\]/.test(name)) {
      throw new Refusal(422, `refs/heads/${name} is not a valid ref name.`);
    }
    if (this.branches.has(name)) throw new Refusal(422, 'Reference already exists');
    for (const other of this.branches.keys()) {
      const [short, long] = other.length < name.length ? [other, name] : [name, other];
      if (long[short.length] === '/' && long.startsWith(short)) {
        throw new Refusal(422, `Reference update failed: refs/heads/${other} is in the way`);
      }
    }
    const branch = { repository: this, name, oid };
    this.branches.set(name, branch);
    return branch;
  }

  /** Every branch and tag, by its full name. */
  refs(): Map<string, string> {
    return new Map([
      ...[...this.branches.values()].map(({ name, oid }) => [`refs/heads/${name}`, oid] as const),
      ...[...this.tags].map(([name, oid]) => [`refs/tags/${name}`, oid] as const),
    ]);
  }

  /** The full name and target of a ref, found as git finds it: a tag before a branch of the same name. */
  findRef(written: string): [name: string, oid: string] | undefined {
    for (const name of [written, `refs/${written}`, `refs/tags/${written}`, `refs/heads/${written}`]) {
      const [, kind, short = ''] = /^refs\/(heads|tags)\/(.+)$/.exec(name) ?? [];
      const oid = kind === 'heads' ? this.branches.get(short)?.oid : kind ? this.tags.get(short) : undefined;
      const target = oid ?? this.hiddenRefs.get(name);
      if (target) return [name, target];
    }
    return undefined;
  }

  /** The commit that a ref or an object id stands for. */
  findCommit(revision: string): string | undefined {
    return this.#peel(this.#findObject(revision));
  }

  /** Reads `revision` or `revision:path`. */
  lookUp(expression: string): string | undefined {
    const [revision = '', ...path] = expression.split(':');
    const oid = this.#findObject(revision);
    if (oid === undefined || path.length === 0) return oid;
    const entry = this.#entry(oid, path.join(':'));
    return entry?.mode === MODES.submodule ? undefined : entry?.oid;
  }

  #entry(oid: string, path: string): Leaf | undefined {
    if (this.git.store.find(oid)?.type === 'tree') return entryAt(this.git.store, oid, path);
    const commit = this.#peel(oid);
    return commit === undefined ? undefined : this.git.entry(commit, path);
  }

  #peel(oid: string | undefined): string | undefined {
    const object = oid === undefined ? undefined : this.git.store.find(oid);
    return object?.type === 'tag' ? object.target : object?.type === 'commit' ? oid : undefined;
  }

  #findObject(revision: string): string | undefined {
    const [, start, step] = /^(.+)(\^\{\w*\}|[\^~]\d*)$/.exec(revision) ?? [];
    if (start !== undefined && step !== undefined) return this.#follow(this.findCommit(start), step);
    if (revision === 'HEAD') return this.defaultBranch.oid;
    if (/^[0-9a-f]{40}$/.test(revision)) return this.git.store.find(revision) && revision;
    const oid = this.findRef(revision)?.[1];
    return oid ?? (/^[0-9a-f]{7,39}$/.test(revision) ? this.git.store.expand(revision) : undefined);
  }

  #follow(commit: string | undefined, step: string): string | undefined {
    if (commit === undefined || ['^{}', '^{commit}', '^0', '~0'].includes(step)) return commit;
    const { tree, parents } = this.git.read(commit);
    if (step === '^{tree}') return tree;
    if (step.endsWith('}')) notSimulated(`the revision suffix ${step}`);
    const count = Number(step.slice(1) || 1);
    return step.startsWith('^') ? parents[count - 1] : this.#follow(parents[0], `~${count - 1}`);
  }
}

export interface Push {
  id: number;
  by: Account;
  before: string;
  after: string;
  at: string;
  force: boolean;
}

export interface Branch {
  repository: Repository;
  name: string;
  oid: string;
}

export interface Release {
  id: number;
  tag: string;
  prerelease: boolean;
  draft: boolean;
  notes: string;
  at: string;
}
