/** The file could not be fetched, read or unpacked. */
export class HashError extends Error {}

/** The archive may be sound, but is of a kind that upkeep does not read. */
export class UnsupportedArchive extends HashError {}

/** The server failed or fell silent, which may pass by itself. */
export class Unavailable extends HashError {}

/** A name from an archive, held as one character for each byte, made fit for a message. */
export function quoteName(name: string): string {
  return JSON.stringify(Buffer.from(name.slice(0, 200), 'latin1').toString());
}

/** Counts bytes or entries, and throws once there are too many. */
export class Allowance {
  #left: number;
  readonly #complaint: string;

  constructor(limit: number, complaint: string) {
    this.#left = limit;
    this.#complaint = complaint;
  }

  spend(amount: number): void {
    this.#left -= amount;
    if (this.#left < 0) throw new HashError(this.#complaint);
  }
}
