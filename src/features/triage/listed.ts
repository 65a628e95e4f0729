import { type Comparison, comparisonCheck } from '../../core/comparison/comparison.ts';
import { LONGEST_NOTE, readNote, writeNote } from '../../core/head-notes.ts';
import { ownershipAt } from '../../core/map/ownership-at.ts';
import type { Pass } from '../../core/pass.ts';
import type { Facts, Listed, Pull } from '../../facts/facts.ts';
import type { Ownership } from '../../map/ownership.ts';
import type { Roster } from '../../map/types.ts';
import { maintainedThings } from './rules/pings/candidates.ts';

// People whom a head's comparison lists and the map does not. A pull request can influence the artifact, so they are
// only pinged, and only if the base branch's lists have them. The artifact is read once: a note remembers their ids.

const PREFIX = 'Also listed:';
const TEAM = 't';

const fresh: WeakMap<Pull, string> = new WeakMap();
const rosters: WeakMap<Ownership, Promise<Roster>> = new WeakMap();

function keyOf({ pull }: Facts): string {
  return `listed/${pull.base.branch}`;
}

async function amongRoster({ session, facts }: Pass, words: readonly string[]): Promise<Omit<Listed, 'isAwaited'>> {
  const { branch, commit } = facts.pull.base;
  if (!commit || words.length === 0) return { people: [], teams: [] };
  const ownership = await ownershipAt(session, { branch, commit });
  const reading = rosters.get(ownership) ?? ownership.roster();
  const roster = await reading;
  rosters.set(ownership, reading);
  const wanted = new Set(words);
  return {
    people: [...roster.maintainers.values()].flatMap(({ githubId: id, github: login }) =>
      id !== undefined && login && wanted.has(`${id}`) ? { id, login } : [],
    ),
    teams: [...roster.teams.values()].filter(({ githubId }) => wanted.has(`${TEAM}${githubId}`)),
  };
}

export async function noteListed(pass: Pass, { maintainers, teams }: Comparison): Promise<void> {
  const { facts } = pass;
  const things = maintainedThings(facts);
  const known = new Set(things.flatMap((thing) => thing.maintainers.map(({ id }) => id)));
  const knownTeams = new Set(things.flatMap((thing) => thing.teams.map(({ name }) => name)));
  const strangers = [...maintainers.keys()].filter((id) => !known.has(id) && id !== facts.pull.author?.id);
  const found = await amongRoster(pass, [...strangers.map(String), ...[...teams.keys()].map((id) => TEAM + id)]);
  const words = [
    ...found.people.map(({ id }) => `${id}`),
    ...found.teams.filter(({ name }) => !knownTeams.has(name)).map(({ githubId }) => TEAM + githubId),
  ];
  if (words.length === 0 && readNote(facts, keyOf(facts)) === undefined) return;
  const text = [PREFIX, ...words].join(' ');
  // So many are listed by a change that is tree-wide.
  const note = text.length > LONGEST_NOTE ? PREFIX : text;
  fresh.set(facts.pull, note);
  await writeNote(pass, keyOf(facts), note);
}

/** After the comparison has been looked for. */
export async function observeListed(pass: Pass): Promise<Listed> {
  const { facts } = pass;
  const { config, pull, now, touched } = facts;
  const note = fresh.get(pull) ?? readNote(facts, keyOf(facts)) ?? PREFIX;
  const listed = await amongRoster(pass, note.slice(PREFIX.length).split(' ').filter(Boolean));
  const mayListMore = touched.outside.some((path) => /^(pkgs|nixos)\/.*\.nix$/.test(path));
  return { ...listed, isAwaited: !!config.comparison.workflow && mayListMore && !comparisonCheck(config, pull, now) };
}
