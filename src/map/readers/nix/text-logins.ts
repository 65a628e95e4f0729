import { type Accounts, type Answers, distinct, factsFromOwners, lookUpAccounts } from '../../accounts.ts';
import type { Audience, PackageFacts, Roster } from '../../types.ts';
import { loginOf, sorted } from '../logins/listing.ts';

// Maintainers written as text: `meta.maintainers = [ "login" ]`. They get their ids as the names in an owners file do.

const NO_ANSWERS: Answers = new Map();
const FALLBACK = /\bmaintainers\.(?:[\w'-]+|"[\w-]+")\s+or\s+"([^"]*)"/g;

/** The logins in `maintainers.handle or "login"`, which is all there is to show while the list is not at hand. */
export function fallbackLogins(source: string): string[] {
  return [...source.replace(/#.*/g, '').matchAll(FALLBACK)].flatMap(([, text = '']) => loginOf(text) ?? []);
}

export function audienceOf(logins: string[]): Audience {
  return { also: logins, quiet: [], distant: [], ignoredAuthors: [] };
}

/** Only those that the package is certain to name: a guess has an audience too, but no statement. */
function certainLogins({ audience, statement }: PackageFacts): string[] {
  return statement === undefined ? [] : (audience?.also ?? []);
}

/** Adds logins, in lower case and sorted, for which nobody has been asked yet. */
export function withTextLogins(facts: PackageFacts, written: string[]): PackageFacts {
  const audience = audienceOf(written);
  if (!facts.complete && !facts.logins) return { ...facts, audience, likelyLogins: written, statement: null };
  const { maintainers, named, teams, logins = [] } = facts;
  // Looking the logins up changes the rest, and they are never looked up for a pull request's own text.
  const ids = [maintainers, named].map((people) => people.map(({ id }) => id));
  const statement = JSON.stringify([ids, teams.map(({ name }) => name).sort(), logins, written]);
  const { reason } = factsFromOwners(facts.name, facts.folder, written, NO_ANSWERS);
  return {
    ...facts,
    ...(facts.complete && { reason, lacksOnlyIds: true }),
    complete: false,
    logins: sorted([...logins, ...written]),
    audience,
    statement,
  };
}

function identified(facts: PackageFacts, answers: Answers): PackageFacts {
  const { audience, lacksOnlyIds, logins, reason, ...rest } = facts;
  if (!audience || certainLogins(facts).length === 0) return facts;
  const found = factsFromOwners(facts.name, facts.folder, audience.also, answers);
  const open = found.logins ?? [];
  function stillOpen(names: string[]): string[] {
    return names.filter((name) => open.includes(name) || !audience?.also.includes(name));
  }
  return {
    ...rest,
    maintainers: distinct([...facts.maintainers, ...found.maintainers]),
    named: distinct([...facts.named, ...found.named]),
    teams: [...facts.teams, ...found.teams],
    ...(found.unreadable && { unreadable: found.unreadable }),
    ...(facts.likelyLogins && { likelyLogins: stillOpen(facts.likelyLogins) }),
    ...(lacksOnlyIds && found.complete
      ? { complete: true }
      : {
          reason: lacksOnlyIds ? found.reason : reason,
          audience: { ...audience, also: open },
          ...(logins && { logins: stillOpen(logins) }),
          ...(lacksOnlyIds && { lacksOnlyIds }),
        }),
  };
}

/** What gives each of these packages the ids behind its logins. Undefined if none has any, which costs nothing. */
export async function identifierFor(
  packages: Iterable<PackageFacts>,
  roster: () => Promise<Roster>,
  accounts: Accounts | undefined,
): Promise<((facts: PackageFacts) => PackageFacts) | undefined> {
  const names = sorted([...packages].flatMap(certainLogins));
  if (names.length === 0) return undefined;
  // A list's teams go by no organization, so `other/core` would pass for its `core`.
  const answers = await lookUpAccounts({ ...(await roster()), teams: new Map() }, names, accounts);
  return (facts) => identified(facts, answers);
}
