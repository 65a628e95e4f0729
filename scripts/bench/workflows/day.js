// Plays a day of pull requests through the `on`, `if` and `concurrency` of a repository's workflows.
import { parse } from 'yaml';
import { contextOf, groupOf, holds, runEvent, subscribes } from './actions.js';
import { Pull } from './pulls.js';
import { Clock, Runners } from './runners.js';

// In seconds.
const DELIVERY = 3;
const JOB = 15;
const SWEEP = 300;
const LOOK_EVERY = 30;
const LOST_AFTER = 300;

function seeded(seed) {
  let state = seed;
  return () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
}

function percentile(values, share) {
  return values.toSorted((one, other) => one - other)[Math.ceil(values.length * share) - 1];
}

class Day {
  clock = new Clock();
  pulls = [];
  sightings = [];
  counts = { jobs: 0, ownJobs: 0, dropped: 0, runnerSeconds: 0, groupWait: 0 };

  constructor({ files, targetOf, app, checks = 26, runners = 20, seed = 1, allowsTarget = false }) {
    const texts = Object.entries(files).filter(([path]) => path.includes('workflows/upkeep'));
    this.workflows = texts.map(([, text]) => parse(text));
    this.runners = new Runners(runners);
    this.random = seeded(seed);
    this.bot = app ? `${app}[bot]` : 'github-actions[bot]';
    Object.assign(this, { targetOf, checks, allowsTarget, hasApp: Boolean(app) });
  }

  /** `isOwn` marks upkeep's own deeds, and all that follows from them. */
  raise(pull, event, isOwn = false) {
    if (isOwn && !this.hasApp) return;
    const isDoubled = event.name === 'pull_request' && this.allowsTarget;
    for (const each of isDoubled ? [event, { ...event, name: 'pull_request_target' }] : [event]) {
      for (const workflow of this.workflows.filter((one) => subscribes(one, each)))
        this.clock.after(DELIVERY, () => this.#run(workflow, pull, each, isOwn));
    }
  }

  #run(workflow, pull, event, isOwn) {
    const isRelay = 'pull_request_review' in workflow.on;
    const end = (conclusion) => isRelay && this.raise(pull, runEvent(workflow, event, conclusion), isOwn);
    if (isRelay && pull.isHeld) return end('action_required');
    if (isRelay) this.raise(pull, runEvent(workflow, event), isOwn);
    const [first, second] = Object.values(workflow.jobs);
    const context = contextOf(event);
    if (!holds(first.if, context)) return end('skipped');
    this.#add(first, context, { pull, event, isOwn }, (merged) => {
      end('success');
      const after = { needs: { upkeep: { outputs: { merged: JSON.stringify(merged) } } }, matrix: { pull: merged[0] } };
      if (second && holds(second.if, after)) this.#add(second, after, { pull, event, isOwn }, () => {});
    });
  }

  #pullAt(target) {
    return this.pulls.find(({ number, head }) => number === target?.number || head.sha === target?.commit);
  }

  #add(job, context, { pull, event, isOwn }, then) {
    const step = job.steps.find(({ id }) => id === 'upkeep');
    const target = step && this.targetOf(event.name, event.payload);
    const addedAt = this.clock.now;
    this.runners.add({
      pull,
      group: groupOf(job, context),
      keepsAll: job.concurrency?.queue === 'max',
      drop: (replacement) => {
        if (!replacement || replacement.pull !== pull) this.counts.dropped++;
      },
      start: (done) => {
        const { counts, clock } = this;
        const startedAt = clock.now;
        counts.jobs++;
        if (pull) pull.jobs++;
        if (isOwn && step) counts.ownJobs++;
        if (event.name === 'merge_group') counts.groupWait = Math.max(counts.groupWait, startedAt - addedAt);
        const until = startedAt + 60 * (step?.with['watch-minutes'] ?? 0);
        clock.after(target?.kind === 'sweep' ? SWEEP : JOB, () =>
          this.#tend(target, until, (merged) => {
            counts.runnerSeconds += clock.now - startedAt;
            done();
            then(merged);
          }),
        );
      },
    });
  }

  /** A sweep takes a runner and tends nothing here, so that it cannot make up for a lost event. */
  #tend(target, until, end) {
    const pull = this.#pullAt(target);
    if (!pull || target.echoOf === this.bot) return end([]);
    const wasMerged = pull.isMerged;
    for (const { at, isCommand } of pull.tend()) this.sightings.push({ isCommand, delay: this.clock.now - at });
    const watch = () => {
      if (this.clock.now >= until) return end([]);
      this.clock.after(LOOK_EVERY, () => (pull.hasNews ? this.#tend(target, until, end) : watch()));
    };
    if (pull.awaitsOutsideCi) watch();
    else end(pull.isMerged && !wasMerged ? [pull.number] : []);
  }
}

/** A tenth of the pull requests come within one minute, as from an update bot, and the rest at any time. */
export function playDay({ pulls: count = 350, hours = 24, ...options }) {
  const day = new Day(options);
  const { clock, pulls, sightings, counts } = day;
  for (let number = 1; number <= count; number++) {
    const pull = new Pull(day, number);
    pulls.push(pull);
    clock.after(number <= count / 10 ? hours * 1800 + 60 * day.random() : hours * 3600 * day.random(), () =>
      pull.live(),
    );
  }
  for (let at = 0; at < hours * 3600; at += 1800)
    clock.after(at, () => day.raise(undefined, { name: 'schedule', payload: {} }));
  clock.run();
  const answers = sightings.filter(({ isCommand }) => isCommand).map(({ delay }) => delay);
  const late = sightings.filter(({ delay }) => delay > LOST_AFTER);
  return {
    jobs: counts.jobs,
    ownJobs: counts.ownJobs,
    mostJobsOfOrdinary: Math.max(...pulls.filter(({ isOrdinary }) => isOrdinary).map(({ jobs }) => jobs)),
    mostJobsOfAny: Math.max(...pulls.map(({ jobs }) => jobs)),
    dropped: counts.dropped,
    lost: late.length + pulls.flatMap(({ unseen }) => unseen).length,
    unmerged: pulls.filter(({ isMerged }) => !isMerged).length,
    percentAnsweredInAMinute: Math.floor((100 * answers.filter((delay) => delay <= 60).length) / count),
    answerSeconds95: Math.round(percentile(answers, 0.95)),
    slowestEventSeconds: Math.round(Math.max(...sightings.map(({ delay }) => delay))),
    mergeGroupWaitSeconds: Math.round(counts.groupWait),
    mostRunners: day.runners.mostBusy,
    runnerMinutes: Math.round(counts.runnerSeconds / 60),
  };
}

/** The targets that a result misses. */
export function missedTargets(result) {
  return [
    result.dropped + result.lost + result.unmerged > 0 && 'no event is lost',
    result.ownJobs > 0 && "nothing of upkeep's own starts a job",
    result.mostJobsOfOrdinary > 5 && 'at most 5 jobs for an ordinary pull request',
    result.percentAnsweredInAMinute < 95 && '95% of commands are answered within a minute',
    result.mergeGroupWaitSeconds > 0 && 'a merge group waits for nothing',
  ].filter(Boolean);
}
