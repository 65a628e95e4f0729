import { certainItems } from '../nix/agree.ts';
import { select } from '../nix/attrs.ts';
import { force, type Lazy, mismatch, type Unknown, type Value } from '../nix/values.ts';
import type { PackageFacts, Person, Team } from './types.ts';

export type Maintainers = Pick<PackageFacts, 'maintainers' | 'named' | 'teams' | 'complete' | 'reason'>;

export function nobodyKnown({ reason }: Unknown): Maintainers {
  return { maintainers: [], named: [], teams: [], complete: false, reason };
}

/** Those who are certainly in a list, by id, and why there may be others. */
export function peopleIn(list: Value): { people: Person[]; doubt: Unknown | undefined } {
  const people = new Map<number, Person>();
  let doubt = Array.isArray(list) ? undefined : mismatch(list, 'a list of maintainers');
  for (const entry of certainItems(list)) {
    const id = select(entry, 'githubId', null);
    // Older lists have people without a GitHub account.
    if (id === null) continue;
    if (typeof id === 'number') {
      const login = select(entry, 'github', null);
      people.set(id, { id, login: typeof login === 'string' ? login : String(id) });
    } else doubt ??= mismatch(id, 'a numeric githubId');
  }
  return { people: [...people.values()].sort((a, b) => a.id - b.id), doubt };
}

export function teamOf(team: Lazy): Team[] {
  const name = select(team, '__name', select(team, 'shortName', null));
  if (typeof name !== 'string') return [];
  const slug = select(team, '__slug', null);
  return [{ name, ...(typeof slug === 'string' && { slug }), members: peopleIn(select(team, 'members', [])).people }];
}

export function maintainersOf(pkg: Value): Maintainers {
  const meta = select(pkg, 'meta', null);
  if (meta === null) return { maintainers: [], named: [], teams: [], complete: true };
  const { people, doubt } = peopleIn(select(meta, 'maintainers', []));
  const ids = new Set(people.map(({ id }) => id));
  const teams = [...new Set(certainItems(select(meta, 'teams', [])).map(force))]
    .flatMap(teamOf)
    .filter(({ members }) => members.every(({ id }) => ids.has(id)));
  const inTeams = new Set(teams.flatMap(({ members }) => members.map(({ id }) => id)));
  if (inTeams.size > 0)
    for (const { id } of peopleIn(select(meta, 'nonTeamMaintainers', [])).people) inTeams.delete(id);
  const named = people.filter(({ id }) => !inTeams.has(id));
  return { maintainers: people, named, teams, complete: !doubt, ...(doubt && { reason: doubt.reason }) };
}

export function versionOf(pkg: Value): string | null {
  const version = select(pkg, 'version', null);
  // A copy, because a slice of the source would keep the whole file in memory.
  return typeof version === 'string' ? Buffer.from(version).toString() : null;
}
