import { namesOf, select } from '../../../nix/language/attrs.ts';
import type { Budget } from '../../../nix/language/budget.ts';
import { toJson } from '../../../nix/language/json.ts';
import { asAttrs, attempt, known } from '../../../nix/language/primop.ts';
import { Unknown, type Value } from '../../../nix/language/values.ts';
import type { MaintainerRecord, Roster, RosterTeam } from '../../types.ts';
import { peopleIn, teamOf } from './package-facts.ts';

const TEXT_FIELDS = ['name', 'email', 'github', 'matrix'];

/** A field that is unknown, or of the wrong type, is left out. */
function recordOf(budget: Budget, entry: Value): MaintainerRecord {
  const fields = known(namesOf(entry)).map(
    (name) => [name, attempt(() => toJson(budget, select(entry, name)))] as const,
  );
  return Object.fromEntries(
    fields.filter(([name, value]) => {
      if (name === 'githubId') return typeof value === 'number';
      return TEXT_FIELDS.includes(name) ? typeof value === 'string' : !(value instanceof Unknown);
    }),
  );
}

function rosterTeamOf(entry: Value, name: string): RosterTeam {
  const [shortName, scope, githubId] = ['shortName', 'scope', 'githubId'].map((key) =>
    select(asAttrs(entry), key, null),
  );
  return {
    ...(teamOf(entry)[0] ?? { name, members: [] }),
    ...(typeof shortName === 'string' && { shortName }),
    ...(typeof scope === 'string' && { scope }),
    ...(typeof githubId === 'number' && { githubId }),
    complete: !peopleIn(select(entry, 'members', [])).doubt,
  };
}

export function rosterOf(budget: Budget, lib: () => Value, hasTeams: boolean): Roster {
  const problems: string[] = [];
  function entries<Entry>(list: string, read: (entry: Value, name: string) => Entry): Map<string, Entry> {
    const found = new Map<string, Entry>();
    const names = budget.run(() => namesOf(select(lib(), list)));
    if (names instanceof Unknown) problems.push(names.reason);
    for (const name of names instanceof Unknown ? [] : names) {
      const entry = budget.run(() => attempt(() => read(select(select(lib(), list), name), name)));
      if (entry instanceof Unknown) problems.push(`${list}.${name}: ${entry.reason}`);
      else found.set(name, entry);
    }
    return found;
  }
  const maintainers = entries('maintainers', (entry) => recordOf(budget, entry));
  return { maintainers, teams: hasTeams ? entries('teams', rosterTeamOf) : new Map(), problems };
}
