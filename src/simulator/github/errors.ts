/** GitHub says no, with this HTTP status. */
export class Refusal extends Error {
  readonly status: number;
  readonly headers: Record<string, string>;
  /** The entries of a REST reply's `errors`. */
  readonly details: object[] | undefined;

  constructor(status: number, message: string, headers: Record<string, string> = {}, details?: object[]) {
    super(message);
    this.status = status;
    this.headers = headers;
    this.details = details;
  }
}

/** A person tried something that GitHub would not let them do, or the world cannot exist. */
export class RefusedAct extends Error {}

export function found<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Refusal(404, `There is no ${what}`);
  return value;
}

/** For what GitHub offers and the simulator does not: guessing an answer could mislead the bot. */
export function notSimulated(what: string): never {
  throw new Refusal(501, `The simulator does not implement ${what}`);
}

export function forbidden(): never {
  throw new Refusal(403, 'Resource not accessible by integration');
}
