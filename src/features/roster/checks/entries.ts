import type { Pass } from '../../../core/pass.ts';
import { findAccount } from '../../../github/people/accounts.ts';
import { readGpgKeys, readSignature } from '../../../github/people/roster-people.ts';
import { memo } from '../../../support/memo.ts';
import type { Check, Outcome, Proposal } from '../../checks/index.ts';
import { findingOf, type Problem, problem } from '../../checks/index.ts';
import { lookUpLogins } from '../look-up-logins.ts';
import { readLists } from '../read-lists.ts';
import { consenting } from '../rules/consent.ts';
import { auditLists, isAccountId, isLogin } from '../rules/entries.ts';
import {
  type Accounts,
  accountProblems,
  authorProblems,
  isSameLogin,
  type ListCommit,
  listCommitOf,
  ownCommitProblems,
} from '../rules/identity.ts';
import type { EntryChange } from '../rules/lists.ts';
import { commitAdding, type KeyEvidence, newFingerprints, signatureProblems } from '../rules/signatures.ts';
import { verifySignature } from '../verify-signature.ts';
import { IDENTITY } from '../wording/identity.ts';
import type { Signing } from '../wording/signatures.ts';
import { changesOf, touches } from './changes.ts';

const TITLE = 'The maintainer lists need a change';
// Each costs a request or more.
const MOST_ENTRIES = 30;
const MOST_COMMITS = 30;

async function lookUpAccounts({ session, facts }: Pass, entries: readonly EntryChange[]): Promise<Accounts> {
  const { author } = facts.pull;
  const others = entries.flatMap(({ after: { githubId: id } }) => (isAccountId(id) && id !== author?.id ? [id] : []));
  const logins = await lookUpLogins(session, others);
  if (author) logins.set(author.id, author.login);
  const doubtful = entries.flatMap(({ after: { github, githubId = 0 } }) =>
    isLogin(github) && !isSameLogin(github, logins.get(githubId)) ? [github.toLowerCase()] : [],
  );
  const ids = new Map<string, number>();
  for (const login of doubtful) {
    const account = await findAccount(session.client, login);
    if (account) ids.set(login, account.id);
  }
  return { logins, ids };
}

/** Oldest first. In a long pull request, those that name the list in their subject are looked at first. */
async function readListCommits({ commits, paths, history, config, pass }: Proposal): Promise<ListCommit[]> {
  if (pass && commits.length === 1) return commits.map((commit) => ({ ...commit, paths, added: undefined }));
  const likely = commits.filter(({ subject }) => subject.startsWith('maintainers'));
  const chosen = [...new Set([...likely, ...commits])].slice(0, MOST_COMMITS);
  const found: ListCommit[] = [];
  for (const commit of commits.filter((each) => chosen.includes(each))) {
    found.push(...listCommitOf(commit, await history.patchOf(commit.oid), config.layout.maintainerList));
  }
  return found;
}

async function weighKeys(
  { session }: Pass,
  change: EntryChange,
  commits: ListCommit[],
  { logins }: Accounts,
): Promise<KeyEvidence[]> {
  const login = logins.get(change.after.githubId ?? 0);
  const signings = new Map<string, Promise<Signing>>();
  const evidence: KeyEvidence[] = [];
  for (const fingerprint of newFingerprints(change)) {
    const commit = commitAdding(fingerprint, commits);
    const signing = commit
      ? await memo(signings, commit.oid, async () =>
          verifySignature(await readSignature(session.client, commit.oid), async () =>
            login ? readGpgKeys(session.client, login) : [],
          ),
        )
      : undefined;
    evidence.push({ fingerprint, commit, signing: signing ?? { kind: 'unsigned' } });
  }
  return evidence;
}

async function judgeEntries(proposal: Proposal): Promise<Outcome> {
  const { pass, author } = proposal;
  const { roster } = proposal.config;
  const changes = await changesOf(proposal);
  const problems: Problem[] = [...changes.problems];
  const { entries } = changes;
  const provable = entries.filter(
    (change) =>
      (roster.ownCommit !== 'off' && !change.before) ||
      (pass && roster.signature !== 'off' && newFingerprints(change).length > 0),
  );
  const isTooMany = provable.length > MOST_ENTRIES;
  const commits = provable.length > 0 && !isTooMany ? await readListCommits(proposal) : [];
  const accounts = pass && (await lookUpAccounts(pass, entries));
  let mayPass = false;
  for (const change of entries) {
    const isProvable = !isTooMany && provable.includes(change);
    if (pass && accounts) {
      const consent = new Set(consenting(pass.facts.pull));
      const evidence = isProvable && roster.signature !== 'off' ? await weighKeys(pass, change, commits, accounts) : [];
      // Uploading the key fixes it without a push.
      mayPass ||= evidence.some(({ signing }) => signing.kind === 'unpublished');
      problems.push(
        ...accountProblems(roster, change, accounts),
        ...authorProblems(roster, change, accounts, author, consent),
        ...signatureProblems(roster.signature, change.handle, evidence),
      );
    }
    if (isProvable) problems.push(...ownCommitProblems(roster, change, commits));
  }
  if (isTooMany) {
    const level = roster.signature === 'off' ? roster.ownCommit : roster.signature;
    problems.push(...problem(level, `too many ${provable.length}`, IDENTITY.tooMany(provable.length)));
  }
  const finding = findingOf(TITLE, problems);
  return finding && { ...finding, mayPass };
}

function isOn({ roster }: Proposal['config']): boolean {
  const { entries, account, author, ownCommit, signature, teams } = roster;
  return [entries, account, author, ownCommit, signature, teams.entries].some((level) => level !== 'off');
}

export const entriesCheck: Check = {
  key: 'maintainers',
  applies: (proposal) =>
    isOn(proposal.config) && (touches(proposal, 'maintainerList') || touches(proposal, 'teamList')),
  dependsOn: ({ config, pass }) => [config.roster, pass && consenting(pass.facts.pull)],
  run: judgeEntries,
  audit: async (tree, { roster, layout }) => findingOf(TITLE, auditLists(roster, await readLists(tree, layout))),
};
