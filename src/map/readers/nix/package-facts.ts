import { certainItems } from '../../../nix/language/agree.ts';
import { definitionOf, EMPTY_SET, lookUp, select } from '../../../nix/language/attrs.ts';
import type { Budget } from '../../../nix/language/budget.ts';
import {
  Attrs,
  type Definition,
  force,
  type Lazy,
  mismatch,
  Unknown,
  type Value,
} from '../../../nix/language/values.ts';
import { detached } from '../../../support/detached.ts';
import { distinct } from '../../accounts.ts';
import { BORROWED, inMount, withoutMounts } from '../../mounts.ts';
import type { PackageFacts, Person, Team } from '../../types.ts';
import { adviceOn, loginOf, sorted } from '../logins/listing.ts';
import { everyoneIn } from './model/derivation.ts';
import { withTextLogins } from './text-logins.ts';

type Completeness = Pick<PackageFacts, 'complete' | 'reason' | 'logins'>;
type Maintainers = Completeness &
  Pick<PackageFacts, 'maintainers' | 'named' | 'teams' | 'onlyInherited'> & { asText?: string[] };

export interface Reading {
  evaluator: { budget: Budget };
  textOf?(file: string): string | Unknown;
  /** Which people and teams count as maintainers, unless all do. */
  counts?: ((entry: Attrs) => boolean) | undefined;
}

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

/** Those who are certainly in a list, by id; its entries that have no id, texts among them; and why there may be others. */
export function peopleIn(
  list: Value,
  counts?: Reading['counts'],
): { people: Person[]; idless: Value[]; doubt: Unknown | undefined } {
  const people: Person[] = [];
  const idless: Value[] = [];
  let doubt = Array.isArray(list) ? undefined : mismatch(list, 'a list of maintainers');
  for (const entry of countedIn(list, counts)) {
    const id = isText(force(entry)) ? null : select(entry, 'githubId', null);
    if (id === null) idless.push(force(entry));
    else if (typeof id === 'number') {
      const login = select(entry, 'github', null);
      people.push({ id, login: typeof login === 'string' ? login : String(id) });
    } else doubt ??= mismatch(id, 'a numeric githubId');
  }
  return { people: distinct(people), idless, doubt };
}

/** What is no set stays, to be reported. */
function countedIn(list: Value, counts: Reading['counts']): readonly Lazy[] {
  const entries = certainItems(list);
  return counts ? entries.map(force).filter((entry) => !(entry instanceof Attrs) || counts(entry)) : entries;
}

function textsIn(entries: readonly Value[], ...fields: string[]): string[] {
  const texts = entries.map((entry) => fields.map((field) => select(entry, field, null)).find(isText));
  return [...new Set(texts.filter(isText))].sort();
}

function isText(value: unknown): value is string {
  return typeof value === 'string';
}

/** Someone without an id maintains the package all the same, but can be neither asked nor obeyed. */
function completenessOf(idless: readonly Value[], doubt: Unknown | undefined): Completeness {
  if (doubt || idless.length === 0) return { complete: !doubt, reason: doubt?.reason };
  const text = idless.find(isText);
  if (text !== undefined)
    return { complete: false, reason: `${JSON.stringify(text.slice(0, 60))} is no GitHub login${adviceOn([text])}` };
  const names = textsIn(idless, 'github', 'name', 'email').join(', ') || 'one of its maintainers';
  return { complete: false, reason: `there is no githubId for ${names}`, logins: textsIn(idless, 'github') };
}

function isLogin(entry: Value): entry is string {
  return isText(entry) && loginOf(entry) !== undefined;
}

/** A text bears no sign of where it came from. Where borrowed people do not count, the file that sets the list must spell it. */
function doubtOfTexts(reading: Reading, meta: Value, key: string, texts: string[]): Unknown | undefined {
  if (!reading.counts || texts.length === 0) return undefined;
  const file = definitionOf(meta, key)?.file;
  const source = file === undefined || inMount(BORROWED, file) !== undefined ? '' : reading.textOf?.(file);
  const foreign = texts.find((text) => !isText(source) || !source.includes(`"${text}"`));
  return foreign === undefined ? undefined : new Unknown(`the login ${foreign} is not written beside its maintainers`);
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
  // A module may leave out the `config.` before its `meta`.
  return set === null && holder.join() === 'config,meta' ? holderIn(pkg, IN_META) : set;
}

function maintainersOf(reading: Reading, pkg: Value, place: Place): Maintainers {
  const { evaluator, counts } = reading;
  const meta = holderIn(pkg, place);
  if (meta === null && lookUp(pkg ?? EMPTY_SET, '__functor') !== undefined)
    return nobodyKnown(new Unknown('its file returns a function, and what that is called with is not known'));
  if (meta === null) return { maintainers: [], named: [], teams: [], complete: true };
  // A derivation has added its teams' members already, and kept the list as it was written. A module has not.
  const written = lookUp(meta, 'nonTeamMaintainers');
  const everyone = written === undefined ? everyoneIn(evaluator.budget, meta, place.key) : select(meta, place.key, []);
  const { people, idless, doubt } = peopleIn(everyone, counts);
  const texts = idless.filter(isLogin);
  const foreign = doubtOfTexts(reading, meta, place.key, texts);
  const others = idless.filter((entry) => !isLogin(entry));
  const found: Maintainers = {
    maintainers: people,
    named: people,
    teams: [],
    ...completenessOf(others, doubt ?? foreign),
  };
  if (texts.length > 0 && !foreign) found.asText = sorted(texts.map((text) => detached(loginOf(text) as string)));
  const allTeams = select(meta, 'teams', []);
  const entries = countedIn(allTeams, counts);
  if (counts && found.complete && people.length + texts.length + entries.length === 0)
    if (certainItems(everyone).length + certainItems(allTeams).length > 0) found.onlyInherited = true;
  if (entries.length === 0) return found;
  const ids = new Set(people.map(({ id }) => id));
  const teams = [...new Set(entries.map(force))]
    .flatMap(teamOf)
    .filter(({ members }) => members.every(({ id }) => ids.has(id)));
  const inTeams = new Set(teams.flatMap(({ members }) => members.map(({ id }) => id)));
  for (const { id } of peopleIn(force(written ?? select(meta, place.key, [])), counts).people) inTeams.delete(id);
  return { ...found, named: people.filter(({ id }) => !inTeams.has(id)), teams };
}

/** Maintainers and version have a budget each, so that one that cannot be known leaves the other be. */
export function factsOf(reading: Reading, pkg: Value, place: Place, name: string, folder: string): PackageFacts {
  const { budget } = reading.evaluator;
  const found = budget.run(() => maintainersOf(reading, pkg, place));
  const { maintainers, named, teams, complete, reason, logins, onlyInherited, asText } =
    found instanceof Unknown ? nobodyKnown(found) : found;
  const stated = budget.run(() => select(pkg, 'version', null));
  const version = typeof stated === 'string' ? detached(stated) : null;
  const facts: PackageFacts = { name, folder, maintainers, named, teams, complete, version };
  if (reason !== undefined) facts.reason = withoutMounts(reason);
  if (logins) facts.logins = logins;
  if (onlyInherited) facts.onlyInherited = true;
  return asText ? withTextLogins(facts, asText) : facts;
}

/** The statement that names the maintainers, or the teams if it has only those. */
export function statementOf(pkg: Value, place: Place): Definition | undefined {
  const meta = holderIn(pkg, place);
  const named = certainItems(select(meta, 'nonTeamMaintainers', select(meta, place.key, [])));
  const [people, teams] = [definitionOf(meta, place.key), definitionOf(meta, 'teams')];
  return named.length > 0 ? (people ?? teams) : (teams ?? people);
}
