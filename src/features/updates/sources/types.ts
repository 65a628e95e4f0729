interface Repository {
  /** The tag or commit that the package fetches today, with or without `refs/tags/`. */
  ref?: string | undefined;
  /** The package fetches a file attached to a release, which a bare tag does not have. */
  isAsset?: true | undefined;
}

export interface GitHubSource extends Repository {
  kind: 'github';
  owner: string;
  repo: string;
}

export interface HostedSource extends Repository {
  /** `gitea` covers Forgejo and Codeberg. */
  kind: 'gitlab' | 'gitea';
  /** Such as `gitlab.gnome.org`; it may end in a path, as `salsa.example/git` does. */
  host: string;
  /** On GitLab, with any subgroups: `group/subgroup`. */
  owner: string;
  repo: string;
}

export interface GitSource extends Repository {
  kind: 'git';
  url: string;
}

export interface NamedSource {
  kind: 'npm' | 'pypi' | 'crates' | 'repology';
  name: string;
}

export interface MavenSource {
  kind: 'maven';
  group: string;
  artifact: string;
}

export interface DirectorySource {
  kind: 'directory';
  /** The deepest folder that all versions share. It may start with `mirror://`. */
  url: string;
  /** From there to today's file. */
  path: string;
}

export interface SourceForgeSource {
  kind: 'sourceforge';
  project: string;
  /** The deepest folder that all versions share; absent if the address finds the file by its name alone. */
  folder?: string | undefined;
  /** From there to today's file. */
  path: string;
}

export type RepositorySource = GitHubSource | HostedSource | GitSource;

/** Where a package's versions are published. */
export type Source = RepositorySource | NamedSource | MavenSource | DirectorySource | SourceForgeSource;

/** What a package says about its versions, in the configuration or through its stock updater. */
export interface VersionRules {
  /** Stay within this series: `3.0` allows 3.0 and 3.0.7, not 3.1. It replaces a pin in the name. */
  pin?: string | undefined;
  minimumAgeDays?: number | undefined;
  /** A regular expression for the start of its tags, whose groups, joined by dots, are the version. */
  tagPattern?: string | undefined;
  /** What stands around the version in a tag, for a package that fetches none. */
  tagPrefix?: string | undefined;
  tagSuffix?: string | undefined;
  /** Regular expressions, found anywhere in a version. */
  ignoredVersions?: string[] | undefined;
  allowedVersions?: string | undefined;
  oddMinorsUnstable?: boolean | undefined;
  takesPrereleases?: boolean | undefined;
  /** A bare tag is no release. */
  needsNotes?: boolean | undefined;
  /** It follows a branch, even while it has a release's version. */
  tracksBranch?: boolean | undefined;
  /** For a snapshot; the default branch if absent. */
  branch?: string | undefined;
  /** Its snapshots are not named after upstream's releases. */
  isUnnumbered?: boolean | undefined;
  /** The version or tag that a person has asked for. It overrules the rest. */
  to?: string | undefined;
}

export interface UpdateRequest extends VersionRules {
  /** The attribute name, which may hold a pin: `ruby_3_0`. */
  name: string;
  source: Source;
  /** Today's version. `…-unstable-YYYY-MM-DD` follows a branch instead of releases. */
  version: string;
}

/** `version`, `tag` and `commit` add to today's only characters that are inert in Nix strings, branch names and shells. */
export interface Update {
  status: 'update';
  version: string;
  /** The new tag, without `refs/tags/`. Absent for registries and snapshots. */
  tag?: string | undefined;
  /** The full hash of the tag's or snapshot's commit, where the source tells. */
  commit?: string | undefined;
  /** On a download site: how today's address ends, and how the new one must. Untrusted. */
  paths?: [from: string, to: string] | undefined;
  /** ISO 8601. */
  releasedAt?: string | undefined;
  changelogUrl?: string | undefined;
  compareUrl?: string | undefined;
  /** What to take in its place, in turn, if it has been declined. */
  fallbacks?: Update[];
}

export type UpdateResult =
  | Update
  /** Nothing is newer, unless upstream has withdrawn it. */
  | { status: 'current' }
  /**
   * Something newer may exist but is not proposed: pinned, too young, or in another scheme. Where it `isQuiet`, as a
   * prerelease is, the dashboard and long lists leave it out.
   */
  | { status: 'held'; reason: string; to?: string; isQuiet?: true }
  /** What looked like a source is none, as a page that does not list today's version. */
  | { status: 'skipped'; reason: string }
  /** Nothing is known. An outage may pass by itself; any other failure needs a person. */
  | { status: 'failed'; reason: string; isOutage: boolean };

/** One tag, or one version in a registry, as upstream spells it. Untrusted. */
export interface Release {
  name: string;
  commit?: string | undefined;
  date?: string | undefined;
  /** On a download site, where its file is, as in the source. */
  path?: string | undefined;
  /** Upstream's own flag. */
  isPrerelease?: boolean | undefined;
  /** Yanked, deprecated or a draft. */
  isWithdrawn?: boolean | undefined;
  /** A forge has a release page for it, rather than a bare tag. */
  hasNotes?: boolean | undefined;
}

export interface Head {
  commit: string;
  date: string;
}

/** What a source knows about one project. */
export interface Listing {
  releases: Release[];
  /** The tip of the branch, when a snapshot was asked for. */
  head?: Head | undefined;
  /** Older releases were left unread. */
  isPartial?: boolean | undefined;
  /** Why something newer may have been missed. */
  doubt?: string | undefined;
  /** For sources whose list has no dates, and where each costs a request. */
  dateOf?: ((release: Release) => Promise<string | undefined>) | undefined;
}

/** What a source is asked. */
export interface Question<Kind extends Source = Source> {
  source: Kind;
  /** Present when the tip of a branch is wanted. */
  snapshot?: { branch: string | undefined } | undefined;
  /** Whether a tag is the one in use, so that a source that lists the newest first may stop there. */
  isCurrent: (tag: string) => boolean;
  /** Dates are needed, even at the price of another request. */
  needsDates: boolean;
}
