import type { Config } from '../../../config/schema.ts';
import type { Facts, PackageState } from '../../../facts/facts.ts';
import { changeOf } from './updates.ts';

export type SensitiveKind = Config['merge']['needsApproval'][number];

export interface SensitiveChange {
  name: string;
  kind: SensitiveKind;
  /** False when it only cannot be ruled out. */
  certain: boolean;
}

/** Whether the change does it; `null` where that is unknown. */
type Test = (before: PackageState, after: PackageState) => boolean | null;

function turnsOn(before: boolean | null, after: boolean | null): boolean | null {
  if (before === true || after === false) return false;
  return before === false && after === true ? true : null;
}

function dropsVulnerability(before: PackageState, after: PackageState): boolean | null {
  const [was, is] = [before.knownVulnerabilities, after.knownVulnerabilities];
  if (was?.length === 0) return false;
  return was && is && was.some((entry) => !is.includes(entry));
}

function keepersOf({ named, teams, logins = [], onlyInherited }: PackageState): string {
  return JSON.stringify([
    named.map(({ id }) => id).sort(),
    teams.map(({ name }) => name).sort(),
    logins,
    onlyInherited,
  ]);
}

/** Everyone may be named although some have no known id. */
function namesEveryone({ complete, logins }: PackageState): boolean {
  return complete || logins !== undefined;
}

function editsMaintainers(before: PackageState, after: PackageState): boolean | null {
  const [was, is] = [before.statement, after.statement];
  if (was !== undefined) return was && is ? was !== is : null;
  if (!namesEveryone(before) || !namesEveryone(after)) return null;
  const ids = [before, after].map(({ maintainers }) => maintainers.map(({ id }) => id).join());
  return ids[0] !== ids[1] || keepersOf(before) !== keepersOf(after);
}

const TESTS: Record<SensitiveKind, Test> = {
  unfree: (before, after) => turnsOn(before.unfree, after.unfree),
  broken: (before, after) => turnsOn(before.broken, after.broken),
  vulnerabilities: dropsVulnerability,
  maintainers: editsMaintainers,
};

/**
 * What a committer has to approve. A removed package loses its maintainers. A kind that the policy leaves out was
 * left to whoever vouches, which does not mean a peer.
 */
export function sensitiveChanges(facts: Facts, restsOnPeer: boolean): SensitiveChange[] {
  const { needsApproval } = facts.config.merge;
  return facts.touched.packages.flatMap((touched) => {
    const change = changeOf(facts, touched);
    return (restsOnPeer ? (Object.keys(TESTS) as SensitiveKind[]) : needsApproval).flatMap((kind) => {
      const does = !change?.before
        ? null
        : change.after
          ? TESTS[kind](change.before, change.after)
          : kind === 'maintainers';
      return (does ?? needsApproval.includes(kind)) ? [{ name: touched.name, kind, certain: does === true }] : [];
    });
  });
}
