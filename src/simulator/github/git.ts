import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Refusal } from './errors.ts';
import { createBareRepository, FAST_IMPORT, quotePath, runGit } from './git-process.ts';
import type { FileChanges } from './types.ts';

export interface CommitInput {
  parents: string[];
  /** The tree to start from, if not the first parent's. */
  tree?: string;
  /** Old path to new, applied before `files`. */
  renames?: Record<string, string>;
  files?: FileChanges;
  message: string;
  date: string;
}

export interface ChangedFile {
  status: 'added' | 'removed' | 'modified' | 'renamed' | 'changed';
  path: string;
  previous?: string;
  blob: string;
}

export interface LoggedCommit {
  oid: string;
  date: string;
  message: string;
}

export interface GitObject {
  oid: string;
  type: string;
  bytes: Buffer;
}

export interface TreeEntry {
  name: string;
  type: string;
  mode: number;
  oid: string;
}

const STATUSES: Record<string, ChangedFile['status']> = { A: 'added', D: 'removed', R: 'renamed', T: 'changed' };

function data(text: string): string {
  return `data ${Buffer.byteLength(text)}\n${text}\n`;
}

function checkedPath(path: string): string {
  if (path.includes('\0') || path.split('/').some((segment) => ['', '.', '..', '.git'].includes(segment))) {
    throw new Refusal(422, `"${path}" is not a path inside the repository`);
  }
  return quotePath(path);
}

function fileCommand([path, change]: [string, FileChanges[string]]): string {
  if (change === null) return `D ${checkedPath(path)}\n`;
  const [mode, text] = typeof change === 'string' ? ['100644', change] : ['120000', change.symlink];
  return `M ${mode} inline ${checkedPath(path)}\n${data(text)}`;
}

/** The objects of a repository and its forks, in real git. Branch names live in the model. */
export class Git {
  readonly #directory: string = createBareRepository();
  readonly #answers: Map<string, string | undefined> = new Map();

  constructor(borrowedObjects: string | undefined) {
    if (borrowedObjects) writeFileSync(join(this.#directory, 'objects/info/alternates'), `${borrowedObjects}\n`);
  }

  remove(): void {
    rmSync(this.#directory, { recursive: true, force: true });
  }

  /** One process and no index, so the cost follows the change and not the size of the tree. */
  commit({ parents, tree, renames = {}, files = {}, message, date }: CommitInput): string {
    const seconds = Math.floor(Date.parse(date) / 1000);
    if (!(seconds >= 0)) throw new Refusal(422, `"${date}" is not a date that a commit can claim`);
    const stream = [
      `commit refs/scratch\nmark :1\ncommitter simulator <> ${seconds} +0000\n${data(message)}`,
      ...parents.map((parent, index) => `${index === 0 ? 'from' : 'merge'} ${parent}\n`),
      tree ? `M 040000 ${tree} ""\n` : '',
      ...Object.entries(renames).map(([from, to]) => `R ${checkedPath(from)} ${checkedPath(to)}\n`),
      ...Object.entries(files).map(fileCommand),
      '\nget-mark :1\n',
    ];
    return runGit(this.#directory, FAST_IMPORT, stream.join('')).stdout.toString().trim();
  }

  treeOf(commit: string): string | undefined {
    return this.#ask(['rev-parse', `${commit}^{tree}`])?.trim();
  }

  /** Undefined on a conflict. */
  mergedTree(base: string, head: string): string | undefined {
    return this.#ask(['merge-tree', '--write-tree', base, head])?.trim();
  }

  mergeBase(base: string, head: string): string {
    return this.#ask(['merge-base', base, head])?.trim() ?? base;
  }

  /** What `head` changed since it left `base`. */
  changes(base: string, head: string): ChangedFile[] {
    const output = this.#ask(['diff-tree', '-r', '-z', '-M', '--merge-base', base, head]) ?? '';
    const fields = output.split('\0').reverse();
    const files: ChangedFile[] = [];
    while (fields.length > 1) {
      const [, , before = '', after = '', letters = ''] = fields.pop()?.split(' ') ?? [];
      const status = STATUSES[letters.charAt(0)] ?? 'modified';
      const previous = status === 'renamed' ? fields.pop() : undefined;
      files.push({ status, previous, path: fields.pop() ?? '', blob: status === 'removed' ? before : after });
    }
    return files;
  }

  /** Oldest first, whatever dates the commits claim. */
  log(base: string, head: string): LoggedCommit[] {
    const output = this.#ask(['log', '-z', '--reverse', '--topo-order', '--format=%H %ct %B', `${base}..${head}`]);
    return (output?.split('\0') ?? []).filter(Boolean).map((record) => {
      const [oid = '', seconds, ...words] = record.split(' ');
      const date = new Date(Number(seconds) * 1000).toISOString().replace('.000', '');
      return { oid, date, message: words.join(' ') };
    });
  }

  object(expression: string): GitObject | undefined {
    if (expression.includes('\0')) return undefined;
    const { stdout } = runGit(this.#directory, ['cat-file', '--batch', '-z'], `${expression}\0`);
    const start = stdout.indexOf('\n') + 1;
    const [, oid, type] = /^(\w{40}) (\w+) \d+\n$/.exec(stdout.toString('utf8', 0, start)) ?? [];
    return oid && type ? { oid, type, bytes: stdout.subarray(start, -1) } : undefined;
  }

  entries(tree: string): TreeEntry[] {
    return (this.#ask(['ls-tree', '-z', tree])?.split('\0') ?? []).filter(Boolean).map((line) => {
      const [mode = '', type = '', oid = ''] = line.split(/[ \t]/);
      return { name: line.slice(line.indexOf('\t') + 1), type, oid, mode: Number.parseInt(mode, 8) };
    });
  }

  /** For questions about object ids, whose answers never change. Undefined where git answers no. */
  #ask(args: string[]): string | undefined {
    const key = args.join(' ');
    if (!this.#answers.has(key)) {
      const { status, stdout } = runGit(this.#directory, args, '', [0, 1]);
      this.#answers.set(key, status === 0 ? stdout.toString() : undefined);
    }
    return this.#answers.get(key);
  }
}
