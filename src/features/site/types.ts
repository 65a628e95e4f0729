// What the page is given. Every string in it is untrusted.

/** A part that is `missing` is never shown as empty. */
export interface Gathering {
  state: 'whole' | 'partial' | 'missing';
  /** Where it came from, and what it lacks. */
  note: string;
  /** It is missing because this kind of repository has no such thing, so it goes unmentioned. */
  doesNotApply?: true;
}

export type PartName = 'outdated' | 'failed' | 'builds' | 'pulls';

export interface Update {
  latest?: string | undefined;
  /** Why no pull request proposes `latest`. */
  remark?: string | undefined;
  /** The pull request that proposes it. */
  pull?: number | undefined;
  failure?: string | undefined;
  log?: string | undefined;
}

export interface FailedBuild {
  job: string;
  status: string;
  url?: string | undefined;
}

export interface SitePackage extends Update {
  name: string;
  version: string | null;
  folder: string;
  /** Logins, team members included. */
  maintainers: string[];
  teams?: string[] | undefined;
  /** Why it may have other maintainers. Such a package is no orphan. */
  doubt?: string | undefined;
  builds?: FailedBuild[] | undefined;
}

export interface SitePull {
  number: number;
  title: string;
  url: string;
  /** The day, as 2026-01-31. */
  opened: string;
  packages: string[];
  waitingOn: string[];
}

export interface Site {
  title: string;
  madeAt: string;
  /** A sentence that says which packages are in it. */
  covers: string;
  parts: Record<PartName, Gathering>;
  packages: SitePackage[];
  /** Each login, with its handle in the maintainer list where that differs. */
  maintainers: { login: string; handle?: string | undefined }[];
  pulls: SitePull[];
}
