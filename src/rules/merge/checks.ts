import picomatch from 'picomatch';
import type { Check, Facts } from '../facts.ts';

export interface CheckSummary {
  failed: Check[];
  /** Names of checks that are running, or required and not reported yet. */
  pending: string[];
  passed: boolean;
}

/** Names such as `build (x86)` are full of glob characters, so only a star makes an entry a pattern. */
function isNamedBy(name: string, entry: string): boolean {
  return name === entry || (entry.includes('*') && picomatch.isMatch(name, entry, { bash: true }));
}

function latestRuns(checks: Check[]): Check[] {
  const ordered = checks.toSorted((one, other) => one.order - other.order);
  return [...new Map(ordered.map((check) => [JSON.stringify([check.workflow, check.name]), check])).values()];
}

export function summariseChecks({ pull, config, ownWorkflow, botLogin }: Facts): CheckSummary {
  const { required, ignored, allowNone } = config.merge.checks;
  function isOurStatus({ name, workflow, creator }: Check): boolean {
    // Where GitHub does not say who set it, it may be ours.
    return workflow === undefined && name.startsWith('upkeep/') && (creator?.login ?? botLogin) === botLogin;
  }
  function counts(check: Check): boolean {
    const { name, workflow } = check;
    if (workflow !== undefined && workflow === ownWorkflow) return false;
    if (required.includes(name)) return true;
    if (isOurStatus(check)) return check.result !== 'success';
    if (picomatch.isMatch(name, ignored, { bash: true })) return false;
    if (workflow !== undefined && /^upkeep\b/i.test(workflow)) return false;
    return required.length === 0 || required.some((entry) => isNamedBy(name, entry));
  }
  const counted = latestRuns(pull.checks).filter(counts);
  const failed = counted.filter(({ result }) => result === 'failure');
  const pending = [
    ...counted.filter(({ result }) => result === 'pending').map(({ name }) => name),
    ...required.filter((entry) => !counted.some(({ name }) => isNamedBy(name, entry))),
  ];
  // Nothing reported, or everything skipped, is not success.
  const succeeded = allowNone || counted.some((check) => check.result === 'success' && !isOurStatus(check));
  return { failed, pending, passed: failed.length === 0 && pending.length === 0 && succeeded };
}
