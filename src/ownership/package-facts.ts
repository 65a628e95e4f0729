import { certainItems } from '../nix/agree.ts';
import { definitionOf, lookUp, select } from '../nix/attrs.ts';
import type { Budget } from '../nix/budget.ts';
import { type Definition, force, type Lazy, mismatch, Unknown, type Value } from '../nix/values.ts';
import { everyoneIn } from './model/derivation.ts';
import { withoutMounts } from './mounts.ts';
import type { PackageFacts, Person, Team } from './types.ts';

type Maintainers = Pick<PackageFacts, 'maintainers' | 'named' | 'teams' | 'complete' | 'reason'>;

/** Where a value keeps its maintainers: the way to a set, and the name in it. Teams are beside them. */
export interface Place {
  holder: readonly string[];
  key: string;
}

export const IN_META: Place = { holder: ['meta'], key: 'maintainers' };

export function placeOf(dotted: string | undefined): Place {
  const names = dotted?.split('.');
  return names ? { holder: names.slice(0, -1), key: names.at(-1) as string } : IN_META;
}

/** A slice of the source would keep the whole file in memory. V8 copies short strings by itself. */
export function detached(text: string): string {
  return text.length < 13 ? text : Buffer.from(text).toString();
}

/** Those who are certainly in a list, by id, and why there may be others. */
export function peopleIn(list: Value): { people: Person[]; doubt: Unknown | undefined } {
  const people: Person[] = [];
  let doubt = Array.isArray(list) ? undefined : mismatch(list, 'a list of maintainers');
  for (const entry of certainItems(list)) {
    const id = select(entry, 'githubId', null);
    // Older lists have people without a GitHub account.
    if (id === null) continue;
    if (typeof id === 'number') {
      const login = select(entry, 'github', null);
      people.push({ id, login: typeof login === 'string' ? login : String(id) });
    } else doubt ??= mismatch(id, 'a numeric githubId');
  }
  return { people: distinct(people), doubt };
}

/** Sorted by id. */
export function distinct(people: Person[]): Person[] {
  if (people.length < 2) return people;
  return people.sort((a, b) => a.id - b.id).filter(({ id }, index) => id !== people[index + 1]?.id);
}

export function teamOf(team: Lazy): Team[] {
  const name = select(team, '__name', select(team, 'shortName', null));
  if (typeof name !== 'string') return [];
  const slug = select(team, '__slug', null);
  return [{ name, ...(typeof slug === 'string' && { slug }), members: peopleIn(select(team, 'members', [])).people }];
}

function nobodyKnown({ reason }: Unknown): Maintainers {
  return { maintainers: [], named: [], teams: [], complete: false, reason };
}

/** Null where the value has no such set. */
export function holderIn(pkg: Value, { holder }: Place): Value {
  let set = pkg;
  for (const name of holder) set = set === null ? null : select(set, name, null);
  return set;
}

function maintainersOf(budget: Budget, pkg: Value, place: Place): Maintainers {
  const meta = holderIn(pkg, place);
  if (meta === null) return { maintainers: [], named: [], teams: [], complete: true };
  // A derivation has added its teams' members already, and kept the list as it was written. A module has not.
  const written = lookUp(meta, 'nonTeamMaintainers');
  const { people, doubt } = peopleIn(
    written === undefined ? everyoneIn(budget, meta, place.key) : select(meta, place.key, []),
  );
  const complete = !doubt;
  const entries = certainItems(select(meta, 'teams', []));
  if (entries.length === 0) return { maintainers: people, named: people, teams: [], complete, reason: doubt?.reason };
  const ids = new Set(people.map(({ id }) => id));
  const teams = [...new Set(entries.map(force))]
    .flatMap(teamOf)
    .filter(({ members }) => members.every(({ id }) => ids.has(id)));
  const inTeams = new Set(teams.flatMap(({ members }) => members.map(({ id }) => id)));
  for (const { id } of peopleIn(force(written ?? select(meta, place.key, []))).people) inTeams.delete(id);
  return {
    maintainers: people,
    named: people.filter(({ id }) => !inTeams.has(id)),
    teams,
    complete,
    reason: doubt?.reason,
  };
}

/** Maintainers and version have a budget each, so that one that cannot be known leaves the other be. */
export function factsOf(budget: Budget, pkg: Value, place: Place, name: string, folder: string): PackageFacts {
  const found = budget.run(() => maintainersOf(budget, pkg, place));
  const { maintainers, named, teams, complete, reason } = found instanceof Unknown ? nobodyKnown(found) : found;
  const stated = budget.run(() => select(pkg, 'version', null));
  const version = typeof stated === 'string' ? detached(stated) : null;
  const facts: PackageFacts = { name, folder, maintainers, named, teams, complete, version };
  if (reason !== undefined) facts.reason = withoutMounts(reason);
  return facts;
}

/** The statement that names the maintainers, or the teams if it has only those. */
export function statementOf(pkg: Value, place: Place): Definition | undefined {
  const meta = holderIn(pkg, place);
  const named = certainItems(select(meta, 'nonTeamMaintainers', select(meta, place.key, [])));
  const [people, teams] = [definitionOf(meta, place.key), definitionOf(meta, 'teams')];
  return named.length > 0 ? (people ?? teams) : (teams ?? people);
}
