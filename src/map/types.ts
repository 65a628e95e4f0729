export interface Person {
  /** GitHub's numeric account id: the only thing that grants rights. */
  id: number;
  /** The login as the list records it; the account may have been renamed since. */
  login: string;
}

export interface Team {
  name: string;
  /** Set when the team is synced from GitHub, so that it can be asked to review as a whole. */
  slug?: string;
  members: Person[];
}

/** Whom a change pings, where that is not simply the maintainers. Logins are in lower case. */
export interface Audience {
  /** Each `login` or `org/team` that is pinged although it has no id here, or no right to merge. */
  also: string[];
  /** They have opted out of pings, and keep their rights. */
  quiet: string[];
  /** Named only for a wider part of the tree. They are left out where there would be too many pings. */
  distant: string[];
  /** A few of them are enough, where even the nearest would be too many. */
  isPool?: true;
  /** Their pull requests ping nobody. */
  ignoredAuthors: string[];
}

export interface PackageFacts {
  name: string;
  folder: string;
  /** Everyone who certainly maintains it, team members included, sorted by id. */
  maintainers: Person[];
  /** Those of `maintainers` who are named in person. */
  named: Person[];
  teams: Team[];
  /** There are provably no other maintainers. */
  complete: boolean;
  /** Why it is not complete. */
  reason?: string;
  /** Set when all that is missing is account ids: each `login` or `org/team` that has none. */
  logins?: string[];
  /** Its files were read whole and name everyone. All that is missing is the ids of `logins`. */
  lacksOnlyIds?: true;
  /** A file that names its people could not be read, and `reason` has the line and the cause. */
  isMalformed?: true;
  audience?: Audience;
  /** Its only maintainers come with a borrowed package, and so do not count. */
  onlyInherited?: true;
  /** From an owners file: why GitHub would not tell who is behind one of them. An administrator has to fix it. */
  unreadable?: string;
  /** Listed by a map older than this commit, or found by a guess: worth a ping, never a right. */
  likely?: Person[];
  /** Seen in files that could not be read whole. They are shown, and grant nothing. */
  likelyLogins?: string[];
  /** As in `PackageDetails`, for a Nix package with logins written as text. */
  statement?: string | null;
  version: string | null;
}

export interface License {
  /** Its name in `lib.licenses`, or the text that stands for it. */
  name: string;
  spdxId?: string;
  free: boolean;
}

/** What merges and updates need besides maintainers. `null` is unknown. */
export interface PackageDetails {
  /** Empty when it names none. A compound licence is taken apart, so ask `unfree` for the verdict. */
  licenses: License[] | null;
  unfree: boolean | null;
  broken: boolean | null;
  /** On x86_64-linux, going by `platforms` and `badPlatforms`. */
  supported: boolean | null;
  /** Also null when it sets no limit, or when the limit depends on a language's toolchain. */
  platforms: string[] | null;
  knownVulnerabilities: string[] | null;
  /** Where the format gives one: a text that changes exactly when what the files say about its people does. */
  statement?: string | null;
}

/** For a format that has no notion of them. */
export const NO_DETAILS: PackageDetails = {
  licenses: [],
  unfree: false,
  broken: false,
  supported: true,
  platforms: null,
  knownVulnerabilities: [],
};

export interface DetailOptions {
  /** False leaves `platforms` and `supported` unknown, which saves a remote tree most of its requests. */
  platforms?: boolean;
}

/** New text by path from the repository's root; `null` deletes. */
export type ChangedFiles = ReadonlyMap<string, string | null>;

export interface Change {
  folder: string;
  files: ChangedFiles;
}

export interface Origin {
  file: string;
  line: number;
  /** The file is in the repository that the list is borrowed from. */
  borrowed?: true;
}

/** An entry of the maintainer list. Fields besides these are kept as written. */
export interface MaintainerRecord {
  name?: string;
  email?: string;
  github?: string;
  githubId?: number;
  matrix?: string;
  [field: string]: unknown;
}

export interface RosterTeam extends Team {
  shortName?: string;
  scope?: string;
  /** GitHub's id of a synced team. */
  githubId?: number;
  /** There are provably no other members. */
  complete: boolean;
}

export interface Roster {
  /** By handle. */
  maintainers: Map<string, MaintainerRecord>;
  teams: Map<string, RosterTeam>;
  /** Why a list, or an entry, could not be read. */
  problems: string[];
}

export interface Borrow {
  /** `owner/name` on GitHub. */
  repository: string;
  /** A branch, tag or commit; the default branch if left out. */
  ref?: string;
  maintainerList?: string;
  /** People who reach a package only through a borrowed one count as its maintainers. */
  inheritMaintainers?: boolean;
}

export type Syntax = 'json' | 'yaml' | 'toml' | 'text';

/** See docs/reference/formats.md. In a text, `people` and `version` are regular expressions, and otherwise dotted keys. */
export interface Manifest {
  file?: string | string[];
  syntax?: Syntax;
  people?: string;
  entries?: string;
  login?: string;
  loginPattern?: string;
  nameIsLogin?: boolean;
  id?: string;
  optOut?: string;
  nobody?: string[];
  version?: string;
}

/** See docs/reference/configuration.md. */
export interface Layout {
  /** Globs of package folders, or of Nix files. */
  packages: string[];
  /** Globs of what is no package, although `packages` matches it. */
  exclude?: string[];
  /** Globs of files outside a package that may change with it. */
  companions?: string[];
  maintainerList: string;
  teamList: string;
  syncedTeams: string;
  borrow?: Borrow;
  /** Where the list is in its file's value. */
  listAttribute?: string;
  /** Other dotted names than `lib.maintainers` by which packages reach the list. */
  listNames?: string[];
  /** Where the maintainers are in a package's value, if not at `meta.maintainers`. */
  maintainersAt?: string;
  /** Dotted names of functions that are taken to return their argument. */
  wrappers?: string[];
  /** This owners file is the map, and no package is read as Nix. */
  ownersFile?: string;
  /** The name of a format other than Nix, whose preset has filled in the keys below. */
  format?: string;
  manifest?: Manifest;
  centralFile?: string;
  /** A bare login gives its rights to whoever holds it, collaborator or not. */
  trustLogins?: boolean;
}
