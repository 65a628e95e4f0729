import { distinct, maintainerNames, wantsPings } from '../../map/accounts.ts';
import type { PackageFacts, Person } from '../../map/types.ts';
import type { OpenMap } from '../open-repository.ts';

/** A team goes by its slug, since a folder does not say whose it is. */
function keyOf(name: string | number): string | number {
  return typeof name === 'number' ? name : name.replace(/^[^/]*(?=\/)|^@/, '').toLowerCase();
}

/** A package with only those whom the bot would ping: the likely too, and nobody who has opted out. */
export function withPingedOnly(facts: PackageFacts, { optOut }: OpenMap): PackageFacts {
  const { maintainers, likely = [], named, teams, logins, likelyLogins, audience } = facts;
  const out = new Set(optOut.map(keyOf));
  const isWilling = (name: string): boolean => wantsPings(facts, name) && !out.has(keyOf(name));
  const silent = teams.filter(({ slug }) => slug && out.has(keyOf(`/${slug}`)));
  const reached = [...named, ...likely, ...teams.flatMap((team) => (silent.includes(team) ? [] : team.members))];
  function isPinged({ id, login }: Person): boolean {
    const isAmong = (people: readonly Person[]): boolean => people.some((person) => person.id === id);
    return isWilling(login) && !out.has(id) && (isAmong(reached) || !silent.some(({ members }) => isAmong(members)));
  }
  const people = distinct([...maintainers, ...likely]);
  // Someone may be named both by an id and by a bare login.
  const dropped = new Set(people.flatMap((person) => (isPinged(person) ? [] : keyOf(person.login))));
  const kept = (names: string[] = []): string[] => names.filter((name) => isWilling(name) && !dropped.has(keyOf(name)));
  return {
    ...facts,
    maintainers: people.filter(isPinged),
    logins: kept(logins),
    likelyLogins: kept(likelyLogins),
    audience: audience && { ...audience, also: kept(audience.also) },
  };
}

/** With those who are only told. */
export function pingedLogins(facts: PackageFacts, map: OpenMap): string[] {
  const pinged = withPingedOnly(facts, map);
  return [...new Set([...maintainerNames(pinged), ...(pinged.audience?.also ?? [])])];
}
