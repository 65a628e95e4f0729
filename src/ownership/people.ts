import type { Interpreter } from '../nix/interpreter.ts';
import { apply, concat, itemsOf, lookUp, namesOf, select, update } from '../nix/operations.ts';
import { Attrs, attrsOf, Func, force, later, mismatch, Unknown, type Value } from '../nix/values.ts';
import type { Layout, PackageFacts, Person, Team } from './types.ts';

type People = Pick<PackageFacts, 'maintainers' | 'named' | 'teams' | 'complete' | 'reason'>;

function accountsOf(logins: Value): Value {
  const names = namesOf(logins);
  if (names instanceof Unknown) return names;
  return names.map((github) => attrsOf({ github, githubId: select(logins, github) }));
}

/** nixpkgs' `lib`, with the maintainers and teams of this tree. */
export function libraryWithPeople(nix: Interpreter, layout: Layout): Attrs {
  function load(path: string): Value {
    const value = nix.import(path);
    return value instanceof Func ? apply(value, attrsOf({ lib })) : value;
  }
  function team(handle: string, declared: Value): Value {
    const slug = select(declared, 'github', null);
    if (slug === null) return update(declared, attrsOf({ handle }));
    if (typeof slug !== 'string') return mismatch(slug, 'the slug of a team');
    const members = later(() =>
      concat(['maintainers', 'members'].map((role) => accountsOf(select(select(synced, slug), role)))),
    );
    return update(declared, attrsOf({ handle, members }));
  }
  const synced = later(() =>
    apply(nix.evaluate('builtins.fromJSON', layout.syncedTeams), nix.readFile(layout.syncedTeams)),
  );
  const declaredTeams = later(() => load(layout.teamList));
  const teams = new Attrs(
    (handle) => {
      const found = lookUp(force(declaredTeams), handle);
      return found === undefined || found instanceof Unknown ? found : later(() => team(handle, force(found)));
    },
    () => namesOf(force(declaredTeams)),
  );
  const lib: Attrs = nix.library({ maintainers: later(() => load(layout.maintainerList)), teams });
  return lib;
}

function peopleIn(list: Value, doubts: string[]): Person[] {
  if (!Array.isArray(list)) doubts.push(mismatch(list, 'a list of maintainers').reason);
  const people = new Map<number, Person>();
  for (const entry of itemsOf(list).map(force)) {
    const id = entry instanceof Attrs ? select(entry, 'githubId', null) : mismatch(entry, 'a maintainer');
    if (typeof id === 'number') {
      const login = select(entry, 'github');
      people.set(id, { id, login: typeof login === 'string' ? login : String(id) });
    } else if (id !== null) doubts.push(mismatch(id, 'a numeric githubId').reason);
  }
  return [...people.values()].sort((one, other) => one.id - other.id);
}

function teamsIn(list: Value): Team[] {
  return itemsOf(list).flatMap((team) => {
    const name = select(
      team,
      'handle',
      later(() => select(team, 'shortName')),
    );
    if (typeof name !== 'string') return [];
    const slug = select(team, 'github');
    return [{ name, ...(typeof slug === 'string' && { slug }), members: peopleIn(select(team, 'members', []), []) }];
  });
}

/** Reads the people out of a package's finished `meta`. */
export function peopleOf(meta: Value): People {
  const doubts: string[] = [];
  const listed = select(meta, 'maintainers', []);
  const maintainers = peopleIn(listed, doubts);
  const inPerson = new Set(peopleIn(select(meta, 'nonTeamMaintainers', listed), []).map(({ id }) => id));
  return {
    maintainers,
    named: maintainers.filter(({ id }) => inPerson.has(id)),
    teams: teamsIn(select(meta, 'teams', [])),
    complete: doubts.length === 0,
    ...(doubts.length > 0 && { reason: doubts[0] }),
  };
}
