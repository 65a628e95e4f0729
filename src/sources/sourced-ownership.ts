import { Ownership, type OwnershipOptions, type Progress } from '../ownership/ownership.ts';
import type { Tree } from '../ownership/tree.ts';
import type { Layout, PackageFacts } from '../ownership/types.ts';

/** Something that may know more about maintainers than the reader does. */
export interface MapSource {
  use: 'unknown' | 'all';
  /** The packages that it has more to say of. */
  improve(packages: readonly PackageFacts[]): Promise<PackageFacts[]>;
}

export type Warn = (message: string) => void;

/** The reader's answers, passed through each source in turn. */
export class SourcedOwnership extends Ownership {
  readonly #sources: readonly MapSource[];

  constructor(tree: Tree, layout: Layout, options: OwnershipOptions, sources: readonly MapSource[]) {
    super(tree, layout, options);
    this.#sources = sources;
  }

  override async packagesIn(folders: readonly string[], progress?: Progress): Promise<Map<string, PackageFacts>> {
    const packages = await super.packagesIn(folders, progress);
    for (const source of this.#sources) {
      const asked = [...packages.values()].filter(({ complete }) => source.use === 'all' || !complete);
      if (asked.length > 0) for (const facts of await source.improve(asked)) packages.set(facts.folder, facts);
    }
    return packages;
  }
}
