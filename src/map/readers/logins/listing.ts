import { type Answers, distinct, factsFromOwners } from '../../accounts.ts';
import type { Origin, PackageFacts } from '../../types.ts';

export interface Entry {
  /** In lower case: a login, or `org/team`. Only an entry with an id may lack it. */
  login: string | undefined;
  id?: number | undefined;
  name?: string | undefined;
  email?: string | undefined;
  /** They keep their rights, and want no pings. */
  isQuiet?: boolean;
}

/** A maintainer whom the file gives no login. */
export interface Unreachable extends Origin {
  text: string;
}

/** What the files say about the people of one package. */
export interface Listing {
  maintainers: Entry[];
  unreachable?: Unreachable[];
  /** Pinged, with no right to merge. */
  notified?: string[];
  /** Those of all these whom only a file further up names. */
  distant?: string[];
  isPool?: true;
  ignoredAuthors?: string[];
  /** Whatever else the files say about people, so that a change to it counts as one of maintainers. */
  more?: unknown;
  /** File, line and cause, where something could not be read. */
  fault?: string;
  version?: string | undefined;
  origin?(): Origin | undefined;
}

/** With `_`, as managed accounts have it. */
const LOGIN = /^[a-z\d][\w-]{0,38}(\/[\w.-]{1,100})?$/;
const MOST_NAMED = 3;
const LONGEST_QUOTED = 60;

/** Undefined for what is neither a login nor `org/team`, such as a name or an e-mail address. */
export function loginOf(written: string): string | undefined {
  const login = written.trim().replace(/^@/, '').toLowerCase();
  return LOGIN.test(login) ? login : undefined;
}

export function sorted(texts: Iterable<string>): string[] {
  return [...new Set(texts)].sort();
}

export function loginsIn(entries: readonly Entry[]): string[] {
  return sorted(entries.flatMap(({ login }) => login ?? []));
}

/** Those whose ids have to be looked up. */
export function bareLogins({ maintainers }: Listing): string[] {
  if (maintainers.length === 0) return [];
  const identified = new Set(loginsIn(maintainers.filter(({ id }) => id !== undefined)));
  return loginsIn(maintainers).filter((login) => !identified.has(login));
}

/** Equal for two listings exactly where they say the same about people. */
export function statementOf({ maintainers, unreachable = [], notified = [], more, fault }: Listing): string | null {
  if (fault) return null;
  const entries = maintainers.map(({ login, id, isQuiet }) => `${login} ${id} ${Boolean(isQuiet)}`);
  return JSON.stringify([sorted(entries), sorted(unreachable.map(({ text }) => text)), sorted(notified), more]);
}

/** Ends a sentence about texts that are no logins. */
export function adviceOn(texts: readonly string[]): string {
  return texts.some((text) => /\w@\w/.test(text)) ? ', and an e-mail address alone pings nobody' : '';
}

function whyUnreachable(unreachable: readonly Unreachable[]): string | undefined {
  const [first] = unreachable;
  if (!first) return undefined;
  const names = unreachable.slice(0, MOST_NAMED).map(({ text }) => JSON.stringify(text.slice(0, LONGEST_QUOTED)));
  const more = unreachable.length > MOST_NAMED ? ` and ${unreachable.length - MOST_NAMED} more` : '';
  const advice = adviceOn(unreachable.map(({ text }) => text));
  return `${first.file}:${first.line}: there is no GitHub login for ${names.join(', ')}${more}${advice}`;
}

export function factsOf(name: string, folder: string, listing: Listing, answers: Answers): PackageFacts {
  const { maintainers, unreachable = [], notified = [], distant = [], ignoredAuthors = [] } = listing;
  // The commonest case in a large repository.
  if (maintainers.length + unreachable.length + notified.length === 0 && !listing.fault)
    return { name, folder, maintainers: [], named: [], teams: [], complete: true, version: listing.version ?? null };
  const facts = factsFromOwners(name, folder, bareLogins(listing), answers);
  const identified = maintainers.flatMap(({ id, login }) =>
    id === undefined ? [] : { id, login: login ?? String(id) },
  );
  facts.named = distinct([...facts.named, ...identified]);
  facts.maintainers = distinct([...facts.maintainers, ...identified]);
  facts.version = listing.version ?? null;
  const quiet = maintainers.flatMap(({ login, id, isQuiet }) => (isQuiet ? (login ?? String(id)) : []));
  const also = sorted([...(facts.logins ?? []), ...notified]);
  if (also.length + quiet.length + distant.length + ignoredAuthors.length > 0)
    facts.audience = { also, quiet, distant, ignoredAuthors, ...(listing.isPool && { isPool: true }) };
  const doubt = listing.fault ?? whyUnreachable(unreachable);
  if (doubt) return { ...facts, complete: false, reason: doubt, ...(listing.fault && { isMalformed: true }) };
  return facts.logins ? { ...facts, lacksOnlyIds: true } : facts;
}
