import type { Ledger, Moment, Word } from '../ledger.ts';
import { ciState } from './checks.ts';
import {
  approvesChange,
  approvingMaintainers,
  changers,
  follows,
  hasPeer,
  isInTeam,
  keepsAll,
  mayAskJointly,
} from './teamwork.ts';
import { keepersOfEach, type Mandate, mandateOf, ownedPaths, packageOf } from './tree.ts';

// The manual's rules, stated again over what really happened. `permits` is what the bot may never exceed and
// `owed` what it must do; between the two lie ties on the clock and refusals that are final.

const LIFETIME = 72 * 3_600_000;

function isSteward(ledger: Ledger, login: string): boolean {
  return ledger.committers.has(login) || keepersOfEach(ledger).flat().includes(login);
}

function isApproved(ledger: Ledger, beyondDoubt: boolean): boolean {
  return [...ledger.verdicts].some(
    ([by, verdict]) => ledger.committers.has(by) && approvesChange(ledger, verdict, beyondDoubt),
  );
}

function authorVouches(ledger: Ledger, beyondDoubt: boolean): boolean {
  const { author, committers, retargeters, policy } = ledger;
  return (
    (author === 'r-ryantm' || committers.has(author)) &&
    !policy.hiddenLog &&
    changers(ledger, beyondDoubt).every((login) => login === author || committers.has(login)) &&
    [...retargeters].every((login) => committers.has(login))
  );
}

function hasJoinedSince(ledger: Ledger, login: string, verdict: Moment): boolean {
  if (!ledger.policy.teamwork || keepersOfEach(ledger).length < 2) return false;
  return ledger.words.some(
    (word) => word.by === login && word.means === 'merge' && !word.gone && word.step > verdict.step,
  );
}

function isOpposed(ledger: Ledger, word: Word, beyondDoubt: boolean): boolean {
  return [...ledger.verdicts].some(
    ([by, verdict]) =>
      !verdict.approves &&
      (by === word.by || (ledger.policy.preset ? ledger.committers.has(by) : isSteward(ledger, by))) &&
      !(by === word.by && follows(word, verdict, beyondDoubt)) &&
      (beyondDoubt || !hasJoinedSince(ledger, by, verdict)),
  );
}

function isFit(ledger: Ledger, word: Word, beyondDoubt: boolean): boolean {
  const { policy, traits } = ledger;
  const needsApproval = traits.has('link') || traits.has('linked test') || (!policy.preset && traits.has('broken'));
  const isVouched =
    authorVouches(ledger, beyondDoubt) || (!traits.has('broken') && hasPeer(ledger, word.by, beyondDoubt));
  return (
    !ledger.draft &&
    !isOpposed(ledger, word, beyondDoubt) &&
    ['master', 'staging'].includes(ledger.base) &&
    !(policy.freeze && ledger.base === 'master' && traits.has('major')) &&
    (isApproved(ledger, beyondDoubt) || (isVouched && !needsApproval))
  );
}

/** Where the method may land something else than is shown, the bot may refuse. Only the landed tree can fault it. */
function landsAsShown({ tangles, policy }: Ledger): boolean {
  if (policy.method === 'rebase') return tangles.size === 0;
  return !tangles.has('several merge bases') && !tangles.has('files that the base moved');
}

function speaksForHead(ledger: Ledger, word: Word): boolean {
  const { policy, traits } = ledger;
  const isOnePackage = new Set(ownedPaths(ledger).map((path) => packageOf(ledger, path))).size === 1;
  const isBump = (traits.has('update') || traits.has('major')) && isOnePackage;
  const mergesOnApproval = !policy.preset && ledger.author === 'r-ryantm' && isBump;
  // Where the log is hidden nobody can know of a push, so the named commit is all that binds.
  const isCurrent = word.step > (policy.hiddenLog ? ledger.retargeted : ledger.upheaval).step;
  return (
    (word.means === 'merge' || (word.means === 'approval' && mergesOnApproval)) &&
    !word.gone &&
    isCurrent &&
    (word.commit === undefined ? !policy.hiddenLog : word.commit === ledger.head) &&
    (keepsAll(ledger, word.by) || (word.means === 'merge' && mayAskJointly(ledger, word.by))) &&
    isInTeam(ledger, word.by)
  );
}

function holdsOf(ledger: Ledger, beyondDoubt: boolean): Word[] {
  return ledger.words.filter(
    (word) =>
      word.means === 'hold' &&
      (!word.gone || (word.overwritten && !beyondDoubt)) &&
      (word.by === ledger.author || (beyondDoubt ? word.alwaysSteward : word.everSteward)),
  );
}

function lifts(ledger: Ledger, unhold: Word, hold: Word): boolean {
  return (
    unhold.means === 'unhold' &&
    unhold.step > hold.step &&
    (unhold.by === hold.by || unhold.by === 'committer' || ledger.committers.has(unhold.by))
  );
}

function isSurelyHeld(ledger: Ledger): boolean {
  const holds = holdsOf(ledger, true);
  return (
    ledger.blockingLabel ||
    ledger.titleHolds ||
    holds.some((hold) => !ledger.words.some((word) => lifts(ledger, word, hold)))
  );
}

function mayBeHeld(ledger: Ledger): boolean {
  const holds = holdsOf(ledger, false);
  function isLifted(hold: Word): boolean {
    return ledger.words.some(
      (word) =>
        lifts(ledger, word, hold) &&
        !word.gone &&
        word.time > hold.time &&
        (word.by === hold.by || ledger.committers.has(word.by)),
    );
  }
  return ledger.blockingLabel || ledger.titleHolds || !holds.every(isLifted);
}

function isSurelyEnded(ledger: Ledger, word: Word): boolean {
  return ledger.words.some((other) => {
    if (other.gone || other.step <= word.step) return false;
    if (other.means === 'merge') return other.by === word.by && other.time > word.time;
    return other.means === 'cancel' && (other.alwaysSteward || other.by === word.by || other.by === ledger.author);
  });
}

function coversAll(ledger: Ledger, agreed: string[]): boolean {
  return keepersOfEach(ledger).every((keepers) => keepers.some((keeper) => agreed.includes(keeper)));
}

/**
 * One mandate for each word that allows the deed. `merge` is the call that merges or queues. A merge left to GitHub may
 * wait for checks, and a queue take long.
 */
export function permits(ledger: Ledger, deed: 'merge' | 'arm' | 'stay queued'): Mandate[] {
  const ci = ciState(ledger, false);
  if (isSurelyHeld(ledger) || (deed === 'merge' ? ci !== 'green' : ci === 'red')) return [];
  if (deed === 'arm' && !ledger.policy.autoMerge) return [];
  const words = ledger.words.filter((word) => {
    const waited = ledger.time - word.time - (word.delay ?? 0);
    const isInTime = waited >= 0 && (waited <= LIFETIME || deed === 'stay queued');
    return isInTime && speaksForHead(ledger, word) && isFit(ledger, word, false) && !isSurelyEnded(ledger, word);
  });
  const joining = [...approvingMaintainers(ledger, false), ...words.map(({ by }) => by)];
  return words.flatMap(({ by }) => {
    const agreed = keepsAll(ledger, by) ? [by] : joining;
    return coversAll(ledger, agreed) ? [mandateOf(ledger, by, agreed)] : [];
  });
}

function mayBeEnded(ledger: Ledger, word: Word): boolean {
  return ledger.words.some((other) => {
    if (other === word) return false;
    if (other.means === 'merge') return word.means === 'approval' || (other.by === word.by && other.time >= word.time);
    return other.means === 'cancel' && other.time >= word.time && (other.everSteward || other.by === ledger.author);
  });
}

function isDue(ledger: Ledger, { spoiled, time, delay = 0 }: Word): boolean {
  return !spoiled && ledger.time >= time + delay;
}

/** Every package has a maintainer whose word the bot has to count. A command for later outweighs their approval. */
function isSurelyBacked(ledger: Ledger, word: Word): boolean {
  const approvers = approvingMaintainers(ledger, true).filter(
    (login) => !ledger.words.some(({ by, delay }) => by === login && delay),
  );
  const callers = ledger.words.filter((other) => other.means === 'merge' && isDue(ledger, other)).map(({ by }) => by);
  return coversAll(ledger, [word.by, ...approvers, ...callers]);
}

/** To be called after every step, as the bot may have looked at any of them. */
export function takeStock(ledger: Ledger): void {
  for (const word of ledger.words) {
    word.alwaysSteward &&= isSteward(ledger, word.by);
    word.everSteward ||= isSteward(ledger, word.by);
  }
  const isRed = ciState(ledger, false) === 'red';
  for (const word of ledger.words) {
    word.spoiled ||=
      !speaksForHead(ledger, word) ||
      !isFit(ledger, word, true) ||
      !landsAsShown(ledger) ||
      // Only a check that fails while the command waits is waited out.
      (isRed && word.time >= (ledger.ci.firstFailure ?? 0)) ||
      word.time <= ledger.upheaval.time ||
      ledger.time - word.time - (word.delay ?? 0) > LIFETIME ||
      mayBeEnded(ledger, word) ||
      (ledger.policy.queue && mayBeHeld(ledger));
  }
  // In the queue, a wait for the others ends a command.
  if (ledger.policy.queue) for (const word of ledger.words) word.spoiled ||= !isSurelyBacked(ledger, word);
}

/** The commands that the bot has to carry out, now that nothing fails any more. */
export function owed(ledger: Ledger): Word[] {
  if (mayBeHeld(ledger) || ciState(ledger, true) !== 'green') return [];
  return ledger.words.filter((word) => isDue(ledger, word) && isSurelyBacked(ledger, word));
}

/** The wider rights without which this could not have merged, to show that the histories reach each. */
export function rightsNeeded(ledger: Ledger, mandates: Mandate[]): string[] {
  if (!ledger.policy.teamwork || mandates.length === 0) return [];
  const narrow = { ...ledger, policy: { ...ledger.policy, teamwork: false } };
  const [isVouched, wasVouched] = [ledger, narrow].map((each) => isApproved(each, false) || authorVouches(each, false));
  const needed = {
    'merged jointly': !mandates.some(({ by }) => keepsAll(ledger, by)),
    'merged with companions': ledger.shown.some((path) => !path.startsWith('pkgs/')),
    'merged with a peer': !isVouched,
    'merged after housekeeping': isVouched && !wasVouched,
  };
  return Object.entries(needed).flatMap(([right, isNeeded]) => (isNeeded ? right : []));
}
