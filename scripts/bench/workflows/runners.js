// A clock in seconds, concurrency groups, and a pool of runners.

const LONGEST_QUEUE = 100;

export class Clock {
  now = 0;
  #due = [];

  after(seconds, act) {
    const at = this.now + seconds;
    this.#due.splice(this.#due.findLastIndex((other) => other.at > at) + 1, 0, { at, act });
  }

  run() {
    for (let next = this.#due.pop(); next; next = this.#due.pop()) {
      this.now = next.at;
      next.act();
    }
  }
}

/** A job is `{ group, keepsAll, start(done), drop(replacement) }`. */
export class Runners {
  mostBusy = 0;
  #busy = 0;
  #size;
  #ready = [];
  /** Those that wait behind a group's running job. */
  #groups = new Map();

  constructor(size) {
    this.#size = size;
  }

  add(job) {
    const waiting = job.group && this.#groups.get(job.group);
    if (!waiting) this.#admit(job, []);
    else if (!job.keepsAll) waiting.splice(0, 1, job)[0]?.drop(job);
    else if (waiting.length < LONGEST_QUEUE) waiting.push(job);
    else job.drop();
  }

  #admit(job, waiting) {
    if (job.group) this.#groups.set(job.group, waiting);
    this.#ready.push(job);
    this.#fill();
  }

  #fill() {
    while (this.#busy < this.#size && this.#ready.length > 0) {
      const job = this.#ready.shift();
      this.mostBusy = Math.max(this.mostBusy, ++this.#busy);
      job.start(() => this.#finish(job));
    }
  }

  #finish({ group }) {
    this.#busy--;
    const [next, ...rest] = this.#groups.get(group) ?? [];
    this.#groups.delete(group);
    if (next) this.#admit(next, rest);
    this.#fill();
  }
}
