import picomatch from 'picomatch';
import type { Account, Facts } from '../../../facts/facts.ts';
import { code, codeList, list } from '../../../facts/markdown.ts';
import { possibleMergers } from '../../../facts/people.ts';
import { isDoubtful } from '../../../map/accounts.ts';
import { isReserved, isSharedPlace } from '../../../map/companions.ts';
import type { PackageFacts } from '../../../map/types.ts';
import type { Row } from '../rules/checklist.ts';
import { spell } from '../rules/commands/command.ts';
import type { FreezeCause } from '../rules/freeze.ts';
import { housekeepers } from '../rules/housekeeping.ts';
import type { SensitiveChange, SensitiveKind } from '../rules/sensitive.ts';
import type { IgnoredApproval, Voucher } from '../rules/vouching.ts';
import { describeCi, describeRule } from './ci.ts';
import { describeJointConsent } from './teamwork.ts';

type RowOf<Kind extends Row['kind']> = Row & { kind: Kind };

/** In code spans, so that nobody is pinged. */
export function logins(accounts: (Account | null)[]): string {
  return codeList([...new Set(accounts.map((account) => account?.login ?? 'ghost'))]);
}

export function moment(time: number): string {
  return `${new Date(time).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

export function shortHead({ pull }: Facts): string {
  return code(pull.head.commit.slice(0, 7));
}

export function exactCommand({ pull, config }: Facts): string {
  return code(`${spell(config.command, 'merge')} ${pull.head.commit}`);
}

function describeBase({ state, allowed }: RowOf<'base'>, { pull, defaultBranch }: Facts): string {
  const base = code(pull.base.branch);
  if (state === 'met') return `It targets ${base}.`;
  // Patterns with alternatives and classes are unreadable in a comment.
  if (!allowed.some((pattern) => /[{[]/.test(pattern))) {
    return `Its base branch is ${base}; I only merge into ${codeList(allowed)}.`;
  }
  const example = picomatch.isMatch(defaultBranch, allowed) ? `, such as ${code(defaultBranch)}` : '';
  return `Its base branch is ${base}; I only merge into the development branches in \`merge.branches\`${example}.`;
}

function describeFiles({ pull, touched, config }: Facts): string {
  if (!pull.pathsComplete)
    return 'It changes too many files: GitHub lists 3000 at most, so a committer has to merge it.';
  if (pull.paths.length === 0) return 'It changes no files.';
  if (touched.outside.length === 0) {
    const companions = touched.companions?.map(({ path }) => path) ?? [];
    const along = companions.length > 0 ? `, and what may change with a package: ${codeList(companions)}` : '';
    return `It only changes ${codeList(touched.packages.map(({ name }) => name))}${along}.`;
  }
  const unread = touched.elsewhere.find(({ isMalformed }) => isMalformed);
  if (unread)
    return `A committer has to merge it, as I could not read who maintains ${code(unread.name)}: ${code(unread.reason ?? '')}.`;
  const shared = touched.outside.filter(
    (path) => isSharedPlace(config.layout, path) && !isReserved(config.layout, path),
  );
  const onlyAdded =
    shared.length > 0
      ? ` Maintainers may only add files like ${code(shared[0] ?? '')}, beside a change to a package.`
      : '';
  const absent =
    touched.newFolders.length > 0
      ? ` ${code(pull.base.branch)} has no package at ${codeList(touched.newFolders)}, and a new package has no maintainers there yet.`
      : '';
  return `A committer has to merge it: it changes ${codeList(touched.outside)}, outside any existing package's folder.${absent}${onlyAdded}`;
}

function describeVoucher(by: Voucher, { peers, isKept }: RowOf<'vouched'>, facts: Facts): string {
  const what = isKept ? 'an earlier commit with the same change' : 'this commit';
  if (by === 'committer-approved') return `A committer approved ${what}.`;
  if (by === 'peer-approved') return `${logins(peers)} approved ${what}, so another maintainer needs no committer.`;
  const helpers = housekeepers(facts);
  const kept = helpers.length > 0 ? ` What ${logins(helpers)} pushed left the change as it was.` : '';
  return `${by === 'committer-opened' ? 'A committer' : 'A trusted bot'} opened it.${kept}`;
}

const IGNORED: Record<IgnoredApproval['why'], string> = {
  'earlier-commit': 'it is for an earlier commit',
  'other-change': 'I cannot confirm that the change has stayed the same since',
  'before-push': 'nothing shows that it came after the last push',
  'earlier-base': 'it is from before the base branch changed',
  'no-committer': "it is not a committer's",
  'no-peer': "it is neither a committer's nor that of a maintainer who may merge every changed package",
  own: 'a maintainer who approves needs another one to give the command',
  cancelled: 'they have cancelled since',
};

function whyUnvouched({ distrust }: RowOf<'vouched'>, { config }: Facts): string {
  if (distrust?.why === 'unknown-pushers') return 'GitHub does not tell me who pushed to its branch';
  if (distrust)
    return `${logins(distrust.by)} ${distrust.why === 'pushed' ? 'pushed to its' : 'changed its base'} branch`;
  const trusted = config.merge.trustedAuthors.map(({ login, branch }) =>
    branch === undefined ? code(login) : `${code(login)} from this repository's ${code(branch)}`,
  );
  return `it was not opened by a committer${trusted.length > 0 ? ` or by ${list(trusted)}` : ''}`;
}

/** Nobody approves their own pull request. */
function namePeers(facts: Facts): string {
  const able = facts.config.merge.peerApproval ? possibleMergers(facts) : [];
  const peers = able.filter(({ id }) => id !== facts.pull.author?.id).map(({ login }) => login);
  if (able.length < 2) return '';
  return ` Maintainers who can approve it for another to merge: ${codeList(peers)}.`;
}

function describeVouching(row: RowOf<'vouched'>, facts: Facts): string {
  const ignored = Object.entries(IGNORED).flatMap(([why, reason]) => {
    const approvers = row.ignored.flatMap((approval) => (approval.why === why ? [approval.by] : []));
    if (approvers.length === 0 || (row.by && ['no-committer', 'no-peer', 'own'].includes(why))) return [];
    return ` The approval by ${logins(approvers)} does not count: ${reason}.`;
  });
  const approver = facts.config.merge.peerApproval ? 'A committer or a second maintainer' : 'A committer';
  const verdict = row.by
    ? describeVoucher(row.by, row, facts)
    : `${approver} needs to approve this commit, as ${whyUnvouched(row, facts)}.`;
  return verdict + ignored.join('') + (row.by ? '' : namePeers(facts));
}

const SENSITIVE: Record<SensitiveKind, (names: string) => string> = {
  unfree: (names) => `turns ${names} unfree`,
  broken: (names) => `marks ${names} broken`,
  vulnerabilities: (names) => `drops \`knownVulnerabilities\` of ${names}`,
  maintainers: (names) => `changes the maintainers of ${names}`,
};

function deeds(changes: SensitiveChange[]): string[] {
  return Object.entries(SENSITIVE).flatMap(([kind, word]) => {
    const names = changes.flatMap((change) => (change.kind === kind ? [change.name] : []));
    return names.length > 0 ? [word(codeList(names))] : [];
  });
}

function describeSensitive({ state, changes }: RowOf<'sensitive'>, { touched }: Facts): string {
  const known = deeds(changes.filter(({ certain }) => certain)).join(' and ');
  const doubted = deeds(changes.filter(({ certain }) => !certain));
  const names = codeList([...new Set((changes.length > 0 ? changes : touched.packages).map(({ name }) => name))]);
  const doubt =
    doubted.length > 2 || changes.length === 0
      ? `read what it changes in ${names}`
      : `tell whether it ${doubted.join(' or ')}`;
  const cause = known ? `it ${known}` : `I cannot ${doubt}${touched.excess ? `, as that takes ${touched.excess}` : ''}`;
  return state === 'met'
    ? `A committer approved, and ${cause}.`
    : `A committer needs to approve this commit: ${cause}.`;
}

function describeCaller(row: RowOf<'caller'>, { config, touched }: Facts): string {
  if (row.state === 'met') {
    const own = touched.packages.filter((each) => ![...row.unmaintained, ...row.orphans].includes(each));
    if (row.unmaintained.length > 0) return `You maintain ${codeList(own.map(({ name }) => name))}.`;
    if (row.orphans.length === 0) return 'You maintain every package it changes.';
    return `Any maintainer may merge this update of the orphaned ${codeList(row.orphans.map(({ name }) => name))}.`;
  }
  if (touched.packages.length === 0) return 'It changes no package that you maintain.';
  const maintainsEnough =
    config.merge.jointConsent && !row.inTeam
      ? row.unmaintained.length < touched.packages.length
      : row.unmaintained.length === 0;
  if (maintainsEnough) {
    return `You need to be in the team ${code(config.teams.maintainers ?? '')}; look for its invitation or ask for one.`;
  }
  const login = row.login.toLowerCase();
  const byLogin = row.unmaintained.filter(({ audience, logins }) => audience && logins?.includes(login));
  const others = row.unmaintained.filter((each) => !byLogin.includes(each));
  const invitation =
    byLogin.length > 0 &&
    `You are listed for ${codeList(byLogin.map(({ name }) => name))} by login alone, which counts once an administrator adds you as a collaborator; triage access is enough.`;
  return [invitation, others.length > 0 && describeUnmaintained(others)].filter(Boolean).join(' ');
}

function describeUnmaintained(packages: readonly PackageFacts[]): string {
  const doubts = packages
    .filter(isDoubtful)
    .slice(0, 3)
    .map(({ name, reason }) => ` I could not read all maintainers of ${code(name)}: ${code(reason ?? 'unknown')}.`);
  const names = codeList(packages.map(({ name }) => name));
  return `${doubts.length > 0 ? 'I cannot confirm that you are' : 'You are not'} a maintainer of ${names} on the base branch.${doubts.join('')}`;
}

function describeConsent({ fault, isApproval }: RowOf<'consent'>, facts: Facts): string {
  const head = shortHead(facts);
  const yours = isApproval ? 'approval' : 'command';
  switch (fault) {
    case undefined:
      return `Your ${yours} is for the current commit, ${head}.`;
    case 'other-commit':
      return `Your ${yours} is for another commit; the head is ${head}. Please review that one.`;
    case 'pushed-since':
      return `${head} was pushed after your ${yours}, which ends it. Please review the new commit.`;
    case 'base-changed':
      return `The base branch changed after your ${yours}, which ends it. Please review it again.`;
    case 'reopened':
      return `It was closed and reopened after your ${yours}, which ends it.`;
    case 'unproven':
      return `I cannot prove that ${head} was there before your ${yours}. To confirm it, comment ${exactCommand(facts)}.`;
  }
}

function describeLanding({ doubt }: RowOf<'landing'>, { pull }: Facts): string {
  const base = code(pull.base.branch);
  const squash = `Please squash it into one commit on top of ${base}.`;
  switch (doubt.kind) {
    case 'tangled':
      return `It does not branch off ${base} at one single commit, so I cannot tell what would land. Please rebase it.`;
    case 'many-commits':
      return `It would land commit by commit, and I check ${doubt.most} at most. ${squash}`;
    case 'unlisted':
      return `Its commits also change ${codeList(doubt.paths)}, which GitHub's list of files does not show. ${squash}`;
    case 'moved':
      return `It changes ${codeList(doubt.paths)}, where the base branch has since moved or removed files; it needs a rebase.`;
    case 'taken':
      return `${base} already has ${codeList(doubt.paths)}, and maintainers may only add such a file; it needs a rebase.`;
    case 'replay':
      return `It would land commit by commit, and I cannot tell how that leaves ${codeList(doubt.paths)}. ${squash}`;
  }
}

function describeRebuilds({ state, count, ceiling }: RowOf<'rebuilds'>): string {
  const limit = `maintainers may merge up to ${ceiling}`;
  if (count !== undefined) return `It causes ${count} ${count === 1 ? 'rebuild' : 'rebuilds'}; ${limit}.`;
  if (state === 'waits') return `Its rebuilds have not been counted yet; ${limit}.`;
  return 'I cannot count rebuilds: an administrator has set `merge.maxRebuilds` but not `comparison.workflow`.';
}

function describeFreezeCause(cause: FreezeCause): string {
  switch (cause.kind) {
    case 'major':
      return `this is a major change to ${codeList(cause.names)}`;
    case 'unknown-version':
      return `I cannot read the version of ${codeList(cause.names)}`;
    case 'mass-rebuild':
      return `this is a mass rebuild (${cause.count})`;
    case 'unknown-rebuilds':
      return 'its rebuilds have not been counted yet';
  }
}

function describeFreeze({ ends, cause }: RowOf<'freeze'>, { pull, config }: Facts): string {
  const [label] = config.merge.securityLabels;
  const exception = label ? ` If it is a security fix, a committer can let it pass by adding ${code(label)}.` : '';
  const freeze = `${code(pull.base.branch)} is in a feature freeze until ${moment(ends)}`;
  return `${freeze}, and ${describeFreezeCause(cause)}.${exception}`;
}

export function describeRow(row: Row, facts: Facts): string {
  const { pull, config } = facts;
  const isMet = row.state === 'met';
  switch (row.kind) {
    case 'base':
      return describeBase(row, facts);
    case 'files':
      return describeFiles(facts);
    case 'vouched':
      return describeVouching(row, facts);
    case 'ready':
      if (isMet) return 'It is ready for review.';
      return pull.isDraft ? 'It is a draft; mark it ready for review.' : 'It has merge conflicts; it needs a rebase.';
    case 'unopposed':
      if (isMet && row.outweighed)
        return `Only ${logins(row.outweighed)} asked for changes, and their own merge command outweighs that.`;
      if (isMet)
        return `No committer ${config.merge.maintainersCanBlock ? 'or maintainer ' : ''}has asked for changes.`;
      return `${logins(row.opponents)} asked for changes; they need to approve, or have that review dismissed.`;
    case 'sensitive':
      return describeSensitive(row, facts);
    case 'links':
      return `A submodule, or a symlink out of the package, ${isMet ? 'has' : 'needs'} a committer's approval: ${codeList(row.paths)}.`;
    case 'landing':
      return describeLanding(row, facts);
    case 'test-merge':
      return `${code(pull.base.branch)} may have changed the same files, so I am waiting for GitHub to work out the result.`;
    case 'rebuilds':
      return describeRebuilds(row);
    case 'freeze':
      return describeFreeze(row, facts);
    case 'held':
      return `${logins(row.holders)} put it on hold; they or a committer can comment ${code(spell(config.command, 'unhold'))}.`;
    case 'title':
      return 'Its title says that it is unfinished or not to be merged; its author or a committer can change that.';
    case 'labels':
      return `It waits while it is labelled ${codeList(row.labels)}.`;
    case 'checks':
      return describeCi(row, facts);
    case 'branch-rule':
      return describeRule(row);
    case 'caller':
      return describeCaller(row, facts);
    case 'joint':
      return describeJointConsent(row, facts);
    case 'consent':
      return describeConsent(row, facts);
    case 'delay':
      return `You asked me to wait until ${moment(row.due)}.`;
    case 'lapsed':
      return `Your request has expired: it timed out at its deadline, after ${config.merge.checks.timeoutHours} hours.`;
  }
}
