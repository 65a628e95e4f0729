import { lookUp, select } from '../../../../nix/language/attrs.ts';
import { Unknown, type Value } from '../../../../nix/language/values.ts';
import { distinct } from '../../../accounts.ts';
import type { PackageFacts, Person, Team } from '../../../types.ts';
import { detached, peopleIn, teamOf } from '../package-facts.ts';
import type { PackageSet } from '../package-set.ts';
import { MEMBERS, type PlainPackage } from './read.ts';

/** Turns the names in plain packages into people, asking the lists once for each name. */
export class PlainFacts {
  private readonly set: PackageSet;
  /** Null where the lists leave a doubt, which evaluation must then put into words. */
  private readonly people: Map<string, Person[] | null> = new Map();
  private readonly teams: Map<string, Team | null> = new Map();

  constructor(set: PackageSet) {
    this.set = set;
  }

  /** May throw `NotFetched`. */
  factsOf(folder: string, plain: PlainPackage): PackageFacts | undefined {
    return this.set.isRedefined(folder)
      ? undefined
      : this.factsAs(folder.slice(folder.lastIndexOf('/') + 1), folder, plain);
  }

  factsAs(
    name: string,
    folder: string,
    { version, maintainers, teams: teamNames }: PlainPackage,
  ): PackageFacts | undefined {
    let named: Person[] = [];
    for (const handle of maintainers) {
      const people = this.lookUp(this.people, handle, peopleBehind);
      if (!people) return undefined;
      named = named.length === 0 ? people : distinct([...named, ...people]);
    }
    let everyone = named;
    const teams: Team[] = [];
    for (const teamName of teamNames) {
      const team = this.lookUp(this.teams, teamName, teamIn);
      if (!team) return undefined;
      if (!teams.includes(team)) teams.push(team);
      everyone = distinct([...everyone, ...team.members]);
    }
    // Of two entries with one id the last gives the login, for those named in person too.
    if (teams.length > 0) named = everyone.filter(({ id }) => named.some((person) => person.id === id));
    return { name, folder, maintainers: everyone, named, teams, complete: true, version: detached(version) };
  }

  private lookUp<Entry>(
    known: Map<string, Entry | null>,
    name: string,
    read: (lib: Value, name: string) => Entry | null,
  ): Entry | null {
    const cached = known.get(name);
    if (cached !== undefined) return cached;
    const { evaluator, pkgs } = this.set;
    const found = evaluator.budget.run(() => read(select(pkgs, 'lib'), name));
    known.set(detached(name), found instanceof Unknown ? null : found);
    return found instanceof Unknown ? null : found;
  }
}

function certainly(list: Value): Person[] | null {
  const { people, idless, doubt } = peopleIn(list);
  return doubt || idless.length > 0 ? null : people;
}

function peopleBehind(lib: Value, handle: string): Person[] | null {
  const maintainers = select(lib, 'maintainers');
  if (!handle.endsWith(MEMBERS)) return certainly([select(maintainers, handle)]);
  if (lookUp(maintainers, 'teams') !== undefined) return null;
  return certainly(select(select(select(lib, 'teams'), handle.slice(0, -MEMBERS.length)), 'members'));
}

function teamIn(lib: Value, name: string): Team | null {
  const team = select(select(lib, 'teams'), name);
  return certainly(select(team, 'members', [])) && (teamOf(team)[0] ?? null);
}
