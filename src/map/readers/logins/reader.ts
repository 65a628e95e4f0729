import { type Answers, lookUpAccounts } from '../../accounts.ts';
import type { ReadingAllowance } from '../../allowance.ts';
import { folderNamed, isPackageFolder, nameOf } from '../../layout.ts';
import { withChanges } from '../../mounts.ts';
import type { MaintainerList, Reader, ReaderOptions } from '../../reader.ts';
import { ask, askEach, type Tree, UnreadableFile, type Wanted } from '../../tree.ts';
import {
  type Change,
  type DetailOptions,
  type Layout,
  type MaintainerRecord,
  NO_DETAILS,
  type Origin,
  type PackageDetails,
  type PackageFacts,
  type Roster,
} from '../../types.ts';
import { orFault } from './document.ts';
import { bareLogins, factsOf, type Listing, sorted, statementOf } from './listing.ts';

/** All that a format has to say, if it names people by their logins. */
export interface LoginFormat {
  /** Every path that may be a package. */
  candidates(tree: Tree): Promise<string[]>;
  /** As `Reader.foldersOf`, in the order of the paths. */
  foldersOf(tree: Tree, paths: readonly string[]): Promise<(string | undefined)[]>;
  /** What `listingOf` will read, so that it comes in one batch. */
  filesOf(folder: string): string[];
  /** Undefined where there is no package. May throw `NotFetched`, and `UnreadableFile` to make the package incomplete. */
  listingOf(tree: Tree, folder: string): Listing | undefined;
  /** The same for a file that belongs to no package. */
  listingOutside?(tree: Tree, path: string): Listing | undefined;
}

type Listings = [folder: string, listing: Listing][];

const NO_ANSWERS: Answers = new Map();

function orIncomplete(read: () => Listing | undefined): Listing | undefined {
  const listing = orFault(read);
  return listing instanceof UnreadableFile ? { maintainers: [], fault: listing.message } : listing;
}

function detailsOf(listing: Listing): PackageDetails {
  return { ...NO_DETAILS, statement: statementOf(listing) };
}

function files(paths: readonly string[]): Wanted[] {
  return [...new Set(paths)].map((path) => ({ kind: 'file', path }));
}

export class LoginReader implements Reader {
  readonly #format: LoginFormat;
  readonly #tree: Tree;
  readonly #layout: Layout;
  readonly #options: ReaderOptions;
  readonly #list: MaintainerList;
  readonly #listings: Map<string, Listing | undefined> = new Map();

  constructor(format: LoginFormat, tree: Tree, layout: Layout, options: ReaderOptions, list: MaintainerList) {
    this.#format = format;
    this.#tree = tree;
    this.#layout = layout;
    this.#options = options;
    this.#list = list;
  }

  async all(): Promise<ReadonlyMap<string, string>> {
    return new Map((await this.#readAll()).map(([folder]) => [nameOf(this.#layout, folder), folder]));
  }

  async find(names: readonly string[]): Promise<(string | undefined)[]> {
    const folders = names.map((name) => folderNamed(this.#layout, name));
    return folders.map((folder) =>
      this.#listings.has(folder) || isPackageFolder(this.#layout, folder) ? folder : undefined,
    );
  }

  async foldersOf(paths: readonly string[]): Promise<Map<string, string | undefined>> {
    this.#tree.expect?.(files(this.#list.files));
    const folders = await this.#format.foldersOf(this.#tree, paths);
    return new Map(paths.map((path, index) => [path, folders[index]]));
  }

  async packagesIn(folders: readonly string[]): Promise<Map<string, PackageFacts>> {
    const listings = await this.#read(folders);
    this.#warnOf(listings);
    const answers = await this.#accountsOf(listings);
    return new Map(
      listings.map(([folder, listing]) => [folder, factsOf(nameOf(this.#layout, folder), folder, listing, answers)]),
    );
  }

  async details(folders: readonly string[]): Promise<Map<string, PackageDetails>> {
    return new Map((await this.#read(folders)).map(([folder, listing]) => [folder, detailsOf(listing)]));
  }

  /** No account is looked up: a stranger could name thousands, and `statement` tells whether any has changed. */
  async afterChange(
    changes: readonly Change[],
    _options: DetailOptions,
    allowance: ReadingAllowance | undefined,
  ): Promise<((PackageFacts & PackageDetails) | undefined)[]> {
    // The files of the base are not the change's to pay for.
    await this.#read(changes.map(({ folder }) => folder));
    return askEach(
      this.#tree,
      changes,
      ({ folder, files }) => {
        const read = orIncomplete(() => this.#format.listingOf(withChanges(this.#tree, files), folder));
        // The list may lie in a package's folder, and could give anybody's login another id.
        const list = this.#list.files.find((file) => files.has(file));
        const listing = read && list ? { ...read, fault: `it changes ${list}` } : read;
        return (
          listing && { ...factsOf(nameOf(this.#layout, folder), folder, listing, NO_ANSWERS), ...detailsOf(listing) }
        );
      },
      allowance,
    );
  }

  async outside(paths: readonly string[]): Promise<Map<string, PackageFacts[]>> {
    const found = await askEach(this.#tree, paths, (path): Listings => {
      const listing = this.#outside(path);
      return listing ? [[path, listing]] : [];
    });
    this.#warnOf(found.flat());
    const answers = await this.#accountsOf(found.flat());
    return new Map(found.flat().map(([path, listing]) => [path, [factsOf(path, path, listing, answers)]]));
  }

  async origin(path: string, folder: string | undefined): Promise<Origin | undefined> {
    const [own] = await this.#read(folder === undefined ? [] : [folder]);
    return (own?.[1] ?? (await ask(this.#tree, () => this.#outside(path))))?.origin?.();
  }

  roster(): Promise<Roster> {
    return this.#list.roster();
  }

  async records(): Promise<Map<string, MaintainerRecord>> {
    const records = new Map<string, MaintainerRecord>();
    for (const [, { maintainers }] of await this.#readAll()) {
      for (const { login, id, name, email } of maintainers) {
        if (!login) continue;
        const told = { ...(name && { name }), ...(email && { email }), github: login, ...(id && { githubId: id }) };
        records.set(login, { ...told, ...records.get(login) });
      }
    }
    return records;
  }

  #warnOf(listings: Listings): void {
    for (const [, { fault }] of listings) if (fault) this.#options.warn?.(fault);
  }

  #outside(path: string): Listing | undefined {
    return orIncomplete(() => this.#format.listingOutside?.(this.#tree, path));
  }

  async #readAll(): Promise<Listings> {
    return this.#read(await this.#format.candidates(this.#tree));
  }

  async #read(folders: readonly string[]): Promise<Listings> {
    const unread = folders.filter((folder) => !this.#listings.has(folder));
    await this.#tree.fetch?.(files(unread.flatMap((folder) => this.#format.filesOf(folder))));
    await askEach(this.#tree, unread, (folder) =>
      this.#listings.set(
        folder,
        orIncomplete(() => this.#format.listingOf(this.#tree, folder)),
      ),
    );
    return folders.flatMap((folder): Listings => {
      const listing = this.#listings.get(folder);
      return listing ? [[folder, listing]] : [];
    });
  }

  async #accountsOf(listings: Listings): Promise<Answers> {
    const names = sorted(listings.flatMap(([, listing]) => bareLogins(listing)));
    return names.length === 0 ? NO_ANSWERS : lookUpAccounts(await this.roster(), names, this.#options.accounts);
  }
}
