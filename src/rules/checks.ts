import picomatch from 'picomatch';
import type { Check, Facts } from './facts.ts';

export interface CheckSummary {
  failed: Check[];
  /** Names of checks that are running, or required and not reported yet. */
  pending: string[];
  passed: boolean;
}

export function summariseChecks({ pull, config, ownWorkflow }: Facts): CheckSummary {
  const { required, ignored } = config.merge.checks;
  function counts({ name, workflow }: Check): boolean {
    if (required.length > 0) return required.includes(name);
    const isOurs = workflow !== undefined && (workflow === ownWorkflow || /^upkeep\b/i.test(workflow));
    return !isOurs && !picomatch.isMatch(name, ignored, { bash: true });
  }
  const ordered = pull.checks.filter(counts).sort((one, other) => one.order - other.order);
  const latest = [...new Map(ordered.map((check) => [JSON.stringify([check.workflow, check.name]), check])).values()];
  const failed = latest.filter(({ result }) => result === 'failure');
  const pending = [
    ...latest.filter(({ result }) => result === 'pending').map(({ name }) => name),
    ...required.filter((name) => !latest.some((check) => check.name === name)),
  ];
  // Nothing reported, or everything skipped, is not success.
  const passed = failed.length === 0 && pending.length === 0 && latest.some(({ result }) => result === 'success');
  return { failed, pending, passed };
}
