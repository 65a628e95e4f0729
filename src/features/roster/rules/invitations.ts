import type { Invitation } from '../../../facts/organization.ts';
import type { Person } from '../../../map/types.ts';
import { DAY } from './consent.ts';

export interface InvitationMemory {
  /** Everyone who has been invited or in the team. GitHub forgets those who declined or left. */
  seen: Set<number>;
  sent: [at: number, count: number][];
}

export interface InvitationFacts {
  /** With today's logins. */
  listed: readonly Person[];
  members: ReadonlySet<number>;
  /** To the whole organization, by anyone. */
  pending: readonly Invitation[];
  lapsed: readonly Invitation[];
  memory: InvitationMemory;
  perDay: number;
  now: number;
}

export interface InvitationPlan {
  invite: Person[];
  /** How many must wait for another day. */
  waiting: number;
  /** Before anyone is invited. */
  seen: Set<number>;
}

/** Nobody is invited twice. */
export function planInvitations(facts: InvitationFacts): InvitationPlan {
  const { listed, members, pending, lapsed, memory, perDay, now } = facts;
  const invited = new Set([...pending, ...lapsed].map(({ login }) => login.toLowerCase()));
  const known = listed.filter(({ id, login }) => members.has(id) || invited.has(login.toLowerCase()));
  const seen = new Set([...memory.seen, ...known.map(({ id }) => id)]);
  const ours = memory.sent.reduce((sum, [at, count]) => (now - at < DAY ? sum + count : sum), 0);
  const anyones = pending.filter(({ at }) => now - at < DAY).length;
  const due = listed.filter(({ id }) => !seen.has(id));
  const invite = due.slice(0, Math.max(0, perDay - Math.max(ours, anyones)));
  return { invite, waiting: due.length - invite.length, seen };
}
