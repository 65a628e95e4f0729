import { isOurs } from '../../../../facts/actors.ts';
import type { Facts } from '../../../../facts/facts.ts';
import type { Issue } from '../../../../facts/issue.ts';
import { triageMarkers } from '../../../../facts/triage-marker.ts';
import type { PackageFacts, Person } from '../../../../map/types.ts';
import { distinctBy } from '../../../../support/distinct.ts';
import { DAY_MS } from '../labels/stale.ts';
import { asReviewer, hasOptedOut } from './candidates.ts';
import { mayHaveLostMention } from './history.ts';

type Setting = Pick<Facts, 'config' | 'botLogin' | 'now' | 'organization'>;

const MOST_NAMES = 5;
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
  return [...new Set(names.filter((name) => NAME.test(name)))];
}

/** Those who know of it already, as its author or by a comment, are left out. */
export function isToBeMentioned(setting: Setting, issue: Issue, person: Person): boolean {
  const present = [issue, ...issue.comments].some(({ author }) => author?.id === person.id);
  return !present && !hasOptedOut(setting, asReviewer(person));
}

/** A team is reached through its members, as not every token may mention one. */
export function peopleBehind(setting: Setting, packages: readonly PackageFacts[]): Person[] {
  const people = packages.flatMap(({ named, likely = [], teams }) => [
    ...named,
    ...likely,
    ...teams.flatMap(({ slug, members }) => (slug && hasOptedOut(setting, { kind: 'team', slug }) ? [] : members)),
  ]);
  return distinctBy(people, ({ id }) => id);
}
