import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** Text, `null` to delete, or an entry of another kind. */
export type FileChange = string | null | { symlink: string };

export interface CommitInput {
  parent: string | undefined;
  files: Record<string, FileChange>;
  message: string;
  date: string;
  /** A folder whose files lie under `files`. */
  folder?: string | undefined;
}

export interface ChangedFile {
  status: 'added' | 'removed' | 'modified' | 'renamed';
  path: string;
  previous?: string | undefined;
}

const STATUSES: Record<string, ChangedFile['status']> = { A: 'added', D: 'removed', R: 'renamed' };

/** The objects of a repository and its forks, in real git. Branch names live in the model. */
export class Git {
  readonly #directory: string = mkdtempSync(join(tmpdir(), 'upkeep-github-'));

  constructor() {
    this.#must(['init', '--bare', '--quiet', '--template=']);
  }

  remove(): void {
    rmSync(this.#directory, { recursive: true, force: true });
  }

  commit({ parent, files, message, date, folder }: CommitInput): string {
    this.#must(['read-tree', parent ?? '--empty']);
    // The threshold sends every file into one pack, which is far quicker than loose objects.
    const bulk = ['-c', 'core.bigFileThreshold=1', '-c', 'core.compression=0'];
    if (folder) this.#must([...bulk, '-C', resolve(folder), '--work-tree=.', 'add', '--all']);
    const entries = Object.entries(files).map(([path, change]) => {
      if (change === null) return `0 ${'0'.repeat(40)}\t${path}\0`;
      const [mode, text] = typeof change === 'string' ? ['100644', change] : ['120000', change.symlink];
      return `${mode} ${this.#must(['hash-object', '-w', '--stdin'], text)}\t${path}\0`;
    });
    this.#must(['update-index', '-z', '--index-info'], entries.join(''));
    return this.commitTree(this.#must(['write-tree']), parent ? [parent] : [], message, date);
  }

  commitTree(tree: string, parents: string[], message: string, date: string): string {
    return this.#must(['commit-tree', tree, ...parents.flatMap((parent) => ['-p', parent])], message, date);
  }

  /** Undefined on a conflict. */
  mergedTree(base: string, head: string): string | undefined {
    return this.#run(['merge-tree', '--write-tree', base, head])?.trim();
  }

  mergeBase(base: string, head: string): string {
    return this.#must(['merge-base', base, head]);
  }

  changes(base: string, head: string): ChangedFile[] {
    const fields = this.#must(['diff', '--name-status', '-z', '-M', `${base}...${head}`]).split('\0');
    const files: ChangedFile[] = [];
    while (fields.length > 1) {
      const status = STATUSES[fields.shift()?.[0] ?? ''] ?? 'modified';
      const previous = status === 'renamed' ? fields.shift() : undefined;
      files.push({ status, previous, path: fields.shift() ?? '' });
    }
    return files;
  }

  /** Oldest first. */
  log(base: string, head: string): { oid: string; subject: string }[] {
    const lines = this.#must(['log', '--reverse', '--format=%H %s', `${base}..${head}`]).split('\n');
    return lines.filter(Boolean).map((line) => ({ oid: line.slice(0, 40), subject: line.slice(41) }));
  }

  text(expression: string): string | undefined {
    return this.#run(['cat-file', 'blob', '--end-of-options', expression]);
  }

  entries(expression: string): { name: string; type: string; mode: number }[] | undefined {
    const lines = this.#run(['ls-tree', '-z', '--end-of-options', expression])?.split('\0');
    return lines?.filter(Boolean).map((line) => {
      const [mode = '', type = ''] = line.split(' ');
      return { name: line.slice(line.indexOf('\t') + 1), type, mode: Number.parseInt(mode, 8) };
    });
  }

  #must(args: string[], input?: string, date?: string): string {
    const output = this.#run(args, input, date);
    if (output === undefined) throw new Error(`git ${args.join(' ')} failed; the simulator needs git 2.38 or later`);
    return output.replace(/\n$/, '');
  }

  #run(args: string[], input?: string, date?: string): string | undefined {
    const env: NodeJS.ProcessEnv = { PATH: process.env.PATH, GIT_DIR: this.#directory, GIT_CONFIG_NOSYSTEM: '1' };
    for (const role of ['AUTHOR', 'COMMITTER']) {
      env[`GIT_${role}_NAME`] = 'simulator';
      env[`GIT_${role}_EMAIL`] = 'simulator@example.invalid';
      env[`GIT_${role}_DATE`] = date;
    }
    const result = spawnSync('git', args, { env, input, encoding: 'utf8', maxBuffer: 2 ** 28 });
    return result.status === 0 ? result.stdout : undefined;
  }
}
