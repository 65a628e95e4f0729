import { resolve } from 'node:path';
import type { Config } from '../../config/schema.ts';
import { FolderTree } from '../../map/folder-tree.ts';
import { Ownership } from '../../map/ownership.ts';
import { NixReader } from '../../map/readers/nix/reader.ts';
import type { Tree } from '../../map/tree.ts';
import type { PackageDetails } from '../../map/types.ts';
import type { SyntaxCache } from '../../nix/language/evaluator.ts';
import { Unknown, type Value } from '../../nix/language/values.ts';
import { memo } from '../../support/memo.ts';
import { isAt } from './paths.ts';
import { mirrorSitesOf } from './plan/mirror-list.ts';
import { MAIN_SYSTEM, overlayFor } from './plan/overlay.ts';
import type { Mirrors } from './sources/mirrors.ts';
import { skip } from './stop.ts';
import type { Package } from './types.ts';

export interface View {
  /** Files to read in place of those on disk; null for none. */
  files?: ReadonlyMap<string, string | null>;
  system?: string;
}

/** Planning evaluates a package several times over, and need not open its files each time. */
class HoldingTree extends FolderTree {
  held: Map<string, string | undefined> | undefined;

  override read(path: string): string | undefined {
    return this.held ? memo(this.held, path, () => super.read(path)) : super.read(path);
  }
}

/** A checkout or a plain folder, read through the evaluator with the fetchers modelled. */
export class WorkTree {
  readonly root: string;
  readonly config: Config;
  readonly #files: HoldingTree;
  readonly #borrowed: Tree | undefined;
  readonly #systems: Map<string, Ownership> = new Map();
  /** An attribute with changed files is evaluated in a package set of its own, which need not parse everything anew. */
  readonly #syntax: SyntaxCache = new Map();
  #mirrors: Promise<Mirrors> | undefined;

  constructor(root: string, config: Config, borrowed?: Tree) {
    this.root = resolve(root);
    this.config = config;
    this.#files = new HoldingTree(this.root);
    this.#borrowed = borrowed;
  }

  get files(): Tree {
    return this.#files;
  }

  /** Reads each file once while `work` runs, which must write none, and then lets go of all that was evaluated. */
  async holding<Result>(work: () => Promise<Result>): Promise<Result> {
    this.#files.held = new Map();
    try {
      return await work();
    } finally {
      this.#files.held = undefined;
      this.#systems.clear();
      this.#syntax.clear();
    }
  }

  mirrors(): Promise<Mirrors> {
    this.#mirrors ??= mirrorSitesOf(this.#borrowed ?? this.files).then((sites) => ({
      sites,
      redirects: this.config.updates.mirrors,
    }));
    return this.#mirrors;
  }

  ownership(system: string = MAIN_SYSTEM): Ownership {
    return memo(
      this.#systems,
      system,
      () =>
        new Ownership(this.files, this.config.layout, {
          overlay: overlayFor(system),
          borrowed: this.#borrowed,
          syntax: this.#syntax,
        }),
    );
  }

  /** Without the modelled fetchers, so that it lists what `upkeep map` does. */
  map(): Ownership {
    return new Ownership(this.files, this.config.layout, { borrowed: this.#borrowed });
  }

  async details({ name, folder, isAttribute }: Package): Promise<PackageDetails | undefined> {
    const reader = await this.ownership().reader;
    if (isAttribute && reader instanceof NixReader) return reader.attributeDetails(name);
    return (await reader.details([folder], {})).get(folder);
  }

  /** Those of the paths that are not the package's own. */
  async notOwnedBy({ folder, file, isAttribute }: Package, paths: readonly string[]): Promise<string[]> {
    const folders = await this.ownership().foldersOf([file, ...paths]);
    return paths.filter((path) =>
      isAttribute ? !isAt(path, folder) || folders.get(path) !== folders.get(file) : folders.get(path) !== folder,
    );
  }

  async inspect<Answer>(
    { name, folder, isAttribute }: Package,
    question: (pkg: Value) => Answer,
    view: View = {},
  ): Promise<Answer> {
    const reader = await this.ownership(view.system).reader;
    if (!(reader instanceof NixReader)) skip(`${folder} holds no package`);
    const answer = await (isAttribute
      ? reader.inspectAttribute(name, question, view.files)
      : reader.inspect(folder, question, view.files));
    if (answer === undefined) skip(isAttribute ? `${name} is no package` : `${folder} holds no package`);
    return answer instanceof Unknown ? skip(`it cannot be read without Nix: ${answer.reason}`) : answer;
  }
}
