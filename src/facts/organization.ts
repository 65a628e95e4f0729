import type { Person } from '../map/types.ts';
import type { Reviewer } from './facts.ts';

export interface Invitation {
  login: string;
  at: number;
}

export type User = Extract<Reviewer, { kind: 'user' }>;

/** An account as it is today; null when it no longer exists. */
export type Reach = (Person & { isCollaborator: boolean }) | null;

export interface SyncedTeam {
  id: number;
  name: string;
  description: string | null;
  /** Logins, each with its account's id. */
  maintainers: Record<string, number>;
  members: Record<string, number>;
}

export interface OrganizationTeam extends Pick<SyncedTeam, 'id' | 'name' | 'description'> {
  slug: string;
  parent: string | undefined;
  /** Was given access to the repository itself. */
  hasAccess: boolean;
}
