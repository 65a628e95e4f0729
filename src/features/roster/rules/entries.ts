import * as z from 'zod';
import type { RosterConfig } from '../../../config/sections/roster.ts';
import type { MaintainerRecord } from '../../../map/types.ts';
import { memo } from '../../../support/memo.ts';
import { atMost, type Problem, problem, type Setting } from '../../checks/index.ts';
import { ENTRY, TEAM } from '../wording/entries.ts';
import type { ListedTeam, Lists } from './lists.ts';

// What the lists alone show to be wrong.

const UNIQUE = ['github', 'githubId', 'email', 'matrix'] as const;
const FROM_GITHUB = ['githubId', 'members', 'scope', 'shortName'];
const SSH_FINGERPRINT = /^(SHA256:)?[A-Za-z0-9+/]{43}=?$/;
const keyList = z.array(z.object({ fingerprint: z.string() }));

/** A slip is a value that is malformed but does no harm: the list still evaluates, and no right rests on it. */
type Fault = [id: string, text: string, kind?: 'slip'];

export function plainFingerprint(written: string): string {
  return written.replace(/\s/g, '').replace(/^0x/i, '').toUpperCase();
}

export function isFingerprint(plain: string): boolean {
  return /^([0-9A-F]{40}|[0-9A-F]{64})$/.test(plain);
}

/** Those of SSH keys, which some list too, are left out. */
export function fingerprintsOf(record: MaintainerRecord | undefined): string[] {
  const written = keyList.safeParse(record?.keys).data?.map(({ fingerprint }) => fingerprint) ?? [];
  return written.filter((each) => !SSH_FINGERPRINT.test(each)).map(plainFingerprint);
}

export function isAccountId(id: number | undefined): id is number {
  return Number.isSafeInteger(id) && (id as number) > 0;
}

export function isLogin(login: string | undefined): login is string {
  return /^\w[\w-]{0,38}$/.test(login ?? '');
}

function fieldFaults(
  { requiredFields, optionalFields }: RosterConfig,
  handle: string,
  record: MaintainerRecord,
): Fault[] {
  const { github, githubId, email, keys } = record;
  const known = optionalFields && [...requiredFields, ...optionalFields];
  const faults: Fault[] = [];
  for (const field of requiredFields) {
    if ((record[field] ?? '') === '') faults.push([`missing ${field}`, ENTRY.missing(handle, field)]);
  }
  for (const field of Object.keys(record)) {
    if (known && !known.includes(field)) faults.push([`unknown ${field}`, ENTRY.unknownField(handle, field, known)]);
  }
  if (github && !isLogin(github)) faults.push([`github ${github}`, ENTRY.noLogin(handle, github), 'slip']);
  if (githubId !== undefined && !isAccountId(githubId)) faults.push(['githubId', ENTRY.noId(handle, githubId)]);
  if (email?.toLowerCase().endsWith('noreply.github.com')) faults.push(['noreply', ENTRY.noReply(handle)]);
  if (keys !== undefined && !keyList.safeParse(keys).success) faults.push(['keys', ENTRY.noKeyList(handle)]);
  for (const fingerprint of fingerprintsOf(record).filter((each) => !isFingerprint(each))) {
    faults.push([`fingerprint ${fingerprint}`, ENTRY.noFingerprint(handle, fingerprint), 'slip']);
  }
  return faults.map(([id, ...rest]) => [`${handle} ${id}`, ...rest]);
}

function duplicates({ maintainers }: Lists, field: (typeof UNIQUE)[number]): Fault[] {
  const holders = new Map<string, string[]>();
  for (const [handle, record] of maintainers) {
    const value = String(record[field] ?? '');
    // GitHub ignores the case of a login.
    if (value !== '') memo(holders, field === 'github' ? value.toLowerCase() : value, () => []).push(handle);
  }
  return [...holders]
    .filter(([, handles]) => handles.length > 1)
    .map(([value, handles]) => [`${field} ${value} ${handles.sort().join()}`, ENTRY.duplicate(field, value, handles)]);
}

function memberFaults({ name, complete, source }: ListedTeam, { reachable }: Lists): Fault[] {
  if (complete) return [];
  const unknown = source?.handles.filter((handle) => !reachable.has(handle)) ?? [];
  if (unknown.length === 0) return [[`team ${name} unreadable`, TEAM.unreadable(name)]];
  return unknown.map((handle) => [`team ${name} names ${handle}`, TEAM.unknownMember(name, handle)]);
}

function teamFaults({ name, source, members }: ListedTeam, listed: ReadonlySet<number | undefined>): Fault[] {
  const fields = source?.fields;
  if (!fields) return [];
  if (!fields.includes('github')) {
    const missing = ['shortName', 'scope'].filter((field) => !fields.includes(field));
    return missing.map((field) => [`team ${name} missing ${field}`, TEAM.missing(name, field)]);
  }
  const clashes = FROM_GITHUB.filter((field) => fields.includes(field));
  const strangers = members.filter(({ id }) => !listed.has(id));
  return [
    ...clashes.map((field): Fault => [`team ${name} sets ${field}`, TEAM.setsSynced(name, field)]),
    ...strangers.map(({ id, login }): Fault => [`team ${name} has ${id}`, TEAM.unlisted(name, login)]),
  ];
}

function listProblems(config: RosterConfig, lists: Lists, slips: Setting = config.entries): Problem[] {
  const listed = new Set([...lists.reachable.values()].map(({ githubId }) => githubId));
  const ofEntries = [
    // A fault stays the same one when lines are added above it.
    ...lists.problems.map((reason): Fault => [reason.replace(/:\d+(:\d+)?/g, ''), ENTRY.unreadable(reason)]),
    ...[...lists.maintainers].flatMap(([handle, record]) => fieldFaults(config, handle, record)),
    ...UNIQUE.flatMap((field) => duplicates(lists, field)),
  ];
  const ofTeams = [...lists.teams.values()].flatMap((team) => [
    ...teamFaults(team, listed),
    ...memberFaults(team, lists),
  ]);
  return [
    ...ofEntries.flatMap(([id, text, kind]) => problem(kind === 'slip' ? slips : config.entries, id, text)),
    ...ofTeams.flatMap(([id, text]) => problem(config.teams.entries, id, text)),
  ];
}

/** For lists as they stand, whose old slips should stop nobody. */
export function auditLists(config: RosterConfig, lists: Lists): Problem[] {
  return listProblems(config, lists, atMost(config.entries, 'note'));
}

/** Only what the change brings in. */
export function newListProblems(config: RosterConfig, before: Lists, after: Lists): Problem[] {
  const old = new Set(listProblems(config, before).map(({ id }) => id));
  return listProblems(config, after).filter(({ id }) => !old.has(id));
}
