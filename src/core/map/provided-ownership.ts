import { Ownership, type OwnershipOptions, type Progress } from '../../map/ownership.ts';
import type { Tree } from '../../map/tree.ts';
import type { Layout, PackageFacts, Person } from '../../map/types.ts';

/** Something that may know more about maintainers than the reader does. */
export interface MapProvider {
  use: 'unknown' | 'all';
  /** The packages that it has more to say of. */
  improve(packages: readonly PackageFacts[]): Promise<PackageFacts[]>;
}

export type Warn = (message: string) => void;

/** A source does not say how a person reaches a package, so only those whom this repository is seen to name count. */
function withoutInherited(told: PackageFacts, read: PackageFacts, named: ReadonlySet<number>): PackageFacts {
  function counts({ id }: Person): boolean {
    return named.has(id) || read.maintainers.some((person) => person.id === id);
  }
  const likely = told.likely?.filter(counts);
  if (told.maintainers.every(counts)) return { ...told, ...(likely && { likely }) };
  return {
    ...read,
    version: told.version,
    maintainers: told.maintainers.filter(counts),
    named: told.named.filter(counts),
    teams: told.teams.filter(({ members }) => members.length > 0 && members.every(counts)),
  };
}

/** The reader's answers, passed through each source in turn. */
export class ProvidedOwnership extends Ownership {
  readonly #sources: readonly MapProvider[];

  constructor(tree: Tree, layout: Layout, options: OwnershipOptions, sources: readonly MapProvider[]) {
    super(tree, layout, options);
    this.#sources = sources;
  }

  override async packagesIn(folders: readonly string[], progress?: Progress): Promise<Map<string, PackageFacts>> {
    const packages = await super.packagesIn(folders, progress);
    for (const source of this.#sources) {
      // A source knows only ids, and would drop the logins that a package writes as text.
      const asked = [...packages.values()].filter(
        ({ complete, statement }) => statement === undefined && (source.use === 'all' || !complete),
      );
      if (asked.length === 0) continue;
      const improved = await source.improve(asked);
      const named = await this.namedIn(improved.map(({ folder }) => folder));
      for (const told of improved) {
        const [read, here] = [packages.get(told.folder), named?.get(told.folder)];
        packages.set(told.folder, read && here ? withoutInherited(told, read, here) : told);
      }
    }
    return packages;
  }
}
