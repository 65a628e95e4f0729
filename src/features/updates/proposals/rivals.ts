import type { Session } from '../../../core/session.ts';
import type { OpenChange } from '../../../facts/own-branch.ts';
import { branchOf } from '../../../facts/own-branch.ts';
import { RemoteTree } from '../../../github/git/remote-tree.ts';
import { listLatestChanges, listOpenChanges, readOpenChanges } from '../../../github/lists/open-changes.ts';
import type { Ownership } from '../../../map/ownership.ts';
import { NixReader } from '../../../map/readers/nix/reader.ts';
import { askEach, orUnknown } from '../../../map/tree.ts';
import { memo } from '../../../support/memo.ts';
import { isAt } from '../paths.ts';
import { textAt } from '../plan/values.ts';
import { reaches, versionInTitle } from '../rules/history.ts';
import type { Package } from '../types.ts';
import type { Verdict } from './types.ts';

/** Where the text of a version may stand. */
const MAY_DEFINE = /(\.(nix|json|toml|txt)|\/version)$/i;

/** One whose files are too many to list counts for the package that its title names. */
function touches({ paths, hasMorePaths, title }: OpenChange, { name, folder }: Package): boolean {
  if (hasMorePaths && title.split(':')[0]?.trim() === name) return true;
  return paths.some((path) => isAt(path, folder));
}

/**
 * Finds out whether someone has made an update already. Listing every open pull request is the dearest thing that a
 * sweep does, so that waits until an update is ready to be published.
 */
export class Rivals {
  readonly #session: Session;
  readonly #ownership: Ownership;
  /** The tips of the other branches that updates land on. */
  readonly #bases: ReadonlyMap<string, string>;
  readonly #open: Map<number, OpenChange> = new Map();
  readonly #versions: Map<string, Promise<string | undefined>> = new Map();
  #remembered: readonly number[] = [];
  #likely: Promise<void> | undefined;
  #all: Promise<void> | undefined;

  constructor(session: Session, ownership: Ownership, bases: ReadonlyMap<string, string>) {
    this.#session = session;
    this.#ownership = ownership;
    this.#bases = bases;
  }

  /** Takes the pull requests that made an update when an earlier run looked. They are read again, not believed. */
  remember(numbers: readonly number[]): void {
    this.#remembered = [...new Set(numbers)];
  }

  /** Also takes a pull request of this run, whose script may have updated other packages too. */
  add(changes: readonly OpenChange[]): void {
    for (const change of changes) this.#open.set(change.number, change);
  }

  /** Saves the work of making the update. It may miss a rival, as it reads only the latest and the remembered. */
  async glance(pkg: Package, to: string): Promise<Verdict | undefined> {
    this.#likely ??= this.#readLatest().then(async (isAll) => {
      if (!isAll) this.add(await readOpenChanges(this.#session.client, this.#remembered));
    });
    await this.#likely;
    return this.#judge(pkg, to);
  }

  /** The latest are read anew each time, since people open pull requests while a sweep runs. */
  async search(pkg: Package, to: string): Promise<Verdict | undefined> {
    if (!(await this.#readLatest())) {
      this.#all ??= listOpenChanges(this.#session.client).then((changes) => this.add(changes));
      await this.#all;
    }
    return this.#judge(pkg, to);
  }

  /** Returns whether there are no others. */
  async #readLatest(): Promise<boolean> {
    const { changes, isAll } = await listLatestChanges(this.#session.client);
    this.add(changes);
    return isAll;
  }

  async #judge(pkg: Package, to: string): Promise<Verdict | undefined> {
    const own = branchOf(pkg.name);
    const changes = [...this.#open.values()]
      .filter((change) => change.branch !== own && touches(change, pkg))
      .sort((one, other) => one.number - other.number);
    const versions = await Promise.all(changes.map((change) => this.#versionIn(pkg, change)));
    // After a renumbering, today's version is itself the higher one.
    const makesIt = (version: string | undefined): boolean => version !== pkg.version && reaches(version, to);
    const rival = changes.find((_, index) => makesIt(versions[index]));
    if (rival) return { status: 'open', pull: rival.number, reason: 'that pull request makes it already' };
    for (const [branch, commit] of this.#bases) {
      if (makesIt(await this.#versionAt(pkg, commit, [pkg.file])))
        return { status: 'skipped', reason: `${branch} has it already` };
    }
    return undefined;
  }

  /** A title is believed only where the files do not tell. */
  async #versionIn(pkg: Package, { head, paths, title, hasMorePaths }: OpenChange): Promise<string | undefined> {
    const own = paths.filter((path) => isAt(path, pkg.folder) && MAY_DEFINE.test(path));
    if (hasMorePaths) own.push(pkg.file);
    return own.length > 0 ? ((await this.#versionAt(pkg, head, own)) ?? versionInTitle(title)) : undefined;
  }

  /** The version that the package would have with these files as they are at that commit. Nothing of theirs is run. */
  #versionAt(
    { name, folder, isAttribute }: Package,
    commit: string,
    paths: readonly string[],
  ): Promise<string | undefined> {
    return memo(this.#versions, [commit, name, ...paths].join('\0'), async () => {
      const tree = new RemoteTree(this.#session.client, commit);
      const texts = await askEach(tree, paths, (path) => orUnknown(() => tree.read(path)));
      const files = new Map(paths.map((path, index) => [path, typeof texts[index] === 'string' ? texts[index] : null]));
      const reader = await this.#ownership.reader;
      if (isAttribute && reader instanceof NixReader) {
        const version = await reader.inspectAttribute(name, (value) => textAt(value, 'version'), files);
        return typeof version === 'string' ? version : undefined;
      }
      const [after] = await this.#ownership.afterChange([{ folder, files }]);
      return after?.version ?? undefined;
    });
  }
}
