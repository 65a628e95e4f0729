import picomatch from 'picomatch';
import type { PackageFacts } from '../ownership/types.ts';
import type { Account, Facts, MergeEvidence, Standing } from './facts.ts';
import type { OpenCommand } from './open-commands.ts';
import { lastBaseChange, maintains, verdicts } from './people.ts';

export type Voucher = 'committer-approved' | 'committer-opened' | 'trusted-author';
export type ConsentFault = 'other-commit' | 'pushed-since' | 'base-changed' | 'unproven' | 'expired';

/** Every row must hold. */
export type Row = { holds: boolean } & (
  | { kind: 'base'; allowed: string[] }
  | { kind: 'files' }
  | { kind: 'vouched'; by: Voucher | undefined; outdated: Account[] }
  | { kind: 'ready' }
  | { kind: 'unopposed'; opponents: Account[] }
  | { kind: 'caller'; unmaintained: PackageFacts[]; inTeam: boolean }
  | { kind: 'consent'; fault: ConsentFault | undefined }
  | { kind: 'links'; paths: string[] }
);

function isTrustedAuthor({ pull, config }: Facts): boolean {
  return config.merge.trustedAuthors.some(
    ({ login, id, branch }) =>
      (id === undefined ? login.toLowerCase() === pull.author?.login.toLowerCase() : id === pull.author?.id) &&
      (branch === undefined || (!pull.head.isFork && picomatch.isMatch(pull.head.branch, branch, { bash: true }))),
  );
}

function vouchedRow(facts: Facts, { committers }: Standing): Row & { kind: 'vouched' } {
  const { pull } = facts;
  const approvals = verdicts(pull).filter(({ state, author }) => state === 'APPROVED' && committers.has(author.id));
  const outdated = approvals.filter(({ commit, at }) => commit !== pull.head.commit || at <= lastBaseChange(pull));
  const vouchers: [Voucher, boolean][] = [
    ['committer-approved', approvals.length > outdated.length],
    ['committer-opened', pull.author !== null && committers.has(pull.author.id)],
    ['trusted-author', isTrustedAuthor(facts)],
  ];
  const by = vouchers.find(([, holds]) => holds)?.[0];
  return { kind: 'vouched', holds: by !== undefined, by, outdated: outdated.map(({ author }) => author) };
}

/** The rows that do not depend on who asks. */
export function pullRows(facts: Facts, standing: Standing): Row[] {
  const { pull, touched, config } = facts;
  const { branches } = config.merge;
  const onAllowedBase =
    branches.length > 0 ? picomatch.isMatch(pull.base.branch, branches) : pull.base.branch === facts.defaultBranch;
  const opponents = verdicts(pull)
    .filter(({ state, author }) => state === 'CHANGES_REQUESTED' && standing.committers.has(author.id))
    .map(({ author }) => author);
  return [
    { kind: 'base', holds: onAllowedBase, allowed: branches.length > 0 ? branches : [facts.defaultBranch] },
    { kind: 'files', holds: pull.pathsComplete && touched.packages.length > 0 && touched.outside.length === 0 },
    vouchedRow(facts, standing),
    { kind: 'ready', holds: !pull.isDraft && pull.conflicts !== true },
    { kind: 'unopposed', holds: opponents.length === 0, opponents },
  ];
}

export function consentLifetime({ config }: Pick<Facts, 'config'>): number {
  return config.merge.checks.timeoutHours * 3_600_000;
}

/** GitHub's clocks count whole seconds, so a tie proves no order. */
function consentFault(facts: Facts, { lastPush }: MergeEvidence, open: OpenCommand): ConsentFault | undefined {
  const { command, message } = open;
  const head = facts.pull.head.commit;
  if (lastBaseChange(facts.pull) >= message.at) return 'base-changed';
  if (facts.now - message.at > consentLifetime(facts)) return 'expired';
  if (command.kind === 'merge' && command.commit) return command.commit === head ? undefined : 'other-commit';
  if (lastPush && lastPush.at > message.at) return 'pushed-since';
  return lastPush?.commit === head && lastPush.at < message.at ? undefined : 'unproven';
}

export function commandRows(facts: Facts, standing: Standing, evidence: MergeEvidence, open: OpenCommand): Row[] {
  const { id } = open.caller;
  const { packages } = facts.touched;
  const unmaintained = packages.filter((touched) => !maintains(id, touched));
  const inTeam = standing.maintainersTeam?.has(id) ?? true;
  const fault = consentFault(facts, evidence, open);
  const rows: Row[] = [
    ...pullRows(facts, standing),
    { kind: 'caller', holds: packages.length > 0 && unmaintained.length === 0 && inTeam, unmaintained, inTeam },
    { kind: 'consent', holds: fault === undefined, fault },
  ];
  if (evidence.links.length === 0) return rows;
  const approved = vouchedRow(facts, standing).by === 'committer-approved';
  return [...rows, { kind: 'links', holds: approved, paths: evidence.links }];
}
