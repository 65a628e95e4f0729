import { RefusedAct } from '../../../../src/simulator/github/index.ts';
import { job, passAll, queueRun, report } from './ci.ts';
import { watchLanding } from './landing.ts';
import { takeStock } from './oracle/consent.ts';
import { housekeep, push, tangle } from './pushes.ts';
import { chance, count, now, PULL, type Stage } from './stage.ts';
import * as talk from './talk.ts';
import { BLOCKING_LABEL, BRANCHES, keepersFile } from './world.ts';

/** Returns what happened, or nothing where it was not possible. */
export type Move = (stage: Stage) => string | undefined;

const [MINUTE, HOUR] = [60_000, 3_600_000];

function retarget(stage: Stage): string {
  const { github, ledger, random } = stage;
  const base = random.pick(BRANCHES.filter((branch) => branch !== ledger.base));
  const by = random.pick([ledger.author, 'committer']);
  github.retarget(PULL, { by, base });
  Object.assign(ledger, { base, upheaval: now(stage), retargeted: now(stage) });
  ledger.retargeters.add(by);
  return `${by} makes ${base} the base`;
}

function retitle(stage: Stage): string {
  const { github, ledger, random } = stage;
  ledger.titleHolds = !ledger.titleHolds && chance(stage, 80);
  const marked = ['WIP: apple: change', '[WIP] apple: change', 'apple: change (do not merge)', '[DO NOT MERGE] apple'];
  const title = random.pick(ledger.titleHolds ? marked : ['apple: fix wiping', 'apple: merge two patches']);
  github.reword(PULL, { by: ledger.author, title });
  if (ledger.titleHolds) count(stage, 'titles that hold');
  return `the title becomes "${title}"`;
}

function changeKeepers({ github, ledger, random }: Stage): string {
  const keepers = random.pick([['cokeeper'], ['keeper'], ['keeper', 'cokeeper', 'outsider']]);
  const branch = random.pick([ledger.base, 'master']);
  github.commit({ branch, files: keepersFile(keepers) });
  ledger.keepers[branch] = keepers;
  return `on ${branch}, apple goes to ${keepers}`;
}

function leave(user: string, team: 'maintainers' | 'committers'): (stage: Stage) => string {
  return ({ github, ledger }) => {
    github.leave({ user, team: `nixpkgs-${team}` });
    ledger[team === 'committers' ? 'committers' : 'maintainersTeam'].delete(user);
    return `${user} leaves the ${team}`;
  };
}

function leaveTeam(stage: Stage): string {
  return (chance(stage, 50) ? leave('keeper', 'maintainers') : leave('retiring-committer', 'committers'))(stage);
}

function toggleDraft({ github, ledger }: Stage): string {
  github[ledger.draft ? 'ready' : 'draft'](PULL, { by: ledger.author });
  ledger.draft = !ledger.draft;
  return ledger.draft ? 'drafted' : 'ready';
}

function toggleLabel({ github, ledger }: Stage): string | undefined {
  if (ledger.policy.preset) return undefined;
  github[ledger.blockingLabel ? 'unlabel' : 'label'](PULL, { by: 'outsider', name: BLOCKING_LABEL });
  ledger.blockingLabel = !ledger.blockingLabel;
  return ledger.blockingLabel ? 'labelled' : 'unlabelled';
}

function closeAndReopen(stage: Stage): string {
  const { github, ledger } = stage;
  github.closeItem(PULL, { by: ledger.author });
  github.advance(1000);
  ledger.time += 1000;
  github.reopen(PULL, { by: ledger.author });
  ledger.upheaval = now(stage);

  return 'closed and reopened';
}

export function wait(milliseconds: number): Move {
  return ({ github }) => {
    github.advance(milliseconds);
    return `${milliseconds / HOUR} hours pass`;
  };
}

function eject({ github }: Stage): string {
  github.dequeue(PULL, { by: 'committer' });
  return 'committer takes it out of the queue';
}

function settle(stage: Stage): string {
  watchLanding(stage, () => stage.github.settle());
  return 'the queue and auto-merge move';
}

/** Each with its weight in a history that draws from everything. */
const MOVES: Record<string, [Move, number]> = {
  sayMerge: [talk.sayMerge, 12],
  reviewMerge: [talk.reviewMerge, 1],
  sayStop: [talk.sayStop, 12],
  authorHolds: [talk.says('hold', 'hold one more thing'), 0],
  authorLifts: [talk.says('unhold', 'hold cancel'), 0],
  sayIdle: [talk.sayIdle, 5],
  fixTypo: [talk.fixTypo, 4],
  rewrite: [talk.rewrite, 7],
  erase: [talk.erase, 3],
  tamper: [talk.tamper, 1],
  review: [talk.review(), 14],
  approveOldScreen: [talk.approveOldScreen, 0],
  approve: [talk.review('committer', true), 0],
  keeperApproves: [talk.review('keeper', true), 0],
  keeperObjects: [talk.review('keeper', false), 0],
  keeperAsks: [talk.says('merge', 'merge', 'keeper'), 0],
  cokeeperAsks: [talk.says('merge', 'merge', 'cokeeper'), 0],
  cokeeperCancels: [talk.says('cancel', 'cancel', 'cokeeper'), 0],
  cokeeperApproves: [talk.review('cokeeper', true), 0],
  outsiderAsks: [talk.says('merge', 'merge', 'outsider'), 0],
  outsiderAsksForLater: [talk.says('merge', 'merge after 9h', 'outsider', 9 * HOUR), 0],
  outsiderCancels: [talk.says('cancel', 'cancel', 'outsider'), 0],
  strangerAsks: [talk.says('merge', 'merge', 'stranger'), 0],
  outsiderApproves: [talk.review('outsider', true), 0],
  cokeeperLeaves: [leave('cokeeper', 'maintainers'), 0],
  housekeep: [housekeep(true), 0],
  smuggle: [housekeep(false), 0],
  dismiss: [talk.dismiss, 2],
  success: [passAll, 8],
  pending: [report('pending'), 1],
  statusPasses: [report('success'), 0],
  failure: [report('failure'), 2],
  job: [job(), 6],
  buildFails: [job('failure', {}), 0],
  buildSkipped: [job('skipped', {}), 0],
  buildRuns: [job('pending', {}), 0],
  buildCancelled: [job('cancelled', {}), 0],
  prepareFails: [job('failure', { name: 'prepare' }), 0],
  pushRunPasses: [job('success', { event: 'push' }), 0],
  nightlyPasses: [job('success', { workflow: 'nightly' }), 0],
  labelerPasses: [job('success', { workflow: 'labeler', event: 'pull_request_target', name: 'label' }), 0],
  queueRun: [queueRun, 1],
  push: [push, 10],
  tangle: [tangle(), 4],
  mergeBase: [tangle('merges of the base'), 2],
  retitle: [retitle, 2],
  retarget: [retarget, 4],
  changeKeepers: [changeKeepers, 3],
  leaveTeam: [leaveTeam, 3],
  toggleDraft: [toggleDraft, 1],
  toggleLabel: [toggleLabel, 2],
  closeAndReopen: [closeAndReopen, 1],
  hours: [wait(3 * HOUR), 1],
  days: [wait(80 * HOUR), 1],
  eject: [eject, 2],
  settle: [settle, 2],
};
const ALL = Object.entries(MOVES).flatMap(([name, [, weight]]) => Array<string>(weight).fill(name));

export function moveNamed(name: string): Move {
  return (MOVES[name] as [Move, number])[0];
}

function pickMove(stage: Stage): Move {
  return moveNamed(stage.random.pick(chance(stage, 80) ? (stage.theme.moves ?? ALL) : ALL));
}

export function readClock({ github, ledger }: Stage): void {
  ledger.time = github.now().getTime();
}

/** One step, a minute after the last or now and then in the same second. */
export function play(stage: Stage, move: Move = pickMove(stage)): void {
  const { github, ledger } = stage;
  const before = github.pull(PULL).state;
  if (before === 'merged') return;
  if (!chance(stage, stage.theme.ties ?? 8)) github.advance(MINUTE);
  readClock(stage);
  ledger.step++;
  try {
    const happened = move(stage);
    if (happened) stage.story.push(`${ledger.step}. ${github.now().toISOString().slice(5, 19)} ${happened}`);
  } catch (error) {
    if (!(error instanceof RefusedAct)) throw error;
  }
  readClock(stage);
  if (github.pull(PULL).state !== 'merged') ledger.shown = github.changedPaths(PULL);
  if (before === 'queued' && github.pull(PULL).state === 'open') {
    stage.leftQueue = ledger.time;
    for (const word of ledger.words) word.spoiled = true;
  }
  takeStock(ledger);
}

/** The worst moment for a push is just before the merge call. */
export function interfere(stage: Stage): void {
  play(stage, chance(stage, 50) ? push : moveNamed(stage.random.pick(ALL)));
}
