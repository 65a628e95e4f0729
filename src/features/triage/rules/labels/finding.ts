/** Undefined when it cannot be known. */
export type Truth = boolean | undefined;

export interface Finding {
  /** An unknown leaves the label as it is. */
  holds: Truth;
  reason: string;
  /** When it came to be so. What someone did to the label before then does not stand. */
  changedAt?: number;
}

export interface NamedFinding extends Finding {
  name: string;
  color: string;
  description: string;
  /** The label only reports a state, so what another app once said about it can be brought up to date. */
  isStatus: boolean;
}

export function finding(holds: Truth, yes: string, no: string, unsure: string = 'it cannot be known'): Finding {
  return { holds, reason: holds === undefined ? unsure : holds ? yes : no };
}

export function unknown(reason: string): Finding {
  return { holds: undefined, reason };
}

export function anyOf(truths: readonly Truth[]): Truth {
  return truths.includes(true) || (truths.includes(undefined) ? undefined : false);
}

export function allOf(truths: readonly Truth[]): Truth {
  return !truths.includes(false) && (truths.includes(undefined) ? undefined : true);
}
