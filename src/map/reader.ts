import type { Accounts } from './accounts.ts';
import type { ReadingAllowance } from './allowance.ts';
import type { Tree } from './tree.ts';
import type { Change, DetailOptions, MaintainerRecord, Origin, PackageDetails, PackageFacts, Roster } from './types.ts';

export type Progress = (done: number, total: number) => void;

/** `layout` is the packages that the layout lists. `all` adds the others that the format knows, which grant no rights. */
export type Scope = 'layout' | 'all';

/** The unified diff of each changed file, by its path before the change. Asked only where the lines matter. */
export type PatchesOf = (paths: readonly string[]) => Promise<ReadonlyMap<string, string>>;

export interface ReaderOptions {
  /** The repository that `layout.borrow` names. Without it, whoever is only in its lists stays unknown. */
  borrowed?: Tree;
  /** Asks GitHub for the ids that the files do not give. */
  accounts?: Accounts;
  /** Hears of a file that cannot be read, where that only makes answers incomplete. */
  warn?: (fault: string) => void;
}

/** The list that gives people their ids, whatever the format of the packages. */
export interface MaintainerList {
  readonly files: readonly string[];
  /** With those that are borrowed. */
  roster(): Promise<Roster>;
}

/** One format's answers about one tree. A package's "folder" is its file where it has no folder of its own. */
export interface Reader {
  /** The folder of every package, by name. */
  all(): Promise<ReadonlyMap<string, string>>;
  /** The folder of each name, without listing every package. */
  find(names: readonly string[]): Promise<(string | undefined)[]>;
  /** The folder of the package that each path of a change belongs to, or would if one were there. */
  foldersOf(paths: readonly string[]): Promise<Map<string, string | undefined>>;
  /** Keyed by folder; a folder without a package is left out. */
  packagesIn(folders: readonly string[], progress?: Progress): Promise<Map<string, PackageFacts>>;
  details(folders: readonly string[], options: DetailOptions): Promise<Map<string, PackageDetails>>;
  /** The files are a stranger's: all work on them must draw on the allowance. */
  afterChange(
    changes: readonly Change[],
    options: DetailOptions,
    allowance: ReadingAllowance | undefined,
  ): Promise<((PackageFacts & PackageDetails) | undefined)[]>;
  /** The line that says who maintains a path, which lies in `folder` or in no package. */
  origin(path: string, folder: string | undefined): Promise<Origin | undefined>;
  roster(): Promise<Roster>;

  /** Whom to tell about files that belong to no package. It grants nothing. */
  outside?(paths: readonly string[], patchesOf?: PatchesOf): Promise<Map<string, PackageFacts[]>>;
  /** What these texts of files outside the packages say. A good guess, for labels. */
  detailsInTexts?(
    files: readonly { path: string; text: string }[],
    allowance: ReadingAllowance | undefined,
  ): Promise<(PackageDetails[] | undefined)[]>;
  /** A package that the layout does not list, by the name that the format gives it. */
  attribute?(name: string): Promise<(PackageFacts & { origin?: Origin }) | undefined>;
  /** Every such package. The `folder` of each is the file that defines it, or empty if that is not known. */
  attributes?(progress?: Progress): Promise<PackageFacts[]>;
  /** By login, where the packages' own files describe people. It reads them all. */
  records?(): Promise<Map<string, MaintainerRecord>>;
  /** The ids that each package's own file names, even if it cannot be read whole. Undefined where anyone may count. */
  namedIn?(folders: readonly string[]): Promise<Map<string, Set<number>> | undefined>;
}
