import { lookUp, select } from '../../../../nix/language/attrs.ts';
import { Unknown, type Value } from '../../../../nix/language/values.ts';
import { distinct } from '../../../accounts.ts';
import type { PackageFacts, Person, Team } from '../../../types.ts';
import { peopleIn, teamOf } from '../package-facts.ts';
import type { PackageSet } from '../package-set.ts';
import { PERSON, TEAM } from './answer-format.ts';
import { type PlainPackage, stepsOf } from './read.ts';

/** Null where the lists leave a doubt, which evaluation must then put into words. */
type Listed = Pick<PackageFacts, 'maintainers' | 'named' | 'teams'> | null;

const NO_TEAMS: Team[] = [];

/** Turns the names in plain packages into people. Packages that list the same names share the answer. */
export class PlainFacts {
  private readonly set: PackageSet;
  private readonly known: Map<string, Listed> = new Map();

  constructor(set: PackageSet) {
    this.set = set;
  }

  /** May throw `NotFetched`. */
  factsOf(name: string, folder: string, { version, listed }: PlainPackage): PackageFacts | undefined {
    const found = this.lookUp(listed);
    if (!found) return undefined;
    const { maintainers, named, teams } = found;
    return { name, folder, maintainers, named, teams, complete: true, version };
  }

  private lookUp(listed: string): Listed {
    let found = this.known.get(listed);
    if (found !== undefined) return found;
    const entries = listed.split(' ');
    found = entries.length === 2 ? this.evaluate(entries[0] as string) : this.join(entries.slice(0, -1));
    this.known.set(listed, found);
    return found;
  }

  private evaluate(entry: string): Listed {
    const { evaluator, pkgs } = this.set;
    const found = evaluator.budget.run(() => listedAs(select(pkgs, 'lib'), entry));
    return found instanceof Unknown ? null : found;
  }

  private join(entries: readonly string[]): Listed {
    const everyone: Person[] = [];
    const ids: number[] = [];
    let teams = NO_TEAMS;
    for (const entry of entries) {
      const part = this.lookUp(`${entry} `);
      if (!part) return null;
      for (const person of part.maintainers) everyone.push(person);
      for (const { id } of part.named) ids.push(id);
      for (const team of part.teams) if (!teams.includes(team)) teams = [...teams, team];
    }
    // Of two entries with one id the last gives the login, for those named in person too.
    const maintainers = distinct(everyone);
    return {
      maintainers,
      named: teams === NO_TEAMS ? maintainers : maintainers.filter(({ id }) => ids.includes(id)),
      teams,
    };
  }
}

function certainly(list: Value): Person[] | null {
  const { people, idless, doubt } = peopleIn(list);
  return doubt || idless.length > 0 ? null : people;
}

function listedAs(lib: Value, entry: string): Listed {
  const role = entry.charCodeAt(0);
  const steps = stepsOf(entry.slice(1));
  if (steps?.[0] !== 'lib' || lookUp(select(lib, 'maintainers'), 'teams') !== undefined) return null;
  let value = lib;
  for (const step of steps.slice(1)) value = select(value, step);
  if (role === TEAM) {
    const team = certainly(select(value, 'members', [])) ? teamOf(value)[0] : undefined;
    return team ? { maintainers: team.members, named: [], teams: [team] } : null;
  }
  const people = certainly(role === PERSON ? [value] : value);
  return people && { maintainers: people, named: people, teams: NO_TEAMS };
}
