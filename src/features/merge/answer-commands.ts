import { attempt, type Pass } from '../../core/pass.ts';
import type { Facts } from '../../facts/facts.ts';
import type { Marker } from '../../facts/marker.ts';
import { recordChecklist, recordRuling } from './decisions.ts';
import { gatherEvidence } from './evidence.ts';
import { type Landing, MOST_TRIES, standDown, tryToArm, tryToLand } from './landing.ts';
import { answer, closeStranded, removeDuplicate } from './replying.ts';
import { approvalsOn, whyStale } from './rules/approvals.ts';
import { areNewBars, findBars } from './rules/bars.ts';
import { timingRows } from './rules/checklist.ts';
import { isStop } from './rules/commands/command.ts';
import { type OpenCommand, openCommands, strandedReplies } from './rules/commands/open-commands.ts';
import { readReplies } from './rules/commands/replies.ts';
import { type Evidence, NO_EVIDENCE } from './rules/evidence.ts';
import { idleRuling } from './rules/idle.ts';
import { needsFreshLook } from './rules/index.ts';
import { isSteward } from './rules/roles.ts';
import { mayArm, type Ruling, ruleOn } from './rules/ruling.ts';
import type { Credits } from './wording/commit-message.ts';

interface Outcome {
  open: OpenCommand;
  ruling: Ruling;
  notes: Partial<Marker>;
  evidence: Evidence;
}

/** Shows them to this pass's labels, and returns what a reply must remember for later ones. */
function noteBars(facts: Facts, evidence: Evidence): Partial<Marker> {
  if ('unreadable' in facts.standing) return {};
  const bars = findBars(facts, facts.standing, evidence);
  facts.bars = bars;
  return areNewBars(facts, facts.standing, bars) ? { bars } : {};
}

async function ruleOnAll(pass: Pass): Promise<Outcome[]> {
  const { facts } = pass;
  const commands = openCommands(facts);
  if (!needsFreshLook(facts)) {
    return commands.flatMap((open) => {
      const ruling = idleRuling(facts, open);
      return ruling ? [{ open, ruling, notes: {}, evidence: NO_EVIDENCE }] : [];
    });
  }
  const oldest = commands.find(({ command }) => command.kind === 'merge' || command.kind === 'status');
  const isNeeded = oldest && facts.pull.state === 'open' && facts.config.merge.enabled && !facts.configFault;
  const evidence = isNeeded ? await gatherEvidence(pass, oldest.at) : NO_EVIDENCE;
  const notes = isNeeded ? noteBars(facts, evidence) : {};
  return commands.map((open) => ({
    open,
    ruling: ruleOn(facts, evidence, open),
    notes: open === oldest ? notes : {},
    evidence,
  }));
}

function remembered({ reply, isAnswered }: OpenCommand): Partial<Marker> {
  return isAnswered && reply ? reply.marker : {};
}

function afterLanding(outcome: Outcome, landing: Landing): Outcome {
  const { open, ruling } = outcome;
  const isMoot = ruling.kind === 'waiting' && open.command.kind === 'merge' && landing.kind === 'merged';
  // What moved is for the next run to explain, which the push has set off.
  if ((ruling.kind !== 'land' && !isMoot) || landing.kind === 'moved') return outcome;
  if (landing.kind !== 'failed') return { ...outcome, ruling: { kind: landing.kind } };
  const tries = (remembered(open).tries ?? 0) + 1;
  if (landing.isPassing && tries < MOST_TRIES) return { ...outcome, notes: { tries } };
  return { ...outcome, ruling: { kind: 'rejected', cause: landing.cause, remedy: landing.remedy } };
}

/** A command can be deleted, so only our reply tells a later run that an entry of the queue is ours to take out. */
async function announce(pass: Pass, outcome: Outcome): Promise<Outcome | undefined> {
  const { open } = outcome;
  let announced: Outcome | undefined;
  if (pass.facts.pull.isLocked && !open.reply) {
    pass.report.notices.push(`The conversation is locked, so the command by ${open.caller.login} is not queued.`);
    return undefined;
  }
  await attempt(pass.report, async () => {
    announced = { ...outcome, open: await answer(pass, open, { kind: 'queued' }, {}) };
  });
  return announced;
}

/** Those whose word it rests on. An approval by someone with no say, or of another change, is no part of that. */
function creditsFor({ facts }: Pass, backers: Outcome[]): Credits {
  const evidence = backers[0]?.evidence;
  const approvers = approvalsOn(facts.pull)
    .filter((approval) => isSteward(facts, approval.author) && !whyStale(facts, evidence, approval))
    .map(({ author }) => author);
  return { callers: backers.map(({ open }) => open.caller), approvers };
}

async function carryOut(pass: Pass, outcomes: Outcome[]): Promise<Outcome[]> {
  const due = outcomes.filter(({ ruling }) => ruling.kind === 'land');
  const [first] = due;
  if (!first) return outcomes;
  const isTraced = pass.facts.pull.queue === 'none' || due.some(({ open }) => open.isAnswered);
  const ready = isTraced ? first : await announce(pass, first);
  if (!ready) return outcomes.filter((outcome) => !due.includes(outcome));
  const landing = await tryToLand(pass, creditsFor(pass, due));
  return outcomes.map((outcome) => afterLanding(outcome === first ? ready : outcome, landing));
}

/** A command that cannot be judged keeps its place in the queue, unless anything may be telling us to stop. */
function backing({ facts }: Pass, outcomes: Outcome[]): Ruling[] {
  const mayBeStopped =
    facts.configFault !== undefined ||
    timingRows(facts).some(({ kind }) => kind === 'held' || kind === 'title' || kind === 'labels') ||
    outcomes.some(({ open, ruling }) => isStop(open.command) && ruling.kind === 'blocked');
  return outcomes.flatMap(({ open, ruling }) =>
    open.command.kind !== 'merge' || (mayBeStopped && ruling.kind === 'blocked') ? [] : [ruling],
  );
}

/** Only under a reply that exists already or has just been posted: that is how a later run knows to disarm. */
async function answerAndArm(pass: Pass, outcome: Outcome, arming: Credits | undefined): Promise<void> {
  const { open, ruling, notes, evidence } = outcome;
  if (pass.facts.pull.isLocked && !open.reply) {
    pass.report.notices.push(`The conversation is locked, so the command by ${open.caller.login} gets no reply.`);
    return;
  }
  if (!arming || !open.isAnswered) {
    await answer(pass, open, ruling, notes, evidence);
    if (arming) await tryToArm(pass, arming);
  } else {
    await answer(pass, open, ruling, (await tryToArm(pass, arming)) ? notes : { ...notes, unarmable: true }, evidence);
  }
}

function toArm({ facts }: Pass, outcomes: Outcome[]): Outcome[] {
  if (facts.pull.autoMerge || outcomes.some(({ open }) => remembered(open).unarmable)) return [];
  return outcomes.filter(({ ruling }) => ruling.kind === 'waiting' && mayArm(facts, ruling));
}

/** Merging and taking back come before the replies, so that none claims what a failure then prevents. */
export async function answerCommands(pass: Pass): Promise<void> {
  const { facts, report } = pass;
  recordChecklist(pass);
  const outcomes = await carryOut(pass, await ruleOnAll(pass));
  await standDown(pass, backing(pass, outcomes));
  const backers = toArm(pass, outcomes);
  for (const outcome of outcomes) {
    recordRuling(pass, outcome.open, outcome.ruling);
    await attempt(report, () =>
      answerAndArm(pass, outcome, outcome === backers[0] ? creditsFor(pass, backers) : undefined),
    );
  }
  for (const reply of strandedReplies(facts)) await attempt(report, () => closeStranded(pass, reply));
  for (const { nodeId } of readReplies(facts).duplicates) await attempt(report, () => removeDuplicate(pass, nodeId));
  if (outcomes.length === 0) {
    report.decisions.push({ topic: 'merge', subject: 'command', holds: false, reason: 'No command is waiting.' });
  }
}
