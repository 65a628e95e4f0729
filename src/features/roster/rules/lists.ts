import { isDeepStrictEqual } from 'node:util';
import type { MaintainerRecord, Person, RosterTeam } from '../../../map/types.ts';
import type { TeamSource } from './team-source.ts';

export type ListedTeam = RosterTeam & { source: TeamSource | undefined };

/** The lists at one revision. */
export interface Lists {
  /** The repository's own entries, by handle. */
  maintainers: ReadonlyMap<string, MaintainerRecord>;
  /** With those that are borrowed. */
  reachable: ReadonlyMap<string, MaintainerRecord>;
  teams: ReadonlyMap<string, ListedTeam>;
  /** Why a list, or an entry, could not be read. */
  problems: string[];
}

export interface EntryChange {
  handle: string;
  /** The entry that had this handle, or else the same account's under a handle that is gone. */
  before: MaintainerRecord | undefined;
  after: MaintainerRecord;
}

export interface TeamChange {
  name: string;
  before: ListedTeam | undefined;
  after: ListedTeam | undefined;
}

export interface Listed extends Person {
  handle: string;
}

export interface ListChanges {
  entries: EntryChange[];
  /** Accounts that had an entry and have none now. */
  removed: Listed[];
  teams: TeamChange[];
}

export function listedAs(handle: string, { github, githubId }: MaintainerRecord): Listed[] {
  return githubId === undefined ? [] : [{ handle, id: githubId, login: github ?? handle }];
}

/** Each account once. */
export function accountsIn({ maintainers }: Lists): Listed[] {
  const all = [...maintainers].flatMap(([handle, record]) => listedAs(handle, record));
  return [...new Map(all.map((person) => [person.id, person])).values()];
}

export function isUnreadable({ problems }: Lists, list: 'maintainers' | 'teams', name: string): boolean {
  return problems.some((text) => text.startsWith(`${list}.${name}: `));
}

function gistOf(team: ListedTeam | undefined): unknown {
  if (!team) return undefined;
  const { members, complete, source, shortName, scope } = team;
  return [members.map(({ id }) => id).sort(), complete, source?.settings ?? [shortName, scope]];
}

function changedEntries(before: Lists, after: Lists): EntryChange[] {
  const gone = [...before.maintainers].filter(([handle]) => !after.maintainers.has(handle));
  const formerly = new Map(gone.map(([, record]) => [record.githubId, record]));
  formerly.delete(undefined);
  return [...after.maintainers].flatMap(([handle, record]) => {
    const old = before.reachable.get(handle) ?? formerly.get(record.githubId);
    return isDeepStrictEqual(old, record) ? [] : [{ handle, before: old, after: record }];
  });
}

/** What cannot be read is neither new nor removed. */
export function compareLists(before: Lists, after: Lists): ListChanges {
  const [lost, found] = [after, before].map((lists) => lists.reachable.size === 0 && lists.problems.length > 0);
  if (lost || found) return { entries: [], removed: [], teams: [] };
  const kept = new Set([...after.reachable.values()].map(({ githubId }) => githubId));
  const removed = accountsIn(before).filter(
    ({ handle, id }) => !kept.has(id) && !after.maintainers.has(handle) && !isUnreadable(after, 'maintainers', handle),
  );
  const isTeamListBroken = [before, after].some(({ teams, problems }) => teams.size === 0 && problems.length > 0);
  const teams = [...new Set([...before.teams.keys(), ...after.teams.keys()])]
    .filter((name) => !isTeamListBroken && !isUnreadable(after, 'teams', name))
    .map((name) => ({ name, before: before.teams.get(name), after: after.teams.get(name) }))
    .filter((team) => !isDeepStrictEqual(gistOf(team.before), gistOf(team.after)));
  return { entries: changedEntries(before, after), removed, teams };
}

/** Leaves out what the default branch has accepted already, as a backport's changes are. */
export function beyond(accepted: Lists, { entries, removed, teams }: ListChanges): ListChanges {
  if (accepted.maintainers.size === 0) return { entries, removed, teams };
  const listed = new Set(accountsIn(accepted).map(({ id }) => id));
  return {
    entries: entries.filter(({ handle, after }) => !isDeepStrictEqual(accepted.maintainers.get(handle), after)),
    removed: removed.filter(({ id }) => listed.has(id)),
    teams: teams.filter(({ name, after }) => !isDeepStrictEqual(gistOf(accepted.teams.get(name)), gistOf(after))),
  };
}
