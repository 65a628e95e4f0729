export interface LogEntry {
  time: string;
  level: 'info' | 'warn' | 'error';
  /** A repository, an installation, or `app`. */
  subject: string;
  message: string;
}

const LONGEST_MESSAGE = 2000;
const HIDDEN = '[hidden]';
// GitHub's tokens, JSON web tokens and private keys.
const CREDENTIAL = /gh[a-z]_[\w.-]{20,}|eyJ[\w-]+\.[\w-]+\.[\w-]+|-----BEGIN [A-Z ]*PRIVATE KEY-----[^-]*/g;

/** Takes text only, never an object: errors and events carry headers and payloads along. */
export class Log {
  readonly #write: (entry: LogEntry) => void;
  readonly #secrets: readonly string[];

  constructor(write: (entry: LogEntry) => void, secrets: readonly string[]) {
    this.#write = write;
    this.#secrets = secrets;
  }

  info(subject: string, message: string): void {
    this.#add('info', subject, message);
  }

  warn(subject: string, message: string): void {
    this.#add('warn', subject, message);
  }

  error(subject: string, message: string): void {
    this.#add('error', subject, message);
  }

  #add(level: LogEntry['level'], subject: string, text: string): void {
    const clean = this.#secrets.reduce((left, secret) => left.replaceAll(secret, HIDDEN), text);
    const message = clean.replace(CREDENTIAL, HIDDEN).slice(0, LONGEST_MESSAGE);
    this.#write({ time: new Date().toISOString(), level, subject, message });
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
