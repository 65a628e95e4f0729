import type { RosterConfig } from '../../../config/sections/roster.ts';
import type { Account } from '../../../facts/facts.ts';
import type { FilePatch } from '../../../facts/history.ts';
import type { ProposedCommit } from '../../checks/index.ts';
import { atMost, type Problem, problem } from '../../checks/index.ts';
import { IDENTITY } from '../wording/identity.ts';
import { isAccountId, isLogin } from './entries.ts';
import type { EntryChange } from './lists.ts';

// Whether an entry is what it claims to be, and comes from whom it should.

export interface Accounts {
  /** Today's login by id; an id that is no person's account is missing. */
  logins: ReadonlyMap<number, string>;
  /** Today's id by login in lower case, for the entries whose id has another login. */
  ids: ReadonlyMap<string, number>;
}

/** A commit that changes the maintainer list. */
export interface ListCommit extends ProposedCommit {
  paths: string[];
  /** The lines that it adds to the list, where they are known. */
  added: string[] | undefined;
}

export function listCommitOf(commit: ProposedCommit, patches: readonly FilePatch[], list: string): ListCommit[] {
  const lines = patches.find(({ path }) => path === list)?.lines;
  const added = lines?.[0]?.startsWith('+(contents ') ? undefined : lines?.filter((line) => line.startsWith('+'));
  return lines ? [{ ...commit, paths: patches.map(({ path }) => path), added }] : [];
}

export function isSameLogin(one: string | undefined, other: string | undefined): boolean {
  return one !== undefined && one.toLowerCase() === other?.toLowerCase();
}

export function changesId({ before, after }: EntryChange): boolean {
  return before !== undefined && before.githubId !== after.githubId;
}

export function changedIdProblems({ changedId }: RosterConfig, change: EntryChange): Problem[] {
  const { handle, before, after } = change;
  if (!changesId(change)) return [];
  const [from, to] = [before?.githubId, after.githubId];
  return problem(changedId, `${handle} ${from} ${to}`, IDENTITY.changedId(handle, from, to));
}

export function accountProblems({ account }: RosterConfig, change: EntryChange, { logins, ids }: Accounts): Problem[] {
  const { handle, before, after } = change;
  const { github, githubId } = after;
  if (!isLogin(github) || !isAccountId(githubId) || isSameLogin(github, logins.get(githubId))) return [];
  // An account may have been renamed since, which is not this change's fault.
  const wasSo = before?.github === github && before.githubId === githubId;
  const facts = { github, githubId, loginOfId: logins.get(githubId), idOfLogin: ids.get(github.toLowerCase()) };
  const text = IDENTITY.mismatch(handle, facts, before?.githubId === githubId);
  return problem(wasSo ? atMost(account, 'note') : account, `account ${handle} ${github} ${githubId}`, text);
}

/** Anyone may bring a login up to date: GitHub vouches for that. */
function onlyFollowsRename({ before, after }: EntryChange, { logins }: Accounts): boolean {
  const fields = Object.keys({ ...before, ...after }).filter((field) => field !== 'github');
  const isRestSame = fields.every((field) => JSON.stringify(before?.[field]) === JSON.stringify(after[field]));
  return isRestSame && isSameLogin(after.github, logins.get(after.githubId ?? 0));
}

/** `consenting` holds the author and those who approve this head. */
export function authorProblems(
  config: RosterConfig,
  change: EntryChange,
  accounts: Accounts,
  author: Account | null,
  consenting: ReadonlySet<number>,
): Problem[] {
  const { handle, before, after } = change;
  const { githubId, github } = after;
  if (!isAccountId(githubId) || consenting.has(githubId) || onlyFollowsRename(change, accounts)) return [];
  // An author's mistyped id is one fault, not two.
  if (isSameLogin(github, author?.login) && !before && config.account !== 'off') return [];
  const text = IDENTITY.notAuthor(handle, githubId, accounts.logins.get(githubId), author, before === undefined);
  return problem(config.author, `author ${handle} ${JSON.stringify(after)}`, text);
}

function isTitledFor({ subject }: ProposedCommit, { handle, after }: EntryChange): boolean {
  const name = /^maintainers: add (.+)$/.exec(subject.trim())?.[1];
  return [handle, after.github, after.name].some((each) => isSameLogin(name, each));
}

export function ownCommitProblems({ ownCommit }: RosterConfig, change: EntryChange, commits: ListCommit[]): Problem[] {
  const { handle, before } = change;
  const titled = commits.filter((commit) => isTitledFor(commit, change));
  if (before || titled.some(({ paths }) => paths.length === 1)) return [];
  const text = titled[0] ? IDENTITY.sharedCommit(handle, titled[0]) : IDENTITY.noOwnCommit(handle);
  return problem(ownCommit, `commit ${handle}`, text);
}
