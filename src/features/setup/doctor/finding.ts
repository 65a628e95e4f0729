export type Topic =
  'configuration' | 'workflows' | 'token' | 'permissions' | 'teams' | 'labels' | 'branch rules' | PullTopic;
type PullTopic =
  'pull request' | 'push log' | 'committers' | 'statuses' | 'edits' | 'files' | 'artifacts' | 'sweeps' | 'dry run';

export interface Finding {
  topic: Topic;
  /** Only a fault fails the command. */
  status: 'ok' | 'fault' | 'warning' | 'unchecked';
  text: string;
  /** How to fix it. The name is a key of the released JSON. */
  mend?: string;
}

export interface Reporter {
  ok(text: string): Finding;
  fault(text: string, mend: string): Finding;
  warning(text: string, mend: string): Finding;
  unchecked(text: string, mend: string): Finding;
}

export function about(topic: Topic): Reporter {
  return {
    ok: (text) => ({ topic, status: 'ok', text }),
    fault: (text, mend) => ({ topic, status: 'fault', text, mend }),
    warning: (text, mend) => ({ topic, status: 'warning', text, mend }),
    unchecked: (text, mend) => ({ topic, status: 'unchecked', text, mend }),
  };
}

/** Those whose condition held; with no fault or warning among them, `fine` first. */
export function found(candidates: (Finding | false | undefined)[], fine?: Finding): Finding[] {
  const findings = candidates.filter((finding) => typeof finding === 'object');
  const isFine = findings.every(({ status }) => status === 'ok' || status === 'unchecked');
  return fine && isFine ? [fine, ...findings] : findings;
}

const HEADINGS: Record<Finding['status'], string> = {
  ok: 'Fine',
  unchecked: 'Not checked',
  warning: 'Warnings',
  fault: 'Faults',
};

/** What needs doing comes last, nearest the prompt. Topics with the same finding share a line. */
export function describeFindings(findings: Finding[]): string[] {
  const groups = Object.entries(HEADINGS).flatMap(([status, heading]) => {
    const group = findings.filter((finding) => finding.status === status);
    const lines = group.flatMap(({ text, mend }, index) => {
      if (group.findIndex((other) => other.text === text) < index) return [];
      const topics = new Set(group.filter((other) => other.text === text).map(({ topic }) => topic));
      return [`  ${[...topics].join(', ')}: ${text}`, ...(mend ? [`    -> ${mend}`] : [])];
    });
    return lines.length > 0 ? [heading, ...lines, ''] : [];
  });
  const faults = new Set(findings.filter(({ status }) => status === 'fault').map(({ text }) => text)).size;
  return [...groups, faults > 0 ? `Faults: ${faults}.` : 'No fault in what was checked.'];
}
