export type Topic = 'configuration' | 'workflows' | 'token' | 'permissions' | 'teams' | 'labels' | 'branch rules';

export interface Finding {
  topic: Topic;
  /** Only a fault fails the command. */
  status: 'ok' | 'fault' | 'warning' | 'unchecked';
  text: string;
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
