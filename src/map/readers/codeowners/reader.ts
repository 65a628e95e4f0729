import { factsFromOwners, lookUpAccounts } from '../../accounts.ts';
import { nameOf, placesAround } from '../../layout.ts';
import { withChanges } from '../../mounts.ts';
import { PackageFolders } from '../../package-folders.ts';
import type { MaintainerList, Reader, ReaderOptions } from '../../reader.ts';
import { askEach, type Tree } from '../../tree.ts';
import {
  type Change,
  type Layout,
  NO_DETAILS,
  type Origin,
  type PackageDetails,
  type PackageFacts,
  type Roster,
} from '../../types.ts';
import { isTakenFrom, readOwnersMap, ruleOfFolder } from './owners-file.ts';

/** Each package's folder belongs to those whom an owners file names for it. */
export class CodeownersReader implements Reader {
  readonly #tree: Tree;
  readonly #layout: Layout;
  readonly #options: ReaderOptions;
  readonly #list: MaintainerList;
  readonly #file: string;
  readonly #folders: PackageFolders;

  constructor(tree: Tree, layout: Layout, options: ReaderOptions, list: MaintainerList) {
    this.#tree = tree;
    this.#layout = layout;
    this.#options = options;
    this.#list = list;
    this.#file = layout.ownersFile as string;
    this.#folders = new PackageFolders(tree, layout);
  }

  all(): Promise<ReadonlyMap<string, string>> {
    return this.#folders.all();
  }

  find(names: readonly string[]): Promise<(string | undefined)[]> {
    return askEach(this.#tree, names, (name) => this.#folders.find(name));
  }

  /** Every folder is a package, less the files that later lines take from its owners. */
  async foldersOf(paths: readonly string[]): Promise<Map<string, string | undefined>> {
    const deepest = paths.map((path) => placesAround(this.#layout, path).at(-1));
    const rules = deepest.some(Boolean) ? await readOwnersMap(this.#tree, this.#file) : [];
    return new Map(
      paths.map((path, index) => {
        const folder = deepest[index];
        return [path, folder === undefined || isTakenFrom(rules, folder, path) ? undefined : folder];
      }),
    );
  }

  roster(): Promise<Roster> {
    return this.#list.roster();
  }

  async packagesIn(folders: readonly string[]): Promise<Map<string, PackageFacts>> {
    const found = await this.#factsOf(await this.#existing(folders));
    return new Map(found.map((facts) => [facts.folder, facts]));
  }

  async details(folders: readonly string[]): Promise<Map<string, PackageDetails>> {
    return new Map((await this.#existing(folders)).map((folder) => [folder, NO_DETAILS]));
  }

  async afterChange(changes: readonly Change[]): Promise<((PackageFacts & PackageDetails) | undefined)[]> {
    const remains = await askEach(this.#tree, changes, ({ folder, files }) =>
      withChanges(this.#tree, files).list(folder),
    );
    const found = await this.#factsOf(changes.map(({ folder }) => folder));
    // These may lie in a package's folder, and were read as they are before the change.
    const sources = [this.#file, ...this.#list.files];
    return found.map((facts, index) => {
      const edited = sources.find((file) => changes[index]?.files.has(file));
      const doubt = edited && { complete: false, logins: undefined, reason: `it changes ${edited}` };
      return remains[index] && { ...facts, ...doubt, ...NO_DETAILS };
    });
  }

  async origin(path: string, folder: string | undefined): Promise<Origin | undefined> {
    const rule = ruleOfFolder(await readOwnersMap(this.#tree, this.#file), folder ?? path);
    return rule && { file: rule.file, line: rule.line };
  }

  async #existing(folders: readonly string[]): Promise<string[]> {
    const listings = await askEach(this.#tree, folders, (folder) => this.#tree.list(folder));
    return folders.filter((_, index) => listings[index]);
  }

  async #factsOf(folders: readonly string[]): Promise<PackageFacts[]> {
    if (folders.length === 0) return [];
    const rules = await readOwnersMap(this.#tree, this.#file);
    const owning = folders.map((folder) => ruleOfFolder(rules, folder));
    const names = [...new Set(owning.flatMap((rule) => rule?.owners ?? []))];
    const accounts = await lookUpAccounts(await this.roster(), names, this.#options.accounts);
    return folders.map((folder, index) => {
      const { owners = [], skipped } = owning[index] ?? {};
      const facts = factsFromOwners(nameOf(this.#layout, folder), folder, owners, accounts);
      if (skipped) return { ...facts, complete: false, reason: skipped };
      return facts.logins?.every((owner) => !accounts.has(owner)) ? { ...facts, lacksOnlyIds: true } : facts;
    });
  }
}
