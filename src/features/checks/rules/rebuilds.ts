import picomatch from 'picomatch';
import { classifyHead, siblingBranch } from '../../../facts/branches.ts';
import { code } from '../../../facts/markdown.ts';
import type { Rebuilds } from '../../../facts/rebuilds.ts';
import { rebaseCommands } from '../wording/base.ts';
import { baseOf } from './base.ts';
import type { ProposedChange } from './change.ts';
import { type Finding, findingOf, problem } from './finding.ts';

/** Whether the base is one that has to stay quick to build, and the head is not one of the branches that feed it. */
export function limitsRebuilds(change: ProposedChange): boolean {
  const { level, testStaging } = change.config.checks.rebuilds;
  const base = baseOf(change);
  const head = classifyHead(change, change.config, change.defaultBranch);
  if (level === 'off') return false;
  if (base.prefix === testStaging) return !head.type.includes('primary');
  return base.type.includes('primary') && !head.type.includes('development');
}

function exemptionsOf({ config, paths, head, base }: ProposedChange, count: number): { tests: boolean }[] {
  function fits(name: string | undefined, glob: string | undefined): boolean {
    return glob === undefined || (name !== undefined && picomatch.isMatch(name, glob, { dot: true }));
  }
  return config.checks.rebuilds.exempt.filter(
    (rule) =>
      fits(paths.length === 1 ? paths[0] : undefined, rule.soleFile) &&
      fits(head.isFork ? undefined : head.branch, rule.head) &&
      fits(base.branch, rule.base) &&
      count <= (rule.upTo ?? Infinity),
  );
}

export function rebuildsFinding(change: ProposedChange, rebuilds: Rebuilds): Finding | undefined {
  const { level, mass, possible, staging, testStaging } = change.config.checks.rebuilds;
  const base = baseOf(change);
  const count = Math.max(rebuilds.linux, rebuilds.darwin);
  const exemptions = exemptionsOf(change, count);
  const counted = exemptions.length > 0 ? 0 : count;
  const hitsTests = rebuilds.reaches.includes('NixOS tests') && !exemptions.some(({ tests }) => tests);
  const [here, there] = [base.branch, siblingBranch(staging, base)].map(code);
  function suggest(id: string, prefix: string, text: string): Finding | undefined {
    const target = siblingBranch(prefix, base);
    const advice = `Rebase, then change the base with **Edit** beside the title:\n\n${rebaseCommands(target, base.branch)}`;
    return findingOf(`Too many rebuilds for ${here}`, problem(level, `${id} ${base.branch}`, text), advice);
  }
  const rebuilt = `This rebuilds ${count} packages`;
  if (counted >= mass) {
    return suggest(
      'mass',
      staging,
      `${rebuilt}: a mass rebuild, which would hold up ${here}. Please aim it at ${there}.`,
    );
  }
  if (hitsTests && testStaging && base.prefix !== testStaging) {
    const either = counted >= possible ? `, or, as it rebuilds ${count} packages, at ${there}` : '';
    const target = code(siblingBranch(testStaging, base));
    return suggest('tests', testStaging, `This rebuilds all the NixOS tests. Please aim it at ${target}${either}.`);
  }
  if (counted < possible || (hitsTests && base.prefix === testStaging)) return undefined;
  return suggest(
    'possible',
    staging,
    `${rebuilt}: possibly a mass rebuild. Unless they are small, please aim it at ${there}.`,
  );
}
