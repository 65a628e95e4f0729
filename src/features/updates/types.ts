import type { Person, Team } from '../../map/types.ts';
import type { Source, VersionRules } from './sources/types.ts';

export interface Package {
  /** The attribute name, or its path. */
  name: string;
  /** It is none of the layout's packages, but another derivation of the package set. */
  isAttribute?: boolean | undefined;
  /** Its file, where it has no folder of its own. */
  folder: string;
  /** The file that defines it. */
  file: string;
  version: string | null;
  /** Team members included. */
  maintainers: Person[];
  teams: Team[];
  /** Other attributes that its version moves too, whose hashes have to follow. */
  companions?: Package[] | undefined;
  /** It provably has no maintainer. */
  isOrphan?: boolean | undefined;
}

interface Planned extends Package {
  /** What its stock updater is told, and the version that a person has asked for. */
  rules?: VersionRules | undefined;
}

/** upkeep edits the version and the hashes itself. */
export interface EditPlan extends Planned {
  method: 'edit';
  version: string;
  source: Source;
  /** The branch that its update script names for snapshots. */
  branch?: string | undefined;
}

/** A program makes the change, so the new version is known only afterwards. */
export interface ProgramPlan extends Planned {
  method: 'script' | 'generator';
  /** Where releases can be looked up all the same. */
  source: Source | undefined;
  branch?: undefined;
}

export interface SkipPlan extends Planned {
  method: 'skip';
  reason: string;
  /** Present where an update is wanted but upkeep cannot make it, so that releases can still be reported. */
  source?: Source | undefined;
  branch?: undefined;
}

export type Plan = EditPlan | ProgramPlan | SkipPlan;

export interface FileState {
  /** For a symbolic link, its target. */
  content: Buffer;
  /** As git writes it: plain, executable, symbolic link. */
  mode: '100644' | '100755' | '120000';
}

export interface ChangedFile {
  path: string;
  /** Null for a new file. */
  before: FileState | null;
  /** Null for a deleted file. */
  after: FileState | null;
}

export interface Commit {
  /** May come from an update script: untrusted text. */
  message: string;
  paths: string[];
}

/** Web addresses only, but chosen by upstream or the package: untrusted text. */
export interface Links {
  homepage?: string | undefined;
  changelog?: string | undefined;
  compare?: string | undefined;
}

/** Something that the update leaves as it was, and a reviewer would miss. Its texts come from the package. */
export type Caution =
  /** A patch from upstream itself. `isContained` is absent where upstream does not tell. */
  | { kind: 'patch'; url: string; isContained: boolean | undefined }
  /** A commit written beside the version, at `path:line`. `expected` is the new version's, where that is known. */
  | { kind: 'commit'; place: string; commit: string; expected: string | undefined };

export interface MadeUpdate {
  status: 'updated';
  package: Package;
  method: 'edit' | 'script' | 'generator';
  from: string;
  to: string;
  files: ChangedFile[];
  /** Those of `files` that are not the package's own, if there are any. */
  elsewhere?: string[];
  /** One, unless an update script asks for several. Together they hold every file once. */
  commits: Commit[];
  links: Links;
  /** Present if there are any. */
  cautions?: Caution[];
  /** Short phrases, such as "the package builds". */
  verified: string[];
  notVerified: string[];
  /** Present if part of it comes from a hand-over: what its maker says it verified. Untrusted text. */
  claimed?: string[];
}

export interface NoUpdate {
  /**
   * `current`: nothing is newer. `skipped`: not to be updated, or not by upkeep. `failed`: tried in vain.
   * `declined`: refused by the caller's hook. `deferred`: left for another run by the cap.
   */
  status: 'current' | 'skipped' | 'failed' | 'declined' | 'deferred';
  package: Package;
  /** The version in question, where it is known. */
  to?: string | undefined;
  reason: string;
  /** The last lines that a program printed: untrusted text. */
  log?: string | undefined;
  /** Upstream did not answer, which may pass by itself. */
  isOutage?: boolean | undefined;
  /** Hardly anybody wants the version that is skipped, so it is no news. */
  isQuiet?: true | undefined;
}

export type Outcome = MadeUpdate | NoUpdate;

export interface Hooks {
  /**
   * Returns a reason not to make this update. Asked before any work; for a script or generator it is asked first
   * without a version, and again once the program has chosen one.
   */
  decline?: (pkg: Package, version: string | undefined) => string | undefined | Promise<string | undefined>;
  /** Whether people have turned this version down, so that a lower one may be taken in its place. */
  isDeclined?: (pkg: Package, version: string) => Promise<boolean>;
  /** At most this many updates are made; the others are `deferred`. */
  limit?: number | undefined;
  /** Takes each update as it is made, one at a time. If it throws, that update has failed and does not count. */
  accept?: (update: MadeUpdate) => void | Promise<void>;
  /** `accept` writes to the checkout, so packages that share their files take turns. */
  writesInPlace?: boolean;
  /** Hears each final outcome as soon as it is known. */
  report?: (outcome: Outcome) => void;
}
