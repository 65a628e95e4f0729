import picomatch from 'picomatch';
import type { Config } from '../../../config/schema.ts';
import type { Account, Facts, Pull, Standing } from '../../../facts/facts.ts';
import type { PackageFacts } from '../../../map/types.ts';
import { DAY } from './commands/command.ts';
import type { Evidence } from './evidence.ts';
import { changeOf } from './updates.ts';

type Freeze = Config['merge']['freezes'][number];

export type FreezeCause =
  | { kind: 'major' | 'unknown-version'; names: string[] }
  | { kind: 'mass-rebuild'; count: number }
  | { kind: 'unknown-rebuilds' };

export interface Frozen {
  ends: number;
  cause: FreezeCause;
}

/** Both days are part of the freeze, in UTC. */
function endOf({ until }: Freeze): number {
  return Date.parse(until) + DAY;
}

/** Those for the base branch that are in force at any time from `since` to now. */
export function freezesSince({ config, pull, now }: Facts, since: number): Freeze[] {
  return config.merge.freezes.filter(
    (freeze) =>
      Date.parse(freeze.from) <= now &&
      since < endOf(freeze) &&
      (freeze.branches.length === 0 || picomatch.isMatch(pull.base.branch, freeze.branches)),
  );
}

/** What a compatible release keeps: everything up to the first number that is not 0. A snapshot keeps nothing. */
function seriesOf(version: string): string {
  if (/unstable|\d{4}-\d\d-\d\d/.test(version)) return version;
  return /^\D*(?:0+\.)*\d+/.exec(version)?.[0] ?? version;
}

/** `null` where a version is unknown. Removing a package breaks its users as a major bump does. */
function isMajor(facts: Facts, before: PackageFacts): boolean | null {
  const change = changeOf(facts, before);
  if (change && !change.after) return true;
  const version = change?.after?.version;
  return before.version && version ? seriesOf(before.version) !== seriesOf(version) : null;
}

/** Who last added each security label that the pull request carries, and when. */
export function securityLabelings(pull: Pull, config: Config): { by: Account; at: number }[] {
  const names = config.merge.securityLabels.map((name) => name.toLowerCase());
  return pull.labels.flatMap((label) => {
    const event = pull.timeline.findLast((each) => each.kind === 'labeled' && each.label === label);
    return event?.actor && names.includes(label.toLowerCase()) ? [{ by: event.actor, at: event.at }] : [];
  });
}

/** A new version of a package that the base branch itself calls vulnerable, and that no longer is. */
function fixesVulnerability(facts: Facts, touched: PackageFacts): boolean {
  const { before, after } = changeOf(facts, touched) ?? {};
  const isNewVersion = Boolean(before?.version && after?.version) && before?.version !== after?.version;
  return isNewVersion && Boolean(before?.knownVulnerabilities?.length) && after?.knownVulnerabilities?.length === 0;
}

/** Anyone with triage access can add a label, so one counts only as a committer's word on this head. */
function isSecurityFix(facts: Facts, { committers }: Standing, { log }: Evidence): boolean {
  const [last] = log.pushes;
  const pushedAt = last?.commit === facts.pull.head.commit ? last.at : Infinity;
  return (
    securityLabelings(facts.pull, facts.config).some(({ by, at }) => committers.has(by.id) && at > pushedAt) ||
    facts.touched.packages.every((touched) => fixesVulnerability(facts, touched))
  );
}

function causeOf(facts: Facts, { rebuilds }: Evidence, { massRebuild }: Freeze): FreezeCause | undefined {
  function namesWhere(major: boolean | null): string[] {
    return facts.touched.packages.filter((touched) => isMajor(facts, touched) === major).map(({ name }) => name);
  }
  if (namesWhere(true).length > 0) return { kind: 'major', names: namesWhere(true) };
  if (namesWhere(null).length > 0) return { kind: 'unknown-version', names: namesWhere(null) };
  // A repository that compares nothing has no rebuild counts to wait for.
  if (rebuilds === undefined) return facts.config.comparison.workflow ? { kind: 'unknown-rebuilds' } : undefined;
  return rebuilds >= massRebuild ? { kind: 'mass-rebuild', count: rebuilds } : undefined;
}

/** The last-ending freeze that holds this change back, or did at any time from `since`. */
export function frozenSince(facts: Facts, standing: Standing, evidence: Evidence, since: number): Frozen | undefined {
  if (isSecurityFix(facts, standing, evidence)) return undefined;
  const holding = freezesSince(facts, since).flatMap((freeze) => {
    const cause = causeOf(facts, evidence, freeze);
    return cause ? [{ ends: endOf(freeze), cause }] : [];
  });
  return holding.sort((one, other) => other.ends - one.ends)[0];
}
