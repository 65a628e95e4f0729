import { RemoteTree } from '../github/remote-tree.ts';
import { listOpenChanges } from '../github/update-branches.ts';
import type { Session } from '../jobs/session.ts';
import { memo } from '../memo.ts';
import type { Ownership } from '../ownership/ownership.ts';
import { askEach, orUnknown } from '../ownership/tree.ts';
import type { OpenChange } from '../rules/own-branch.ts';
import { branchOf } from '../rules/own-branch.ts';
import type { Package } from '../updates/types.ts';
import { reaches, versionInTitle } from './rules/history.ts';
import type { Verdict } from './types.ts';

/** Where the text of a version may stand. */
const MAY_DEFINE = /(\.(nix|json|toml|txt)|\/version)$/i;

/** Open pull requests by each file that they change and each folder above it, or by name if their files are too many. */
type Index = Map<string, Set<OpenChange>>;

function addTo(index: Index, changes: readonly OpenChange[]): Index {
  for (const change of changes) {
    const places = change.paths.flatMap((path) =>
      path.split('/').map((_, depth, all) => all.slice(0, depth + 1).join('/')),
    );
    if (change.hasMorePaths) places.push(`name:${change.title.split(':')[0]?.trim()}`);
    for (const place of places) memo(index, place, () => new Set()).add(change);
  }
  return index;
}

/** Finds out whether someone has made an update already. It asks GitHub nothing until there is one to propose. */
export class Rivals {
  readonly #session: Session;
  readonly #ownership: Ownership;
  /** The tips of the other branches that updates land on. */
  readonly #bases: ReadonlyMap<string, string>;
  #open: Promise<Index> | undefined;

  constructor(session: Session, ownership: Ownership, bases: ReadonlyMap<string, string>) {
    this.#session = session;
    this.#ownership = ownership;
    this.#bases = bases;
  }

  /** Takes in a pull request of this run, whose script may have updated other packages too. */
  async add(change: OpenChange): Promise<void> {
    if (this.#open) addTo(await this.#open, [change]);
  }

  async judge(pkg: Package, to: string): Promise<Verdict | undefined> {
    this.#open ??= listOpenChanges(this.#session.client).then((changes) => addTo(new Map(), changes));
    const index = await this.#open;
    const touching = new Set([...(index.get(pkg.folder) ?? []), ...(index.get(`name:${pkg.name}`) ?? [])]);
    const changes = [...touching].filter(({ branch }) => branch !== branchOf(pkg.name));
    const versions = await Promise.all(changes.map((change) => this.#versionIn(pkg, change)));
    const rival = changes.find((_, index) => reaches(versions[index], to));
    if (rival) return { status: 'open', pull: rival.number, reason: 'that pull request makes it already' };
    for (const [branch, commit] of this.#bases) {
      if (reaches(await this.#versionAt(pkg, commit, [pkg.file]), to))
        return { status: 'skipped', reason: `${branch} has it already` };
    }
    return undefined;
  }

  /** A title is believed only where the files do not tell. */
  async #versionIn(pkg: Package, { head, paths, title, hasMorePaths }: OpenChange): Promise<string | undefined> {
    const own = paths.filter((path) => `${path}/`.startsWith(`${pkg.folder}/`) && MAY_DEFINE.test(path));
    if (hasMorePaths) own.push(pkg.file);
    return own.length > 0 ? ((await this.#versionAt(pkg, head, own)) ?? versionInTitle(title)) : undefined;
  }

  /** The version that the package would have with these files as they are at that commit. Nothing of theirs is run. */
  async #versionAt({ folder }: Package, commit: string, paths: readonly string[]): Promise<string | undefined> {
    const tree = new RemoteTree(this.#session.client, commit);
    const texts = await askEach(tree, paths, (path) => orUnknown(() => tree.read(path)));
    const files = new Map(paths.map((path, index) => [path, typeof texts[index] === 'string' ? texts[index] : null]));
    const [after] = await this.#ownership.afterChange([{ folder, files }]);
    return after?.version ?? undefined;
  }
}
