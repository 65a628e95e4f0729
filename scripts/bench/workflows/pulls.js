// What people, CI and the merge queue do to a pull request, and a stand-in for what upkeep does in answer.
import { runEvent } from './actions.js';

const MINUTE = 60;
const CI = { name: 'CI' };
const QUEUE = 'github-merge-queue[bot]';
const repository = { default_branch: 'main' };

/** Of a pull request's checks, the share that Actions runs, and how the others report. */
const KINDS_OF_CI = [{ inActions: 1 }, { inActions: 1 / 2, outside: 'check' }, { inActions: 0, outside: 'status' }];

export class Pull {
  jobs = 0;
  /** When each thing happened that upkeep has yet to see. */
  unseen = [];
  #labels = [];
  #pushes = 0;
  #running = { actions: 0, outside: 0 };
  #state = 'new';

  constructor(day, number) {
    const draw = day.random();
    this.day = day;
    this.number = number;
    this.isOrdinary = draw < 0.7;
    this.isHeld = draw > 0.95;
    this.ci = KINDS_OF_CI[number % KINDS_OF_CI.length];
  }

  /** From a fork's branch `main`, like many. */
  get head() {
    return { sha: `${this.number}-${this.#pushes}`, ref: this.number % 5 ? `update-${this.number}` : 'main' };
  }

  get isMerged() {
    return this.#state === 'merged';
  }

  get awaitsOutsideCi() {
    return this.#state === 'waiting' && this.#running.actions === 0;
  }

  get hasNews() {
    return this.#running.outside === 0 || this.unseen.some(({ isTalk }) => isTalk) || !this.awaitsOutsideCi;
  }

  #minutes(least, most) {
    return (least + this.day.random() * (most - least)) * MINUTE;
  }

  #event(name, login, details, head = this.head) {
    const { number, isMerged: merged } = this;
    const pull_request = { number, title: 'hello: 1.0 -> 1.1', merged, labels: this.#labels, head };
    const subject = name === 'issue_comment' ? { issue: { number, pull_request: {} } } : { pull_request };
    return { name, payload: { ...subject, sender: { login }, repository, ...details } };
  }

  #raise(name, login, details) {
    this.day.raise(this, this.#event(name, login, details), login === this.day.bot);
  }

  /** Something that a person does, and upkeep must see. */
  #act(name, details, isCommand = false) {
    this.unseen.push({ at: this.day.clock.now, isCommand, isTalk: true });
    this.#raise(name, 'someone', details);
  }

  #label(login, name) {
    this.#labels = [...this.#labels, { name }];
    this.#raise('pull_request', login, { action: 'labeled', label: { name } });
  }

  #runWorkflow(cause, minutes, then) {
    this.day.raise(this, runEvent(CI, cause));
    this.day.clock.after(minutes, () => {
      then?.();
      this.day.raise(this, runEvent(CI, cause, 'success'));
    });
  }

  #checkEnded(where) {
    this.#running[where]--;
    const matters = where === 'actions' || (this.awaitsOutsideCi && this.#running.outside === 0);
    if (matters) this.unseen.push({ at: this.day.clock.now });
  }

  /** Another app's check runs raise nothing: the head has the relay's run. */
  #startChecks() {
    const { clock, checks } = this.day;
    const { sha } = this.head;
    const longest = this.#minutes(5, 25);
    if (this.ci.inActions > 0) {
      this.#running.actions++;
      this.#runWorkflow(this.#event('pull_request', 'someone'), this.#minutes(5, 25), () =>
        this.#checkEnded('actions'),
      );
    }
    for (let check = 0; check < checks * (1 - this.ci.inActions); check++) {
      const report = (state) => {
        const payload = { sha, state, context: `build ${check}`, sender: { login: 'ci[bot]' }, repository };
        if (this.ci.outside === 'status') this.day.raise(this, { name: 'status', payload });
      };
      this.#running.outside++;
      report('pending');
      clock.after(longest * this.day.random(), () => {
        this.#checkEnded('outside');
        report('success');
      });
    }
  }

  #push(action) {
    this.#pushes++;
    this.#act('pull_request', { action });
    if (!this.isHeld) this.#startChecks();
  }

  /** Opening, a review and the command. One that is not ordinary has a second push, talk and a backport before them. */
  live() {
    const { clock } = this.day;
    const steps = [
      [0, () => this.#push('opened')],
      !this.isOrdinary && [
        this.#minutes(30, 60),
        () => {
          this.isHeld = false;
          this.#push('synchronize');
          for (const seconds of [1, 2, 3])
            clock.after(seconds, () => this.#act('issue_comment', { action: 'created' }));
          this.#label('someone', 'backport release-1');
        },
      ],
      [this.#minutes(1, 60), () => this.#act('pull_request_review', { action: 'submitted' })],
      [this.#minutes(0, 2), () => this.#act('issue_comment', { action: 'created' }, true)],
    ];
    let at = 0;
    for (const [wait, step] of steps.filter(Boolean)) {
      at += wait;
      clock.after(at, step);
    }
  }

  #merged(login) {
    this.#state = 'merged';
    this.#raise('pull_request', login, { action: 'closed' });
    const push = this.#event('push', login, {}, { sha: `main-${this.number}`, ref: 'main' });
    if (login === QUEUE) this.#runWorkflow(push, 10 * MINUTE);
  }

  #enqueue() {
    const ref = `gh-readonly-queue/main/pr-${this.number}-0`;
    const merge_group = { head_ref: `refs/heads/${ref}`, head_sha: `group-${this.number}`, base_sha: '0' };
    const payload = { action: 'checks_requested', merge_group, sender: { login: this.day.bot }, repository };
    this.#state = 'queued';
    this.unseen.push({ at: this.day.clock.now });
    this.day.raise(this, { name: 'merge_group', payload });
    this.#runWorkflow(
      this.#event('merge_group', this.day.bot, {}, { sha: merge_group.head_sha, ref }),
      10 * MINUTE,
      () => {
        this.#raise('pull_request', QUEUE, { action: 'dequeued', reason: 'MERGE' });
        this.#merged(QUEUE);
      },
    );
  }

  /** upkeep looks. Returns what it thereby saw for the first time. */
  tend() {
    const { bot, hasApp } = this.day;
    const seen = this.unseen.splice(0);
    if (this.#state === 'new') {
      this.#state = 'open';
      for (const name of ['a', 'b', 'c', 'd', 'e', 'f']) this.#label(bot, name);
      const payload = { sha: this.head.sha, state: 'success', context: 'upkeep/checks', sender: { login: bot } };
      this.day.raise(this, { name: 'status', payload }, true);
    }
    if (seen.some(({ isCommand }) => isCommand)) {
      this.#state = 'waiting';
      this.#raise('issue_comment', bot, { action: 'created' });
    }
    if (this.#state === 'waiting' && this.#running.actions + this.#running.outside === 0) {
      this.#raise('issue_comment', bot, { action: 'edited' });
      if (hasApp) this.#enqueue();
      else this.#merged(bot);
    }
    return seen;
  }
}
