import picomatch from 'picomatch';
import type { Account, Facts, Standing } from '../../../facts/facts.ts';
import { maintains, verdicts } from '../../../facts/people.ts';
import type { PackageFacts } from '../../../map/types.ts';
import { type UnmetRule, unmetRules } from './ci/branch-rules.ts';
import { type CiSummary, summariseCi } from './ci/summary.ts';
import { LONGEST_DELAY, type MergeCommand } from './commands/command.ts';
import { type GivenCommand, givenCommands } from './commands/given-commands.ts';
import { holdsInForce } from './commands/stops.ts';
import { isMarkedUnfinished } from './commands/title.ts';
import { type ConsentFault, consentFault, consentLifetime } from './consent.ts';
import type { Evidence, LandingDoubt } from './evidence.ts';
import { type Frozen, frozenSince } from './freeze.ts';
import { type JointConsent, jointConsent, possibleCallers, type Request, takesJointConsent } from './joint-consent.ts';
import { maintainsAny } from './roles.ts';
import { type SensitiveChange, sensitiveChanges } from './sensitive.ts';
import { openOrphans } from './updates.ts';
import { type Vouching, vouchingFor } from './vouching.ts';

/** A merge needs every row met. One that waits may come right by itself; one that fails refuses the command. */
export type Row = { state: 'met' | 'waits' | 'fails' } & (
  | { kind: 'base'; allowed: string[] }
  | { kind: 'files' | 'ready' | 'title' | 'test-merge' | 'lapsed' }
  | ({ kind: 'vouched' } & Vouching)
  | { kind: 'unopposed'; opponents: Account[]; outweighed?: Account[] }
  | { kind: 'sensitive'; changes: SensitiveChange[] }
  | { kind: 'links'; paths: string[] }
  | { kind: 'landing'; doubt: LandingDoubt }
  | { kind: 'rebuilds'; count: number | undefined; ceiling: number }
  | ({ kind: 'freeze' } & Frozen)
  | { kind: 'held'; holders: Account[] }
  | { kind: 'labels'; labels: string[] }
  | ({ kind: 'checks' } & CiSummary)
  | ({ kind: 'branch-rule' } & UnmetRule)
  | { kind: 'caller'; login: string; unmaintained: PackageFacts[]; orphans: PackageFacts[]; inTeam: boolean }
  | ({ kind: 'joint' } & JointConsent)
  | { kind: 'consent'; fault: ConsentFault | undefined; isApproval: boolean }
  | { kind: 'delay'; due: number }
);

function needs(condition: boolean): Row['state'] {
  return condition ? 'met' : 'fails';
}

export function staysInPackages({ pull, touched }: Facts): boolean {
  return pull.pathsComplete && touched.packages.length > 0 && touched.outside.length === 0;
}

/** What the pull request itself must be like. Rows for a policy appear only where it applies. */
export function pullRows(facts: Facts, standing: Standing, evidence?: Evidence, caller?: Account): Row[] {
  const { pull, config } = facts;
  const { branches, maintainersCanBlock } = config.merge;
  const onAllowedBase =
    branches.length > 0 ? picomatch.isMatch(pull.base.branch, branches) : pull.base.branch === facts.defaultBranch;
  const opponents = verdicts(pull)
    .filter(({ state }) => state === 'CHANGES_REQUESTED')
    .map(({ author }) => author)
    .filter(
      (author) =>
        standing.committers.has(author.id) ||
        (maintainersCanBlock && maintainsAny(facts, author)) ||
        // Whoever cannot block another's merge can still think better of their own.
        author.id === caller?.id,
    );
  const vouching = vouchingFor(facts, standing, evidence, caller);
  const approved = needs(vouching.by === 'committer-approved');
  const rows: Row[] = [
    { kind: 'base', state: needs(onAllowedBase), allowed: branches.length > 0 ? branches : [facts.defaultBranch] },
    { kind: 'files', state: needs(staysInPackages(facts)) },
    { kind: 'vouched', state: needs(vouching.by !== undefined), ...vouching },
    { kind: 'ready', state: needs(!pull.isDraft && pull.conflicts !== true) },
    { kind: 'unopposed', state: needs(opponents.length === 0), opponents },
  ];
  const changes = sensitiveChanges(facts, vouching.by === 'peer-approved');
  // Whatever the policy, a change that could not be read has passed none of the checks on its files.
  if (changes.length > 0 || facts.touched.excess) rows.push({ kind: 'sensitive', state: approved, changes });
  if (evidence?.links.length) rows.push({ kind: 'links', state: approved, paths: evidence.links });
  if (evidence?.landing) rows.push({ kind: 'landing', state: 'fails', doubt: evidence.landing });
  return rows;
}

function policyRows(facts: Facts, standing: Standing, evidence: Evidence): Row[] {
  const { maxRebuilds: ceiling } = facts.config.merge;
  const rows: Row[] = [];
  if (ceiling !== null) {
    const count = evidence.rebuilds;
    const uncounted = facts.config.comparison.workflow ? 'waits' : 'fails';
    rows.push({ kind: 'rebuilds', state: count === undefined ? uncounted : needs(count <= ceiling), count, ceiling });
  }
  const frozen = frozenSince(facts, standing, evidence, facts.now);
  if (frozen) {
    const endsInTime = frozen.ends - facts.now <= LONGEST_DELAY || frozen.cause.kind === 'unknown-rebuilds';
    rows.push({ kind: 'freeze', state: endsInTime ? 'waits' : 'fails', ...frozen });
  }
  return rows;
}

/** Only a push brings a branch up to date, and a push ends the command. */
export function ruleRows(facts: Facts, standing: Standing): Row[] {
  return unmetRules(facts, standing).map((unmet) => ({
    kind: 'branch-rule',
    state: unmet.rule === 'up-to-date' ? 'fails' : 'waits',
    ...unmet,
  }));
}

/** Whether now is the time. */
export function timingRows(facts: Facts): Row[] {
  const rows: Row[] = [];
  if (facts.touched.awaitsTestMerge && !facts.pull.conflicts) rows.push({ kind: 'test-merge', state: 'waits' });
  const holders = holdsInForce(facts, givenCommands(facts)).map(({ caller }) => caller);
  if (holders.length > 0) rows.push({ kind: 'held', state: 'waits', holders });
  if (isMarkedUnfinished(facts)) rows.push({ kind: 'title', state: 'waits' });
  const blocking = facts.config.merge.blockingLabels.map((name) => name.toLowerCase());
  const labels = facts.pull.labels.filter((name) => blocking.includes(name.toLowerCase()));
  if (labels.length > 0) rows.push({ kind: 'labels', state: 'waits', labels });
  const checks = summariseCi(facts);
  const unfinished = checks.failed.length > 0 ? 'fails' : 'waits';
  return [...rows, { kind: 'checks', state: checks.passed ? 'met' : unfinished, ...checks }];
}

/** Where several packages each need a maintainer's word. It waits as long as someone could give it. */
export function jointRows(facts: Facts, evidence: Evidence | undefined, requests: Request[]): Row[] {
  if (!takesJointConsent(facts) || !staysInPackages(facts)) return [];
  const consent = jointConsent(facts, evidence, requests);
  const unmet = consent.lacking.every(({ able }) => able.length > 0) ? 'waits' : 'fails';
  return [{ kind: 'joint', state: consent.lacking.length === 0 ? 'met' : unmet, ...consent }];
}

/** The rows that every command shares. The `caller` is not their own peer, and may object to their own command. */
export function commonRows(facts: Facts, standing: Standing, evidence: Evidence, caller?: Account): Row[] {
  return [
    ...pullRows(facts, standing, evidence, caller),
    ...policyRows(facts, standing, evidence),
    ...ruleRows(facts, standing),
    ...timingRows(facts),
  ];
}

function callerRow(facts: Facts, standing: Standing, evidence: Evidence, given: GivenCommand): Row {
  const { id } = given.caller;
  const { packages } = facts.touched;
  const orphans = evidence.listed.has(id) ? openOrphans(facts) : [];
  const unmaintained = packages.filter((touched) => !maintains(id, touched) && !orphans.includes(touched));
  const inTeam = standing.maintainersTeam?.has(id) ?? true;
  // The row of joint consent then asks for the others.
  const speaksForSome = takesJointConsent(facts) && maintainsAny(facts, given.caller) && !given.isApproval;
  const state = needs(packages.length > 0 && (unmaintained.length === 0 || speaksForSome) && inTeam);
  return { kind: 'caller', state, login: given.caller.login, unmaintained, orphans, inTeam };
}

/** Whoever asks for a merge has got over the changes that they asked for before. A command is one person's. */
export function withoutOwnObjection(rows: Row[], isCaller: (opponent: Account) => boolean): Row[] {
  return rows.map((row) => {
    if (row.kind !== 'unopposed') return row;
    const caller = row.opponents.find(isCaller);
    if (!caller) return row;
    const opponents = row.opponents.filter((opponent) => opponent !== caller);
    return { ...row, state: needs(opponents.length === 0), opponents, outweighed: [...(row.outweighed ?? []), caller] };
  });
}

/** Each of these commands outweighs what its own caller had asked for until then. */
export function withoutEarlierObjections({ pull }: Facts, rows: Row[], commands: GivenCommand[]): Row[] {
  return commands.reduce((left, given) => {
    const earlier = verdicts(pull).find(({ author, at }) => author.id === given.caller.id && at < given.at);
    return withoutOwnObjection(left, ({ id }) => id === earlier?.author.id);
  }, rows);
}

/** For labels and explanations: the pull request as the maintainer who is best placed to merge it finds it. */
export function hopefulRows(facts: Facts, standing: Standing): Row[] {
  return withoutOwnObjection(pullRows(facts, standing), (opponent) => mayCall(facts, opponent));
}

export function mayCall(facts: Facts, { id }: Account): boolean {
  return possibleCallers(facts).some((caller) => caller.id === id);
}

export interface Checklist {
  rows: Row[];
  /** When the command lapses. */
  deadline: number;
}

export function checklistFor(
  facts: Facts,
  standing: Standing,
  evidence: Evidence,
  given: GivenCommand,
  command: MergeCommand,
): Checklist {
  const fault = consentFault(facts, evidence, given, command);
  const rows: Row[] = [
    ...withoutEarlierObjections(facts, commonRows(facts, standing, evidence, given.caller), [given]),
    callerRow(facts, standing, evidence, given),
    { kind: 'consent', state: needs(fault === undefined), fault, isApproval: given.isApproval },
  ];
  const due = command.delay > 0 ? given.notAfter + command.delay : given.at;
  if (facts.now < due && command.delay > 0) rows.push({ kind: 'delay', state: 'waits', due });
  // A freeze that began after the command had lapsed does not bring it back.
  const untilLapse = { ...facts, now: Math.min(facts.now, due + consentLifetime(facts)) };
  const thaw = frozenSince(untilLapse, standing, evidence, given.at)?.ends ?? due;
  const deadline = Math.max(due, Math.min(thaw, given.at + LONGEST_DELAY)) + consentLifetime(facts);
  if (facts.now > deadline) rows.push({ kind: 'lapsed', state: 'fails' });
  return { rows, deadline };
}
