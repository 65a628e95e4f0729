import { isOurs } from '../../../../facts/actors.ts';
import type { Facts } from '../../../../facts/facts.ts';
import type { Issue } from '../../../../facts/issue.ts';
import type { User } from '../../../../facts/organization.ts';
import { triageMarkers } from '../../../../facts/triage-marker.ts';
import { wantsPings } from '../../../../map/accounts.ts';
import type { PackageFacts } from '../../../../map/types.ts';
import { distinctBy } from '../../../../support/distinct.ts';
import { DAY_MS } from '../labels/stale.ts';
import { asReviewer, hasOptedOut, isSameReviewer, reviewerKey } from './candidates.ts';
import { mayHaveLostMention } from './history.ts';

type Setting = Pick<Facts, 'config' | 'botLogin' | 'now' | 'organization'>;

const MOST_NAMES = 5;
/** As in `apple-1.0`, which is how build logs name a package. */
const VERSION = /-\d+\.\d[\w.+-]*$/;
const NAME = /^\w[\w.+-]{0,99}$/;

/** An issue is new for a day, which lets a sweep make up for a lost event and keeps a first sweep quiet. */
export function awaitsMention({ config, botLogin, now }: Setting, issue: Issue): boolean {
  if (!config.reviews.issues || !config.reviews.enabled || now - issue.createdAt > DAY_MS) return false;
  if (issue.isLocked || isOurs(issue.author, botLogin)) return false;
  // What was not read, or was edited or deleted, may have been the mention.
  const isInDoubt =
    issue.knownSince > -Infinity ||
    mayHaveLostMention(issue, botLogin) ||
    issue.comments.some(({ author, editedByOthers }) => isOurs(author, botLogin) && editedByOthers);
  return !isInDoubt && !triageMarkers(issue.comments, botLogin).some((marker) => 'mentioned' in marker);
}

/**
 * What a title may name: `apple crashes`, `[apple] …`, `apple, berry: …`. Case is forgiven only before a colon or
 * in brackets, since many a sentence starts with a word that is also a package.
 */
export function namesIn(title: string): string[] {
  const text = title.replaceAll('`', '').trim();
  const [, bracketed, headed] = /^(?:\[([^\]]*)\]|([^:]*):)/.exec(text) ?? [];
  const listed = (bracketed ?? headed ?? '').split(',').map((name) => name.trim());
  const names = listed.every((name) => NAME.test(name))
    ? listed.slice(0, MOST_NAMES).flatMap((name) => [name, name.toLowerCase()])
    : [/^[\w.+-]*/.exec(text)?.[0].replace(/\.+$/, '') ?? ''];
  return [...new Set(names.flatMap((name) => [name, name.replace(VERSION, '')]).filter((name) => NAME.test(name)))];
}

/** Those who know of it already, as its author or by a comment, are left out. */
export function isToBeMentioned(setting: Setting, issue: Issue, { id, login }: Omit<User, 'kind'>): boolean {
  const user: User = { kind: 'user', id, login };
  const present = [issue, ...issue.comments].some(({ author }) => author && isSameReviewer(asReviewer(author), user));
  return !present && !hasOptedOut(setting, user);
}

/** A team is reached through its members, as not every token may mention one. */
export function peopleBehind(setting: Setting, packages: readonly PackageFacts[]): User[] {
  const users = packages.flatMap((facts) => {
    const { named, likely = [], teams, logins = [], audience } = facts;
    const members = teams.flatMap(({ slug, members }) =>
      slug && hasOptedOut(setting, { kind: 'team', slug }) ? [] : members,
    );
    const bare = logins.filter((login) => audience?.also.includes(login) && !login.includes('/'));
    return [...named, ...likely, ...members, ...bare.map((login) => ({ id: undefined, login }))]
      .filter(({ login }) => wantsPings(facts, login))
      .map(({ id, login }): User => ({ kind: 'user', id, login }));
  });
  return distinctBy(users, reviewerKey);
}
