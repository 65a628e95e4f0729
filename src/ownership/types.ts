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
  version: string | null;
}

export interface Layout {
  /** Globs of package folders; the last segment is the package's name. */
  packages: string[];
  maintainerList: string;
  teamList: string;
  syncedTeams: string;
}
