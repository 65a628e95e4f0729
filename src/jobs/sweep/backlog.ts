import type { Session } from '../../core/session.ts';
import type { Facts } from '../../facts/facts.ts';
import { MARKS_AT_ONCE, markOf, markReader } from '../../github/lists/pull-marks.ts';
import type { RawPull } from '../../github/pulls/pull-schema.ts';

/** Times of update are in whole seconds, so a second change in the same moment would not show. */
const SETTLED_MS = 2000;

/** Pull requests that were observed, and had to wait for the writes to others. Each is used only if nothing changed. */
export class Backlog {
  /** False when most had changed the last time, as on a busy base. Large groups are then read in vain. */
  pays: boolean = true;
  readonly #session: Session;
  readonly #readMarks: ReturnType<typeof markReader>;
  readonly #marks: Map<number, string | undefined> = new Map();
  readonly #waiting: Map<number, Facts> = new Map();

  constructor(session: Session) {
    this.#session = session;
    this.#readMarks = markReader(session.client);
  }

  /** Forgets the last group. `askedAt` is from before these were read. */
  startGroup(raws: readonly RawPull[], askedAt: number): void {
    this.clear();
    for (const raw of raws) if (raw.updatedAt < askedAt - SETTLED_MS) this.#marks.set(raw.number, markOf(raw));
  }

  /** What is waiting is then read again. */
  clear(): void {
    this.#waiting.clear();
    this.#marks.clear();
  }

  keep(facts: Facts): void {
    if (this.#marks.get(facts.pull.number)) this.#waiting.set(facts.pull.number, facts);
  }

  /** The first few of these that are waiting and unchanged. None when the rest have to be read again. */
  async take(numbers: readonly number[]): Promise<Facts[]> {
    const next = numbers.flatMap((number) => this.#waiting.get(number) ?? []).slice(0, MARKS_AT_ONCE);
    if (next.length === 0) return [];
    const marks = await this.#readMarks(next.map(({ pull }) => pull.number));
    const { client, config } = this.#session;
    const unchanged = next.filter(
      (facts) => facts.config === config && marks.get(facts.pull.number) === this.#marks.get(facts.pull.number),
    );
    for (const { pull } of next) this.#waiting.delete(pull.number);
    this.pays = unchanged.length > next.length / 2;
    if (!this.pays) this.#waiting.clear();
    return unchanged.map((facts) => ({ ...facts, now: client.githubTime }));
  }
}
