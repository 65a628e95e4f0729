import { createHash } from 'node:crypto';

export const MODES = { file: '100644', executable: '100755', symlink: '120000', submodule: '160000', tree: '40000' };
export const EMPTY_TREE = '4b825dc642cb6eb9a060e54bf8d69288fbee4904';

export interface Leaf {
  mode: string;
  oid: string;
}

export interface TreeEntry extends Leaf {
  name: string;
  /** What git sorts by, and the entry as git stores it; both hold one byte a character. */
  key: string;
  raw: string;
}

export interface Identity {
  name: string;
  email: string;
  date: string;
}

export interface CommitContent {
  tree: string;
  parents: string[];
  author: Identity;
  committer: Identity;
  message: string;
  signature?: string;
}

export interface Commit extends CommitContent {
  type: 'commit';
  /** Greater than that of every ancestor. */
  generation: number;
}

export interface Tag {
  type: 'tag';
  name: string;
  target: string;
  tagger: Identity;
  message: string;
}

export type GitObject =
  { type: 'blob'; size: number; read(): Buffer } | { type: 'tree'; entries: readonly TreeEntry[] } | Commit | Tag;

export function typeOfMode(mode: string): 'tree' | 'commit' | 'blob' {
  return mode === MODES.tree ? 'tree' : mode === MODES.submodule ? 'commit' : 'blob';
}

export function treeEntry(name: string, { mode, oid }: Leaf): TreeEntry {
  const bytes = Buffer.from(name).toString('latin1');
  const raw = `${mode} ${bytes}\0${Buffer.from(oid, 'hex').toString('latin1')}`;
  return { name, mode, oid, key: mode === MODES.tree ? `${bytes}/` : bytes, raw };
}

function signed({ name, email, date }: Identity): string {
  return `${name} <${email}> ${Date.parse(date) / 1000} +0000`;
}

/** Without a signature, this is the text that one is made over. */
export function commitText({ tree, parents, author, committer, message, signature }: CommitContent): string {
  const headers = [
    `tree ${tree}`,
    ...parents.map((parent) => `parent ${parent}`),
    `author ${signed(author)}`,
    `committer ${signed(committer)}`,
    ...(signature === undefined ? [] : [`gpgsig ${signature.trimEnd().replaceAll('\n', '\n ')}`]),
  ];
  return `${headers.join('\n')}\n\n${message}\n`;
}

export function bytesOf(object: GitObject): Buffer {
  switch (object.type) {
    case 'blob':
      return object.read();
    case 'tree':
      return Buffer.from(object.entries.map(({ raw }) => raw).join(''), 'latin1');
    case 'commit':
      return Buffer.from(commitText(object));
    case 'tag': {
      const { target, name, tagger, message } = object;
      return Buffer.from(`object ${target}\ntype commit\ntag ${name}\ntagger ${signed(tagger)}\n\n${message}\n`);
    }
  }
}

export function oidOf(type: string, bytes: Buffer): string {
  return createHash('sha1').update(`${type} ${bytes.length}\0`).update(bytes).digest('hex');
}

/** Git objects with their true ids, held in memory: a process for each would cost more than all the rest. */
export class ObjectStore {
  readonly #objects: Map<string, GitObject> = new Map([[EMPTY_TREE, { type: 'tree', entries: [] }]]);
  readonly #borrowed: ObjectStore | undefined;

  constructor(borrowed?: ObjectStore) {
    this.#borrowed = borrowed;
  }

  find(oid: string): GitObject | undefined {
    return this.#objects.get(oid) ?? this.#borrowed?.find(oid);
  }

  /** The commit that an abbreviated id stands for, if there is exactly one. */
  expand(prefix: string): string | undefined {
    const matches = [...this.#objects].filter(([oid, { type }]) => type === 'commit' && oid.startsWith(prefix));
    return matches.length === 1 ? matches[0]?.[0] : undefined;
  }

  get<Type extends GitObject['type']>(type: Type, oid: string): Extract<GitObject, { type: Type }> {
    const object = this.find(oid);
    if (object?.type !== type) throw new Error(`${oid} is not a ${type}`);
    return object as Extract<GitObject, { type: Type }>;
  }

  put(object: GitObject, oid: string = oidOf(object.type, bytesOf(object))): string {
    if (!this.#objects.has(oid)) this.#objects.set(oid, object);
    return oid;
  }

  putBlob(content: string | Buffer): string {
    const bytes = Buffer.from(content);
    return this.put({ type: 'blob', size: bytes.length, read: () => bytes });
  }

  putTree(entries: TreeEntry[]): string {
    return this.put({ type: 'tree', entries: entries.sort((one, other) => (one.key < other.key ? -1 : 1)) });
  }

  putCommit(content: CommitContent): string {
    const generation = 1 + Math.max(0, ...content.parents.map((parent) => this.get('commit', parent).generation));
    return this.put({ type: 'commit', generation, ...content });
  }
}
