import type * as z from 'zod';
import { type Call, expectShape, type GitHubClient, type PartialReply } from './client.ts';
import { failedWith, fromGraphqlFaults, GitHubError } from './errors.ts';

/** How to ask one query about many items. The answer for each is found under `repository`, at `aliasOf(index)`. */
export interface BatchQuery<Item, Answer> {
  /** `next` are those of the following page. */
  call(items: readonly Item[], next: readonly Item[]): Call;
  shape: z.ZodType<Answer>;
  /** It asks for checks, whose reply can take seconds. Its pages start small. */
  isHeavy?: boolean;
}

/** A question that shares another's request. If it fails there, nothing is lost: whoever needs the answer asks alone. */
export interface Rider {
  /** One field of the query's root. */
  field: string;
  /** Returns the question that follows from the answer, which goes with the next request. */
  take(answer: unknown): Rider | undefined;
}

function withRider(call: Call, { field }: Rider): Call {
  const root = call.request.indexOf('{') + 1;
  return { ...call, request: `${call.request.slice(0, root)} rider: ${field} ${call.request.slice(root)}` };
}

export function aliasOf(index: number): string {
  return `e${index}`;
}

// GitHub is reported to serve the checks of 20 pull requests, and to give up on 50 after its ten seconds.
const FIRST_HEAVY_PAGE = 20;
const QUICK_MS = 6000;
const TRIES_ALONE = 2;
const PAUSE_MS = 1000;
const GOOD_PAGES_BEFORE_GROWING = 4;
// When several items in a row fail, GitHub is asked something trivial. When very many do, it is at fault regardless.
const FAILURES_BEFORE_A_PROBE = 3;
const FAILURES_IN_AN_OUTAGE = 30;

/** Stops a whole run, where a single failure would be noted and passed over. */
export class Outage extends GitHubError {}

/**
 * Reads items a page at a time. The page grows as far as its replies stay quick. It halves when GitHub times out or
 * answers in part, and then grows back slowly.
 */
export class Batches<Item, Answer> {
  readonly #client: GitHubClient;
  readonly #query: BatchQuery<Item, Answer>;
  readonly #largest: number;
  readonly #first: number;
  #size: number;
  #hasShrunk: boolean = false;
  #goodPages: number = 0;
  #patience: number = GOOD_PAGES_BEFORE_GROWING;
  #failuresInRow: number = 0;
  #rider: Rider | undefined;

  constructor(client: GitHubClient, query: BatchQuery<Item, Answer>, largest: number) {
    this.#client = client;
    this.#query = query;
    this.#largest = largest;
    this.#first = query.isHeavy ? Math.min(largest, FIRST_HEAVY_PAGE) : largest;
    this.#size = this.#first;
  }

  /** How many more would fit on the last page of so many. None while GitHub is struggling. */
  roomAfter(count: number): number {
    return this.#size < this.#largest ? 0 : Math.ceil(count / this.#size) * this.#size - count;
  }

  /** It goes with the next page. */
  carry(rider: Rider | undefined): void {
    this.#rider = rider;
  }

  /** An item that fails even when asked for alone has its error for an answer. */
  async read(items: readonly Item[]): Promise<Map<Item, Answer | GitHubError>> {
    const answers = new Map<Item, Answer | GitHubError>();
    for (let start = 0; start < items.length; ) {
      const page = items.slice(start, start + this.#size);
      start += page.length;
      const next = this.#hasShrunk ? this.#size : Math.min(this.#largest, 2 * this.#size);
      await this.#readPage(page, answers, items.slice(start, start + next));
    }
    return answers;
  }

  async #readPage(
    page: readonly Item[],
    answers: Map<Item, Answer | GitHubError>,
    next: readonly Item[] = [],
    tries: number = 1,
  ): Promise<void> {
    const askedAt = this.#client.githubTime;
    const results = await this.#ask(page, next);
    for (const [item, result] of results) answers.set(item, result);
    const again = page.filter((item) => failedWith(results.get(item), 'transient'));
    if (again.length < page.length) this.#failuresInRow = 0;
    if (again.length === 0) return this.#grow(page.length, this.#client.githubTime - askedAt);
    if (page.length === 1 && tries === TRIES_ALONE) return this.#giveUp(results.get(page[0] as Item) as GitHubError);
    if (page.length === 1) {
      await this.#client.wait(PAUSE_MS);
      return this.#readPage(page, answers, [], tries + 1);
    }
    const half = Math.ceil(page.length / 2);
    const before = this.#size;
    for (let start = 0; start < again.length; start += half) {
      await this.#readPage(again.slice(start, start + half), answers);
    }
    // If one item was to blame, the size was not.
    const isToBlame = !again.some((item) => answers.get(item) instanceof GitHubError);
    if (isToBlame) this.#shrink(half);
    else this.#size = before;
  }

  async #ask(page: readonly Item[], next: readonly Item[]): Promise<Map<Item, Answer | GitHubError>> {
    const call = this.#query.call(page, next);
    try {
      const reply = await this.#send(call);
      return new Map(page.map((item, index) => [item, this.#answerAt(aliasOf(index), reply, call)]));
    } catch (error) {
      if (!failedWith(error, 'transient')) throw error;
      return new Map(page.map((item) => [item, error]));
    }
  }

  async #send(call: Call): Promise<PartialReply> {
    const rider = this.#rider;
    this.#rider = undefined;
    if (!rider) return this.#client.queryInPart(call);
    try {
      const reply = await this.#client.queryInPart(withRider(call, rider));
      if (!reply.faults.some(({ path }) => path?.[0] === 'rider')) this.#rider = rider.take(reply.data.rider);
      return { ...reply, faults: reply.faults.filter(({ path }) => path?.[0] !== 'rider') };
    } catch (error) {
      // GitHub refuses a whole query for one field that the token's scopes do not cover.
      if (!failedWith(error, 'forbidden', 'not-found', 'rejected')) throw error;
      return this.#client.queryInPart(call);
    }
  }

  /** An item with any fault is dropped whole: a missing review or file must never look like an absent one. */
  #answerAt(alias: string, { data, faults }: PartialReply, call: Call): Answer | GitHubError {
    const repository = data.repository as Record<string, unknown> | null | undefined;
    const own = faults.filter(({ path }) => !repository || path?.[1] === alias);
    try {
      return fromGraphqlFaults(own, {}, call.doing) ?? expectShape(repository?.[alias], this.#query.shape, call);
    } catch (error) {
      if (error instanceof GitHubError) return error;
      throw error;
    }
  }

  async #giveUp(error: GitHubError): Promise<void> {
    this.#failuresInRow++;
    const isDown = this.#failuresInRow % FAILURES_BEFORE_A_PROBE === 0 && !(await this.#answersAtAll());
    if (isDown || this.#failuresInRow >= FAILURES_IN_AN_OUTAGE) throw new Outage('transient', error.message);
  }

  async #answersAtAll(): Promise<boolean> {
    try {
      await this.#client.queryInPart({ doing: 'reach GitHub', request: 'query { viewer { login } }' });
      return true;
    } catch (error) {
      if (failedWith(error, 'transient')) return false;
      throw error;
    }
  }

  #shrink(size: number): void {
    // Each timeout costs ten seconds and penalty points, so a size that failed is tried ever more rarely.
    if (this.#goodPages === 0 && size < this.#size) this.#patience *= 2;
    this.#size = Math.min(this.#size, size);
    this.#hasShrunk = true;
    this.#goodPages = 0;
  }

  #grow(answered: number, milliseconds: number): void {
    if (answered < this.#size || (++this.#goodPages < this.#patience && this.#hasShrunk)) return;
    // The time counts from the reply before, and so may hold our own work: it never takes a page below the first.
    const quick = Math.floor((answered * QUICK_MS) / Math.max(1, milliseconds));
    this.#size = Math.min(this.#largest, this.#size * 2, Math.max(quick, Math.min(this.#size, this.#first)));
    this.#goodPages = 0;
  }
}
