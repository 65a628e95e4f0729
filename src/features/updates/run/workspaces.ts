import { copyFileSync, lstatSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { git, gitBytes } from '../../../support/git/run-git.ts';
import { readState } from '../files.ts';
import { fail } from '../stop.ts';
import type { ChangedFile, FileState } from '../types.ts';
import { initialise, NO_SETTINGS, type Snapshot, takeSnapshot } from './snapshot.ts';

const MOST_CHANGES = 1000;
const LARGEST_CHANGE = 64 * 1024 * 1024;

/**
 * A copy of the work tree for programs to work in. It has a repository that they may commit to, which holds nothing
 * of the original's configuration: `git worktree` would share that, and with it a stored token.
 */
export class Workspace {
  readonly root: string;
  readonly home: string;
  readonly #index: string;
  readonly #snapshot: Snapshot;

  constructor(folder: string, snapshot: Snapshot) {
    this.root = join(folder, 'tree');
    this.home = join(folder, 'home');
    this.#index = join(folder, 'index');
    this.#snapshot = snapshot;
  }

  async reset(): Promise<void> {
    const { gitDir, commit } = this.#snapshot;
    for (const folder of [join(this.root, '.git'), this.home]) rmSync(folder, { recursive: true, force: true });
    for (const folder of [this.root, this.home]) mkdirSync(folder, { recursive: true });
    await this.#git('read-tree', '--reset', '-u', commit);
    await this.#git('clean', '-ffdxq');
    const own = await initialise(this.root);
    writeFileSync(join(own, 'objects/info/alternates'), `${gitDir}/objects\n`);
    copyFileSync(this.#index, join(own, 'index'));
    await git(this.root, ['update-ref', 'HEAD', commit], { env: NO_SETTINGS });
  }

  /** Compares the files themselves, whatever a program has committed or staged. New files that git ignores are left out. */
  async changes(): Promise<ChangedFile[]> {
    await this.#git('add', '--all');
    const listing = await this.#git('diff-index', '--cached', '-z', '--no-renames', this.#snapshot.commit);
    const entries = [...listing.toString().matchAll(/:(\d+) (\d+) (\w+) \w+ \w\0([^\0]+)\0/g)];
    if (entries.length > MOST_CHANGES) fail(`it changed ${entries.length} files`);
    const changes: ChangedFile[] = [];
    for (const [, oldMode, newMode, id = '', path = ''] of entries) {
      const isDeleted = newMode === '000000';
      if (newMode === '160000') fail(`it left a stray repository: ${path}`);
      if (!isDeleted && lstatSync(join(this.root, path)).size > LARGEST_CHANGE) fail(`${path} is larger than 64 MiB`);
      const mode = oldMode as FileState['mode'];
      const before = oldMode === '000000' ? null : { mode, content: await this.#git('cat-file', 'blob', id) };
      changes.push({ path, before, after: isDeleted ? null : readState(this.root, path) });
    }
    return changes;
  }

  #git(...args: string[]): Promise<Buffer> {
    const { gitDir } = this.#snapshot;
    const env = { ...NO_SETTINGS, GIT_DIR: gitDir, GIT_WORK_TREE: this.root, GIT_INDEX_FILE: this.#index };
    return gitBytes(this.root, args, { env });
  }
}

/** Nothing is copied until the first is needed, and each is used again. */
export class Workspaces {
  readonly #root: string;
  readonly #idle: Workspace[] = [];
  #scratch: string | undefined;
  #snapshot: Promise<Snapshot> | undefined;

  constructor(root: string) {
    this.#root = root;
  }

  async use<Result>(work: (workspace: Workspace) => Promise<Result>): Promise<Result> {
    const workspace = this.#idle.pop() ?? (await this.#create());
    // One that cannot be reset is not offered again.
    await workspace.reset();
    try {
      return await work(workspace);
    } finally {
      this.#idle.push(workspace);
    }
  }

  readonly close = (): void => {
    process.off('exit', this.close);
    const scratch = this.#scratch;
    [this.#scratch, this.#snapshot, this.#idle.length] = [undefined, undefined, 0];
    try {
      if (scratch) rmSync(scratch, { recursive: true, force: true });
    } catch {
      // A script may leave a read-only folder; that must not cost the results.
    }
  };

  async #create(): Promise<Workspace> {
    if (!this.#scratch) process.once('exit', this.close);
    this.#scratch ??= realpathSync(mkdtempSync(join(tmpdir(), 'upkeep-update-')));
    this.#snapshot ??= takeSnapshot(this.#root, join(this.#scratch, 'snapshot'));
    return new Workspace(mkdtempSync(join(this.#scratch, 'work-')), await this.#snapshot);
  }
}
