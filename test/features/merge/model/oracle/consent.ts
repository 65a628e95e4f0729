import type { Ledger, Moment, Word } from '../ledger.ts';
import { ciState } from './checks.ts';
import { keepersByPackage, type Mandate, mandateOf, packageOf } from './tree.ts';

// The manual's rules, stated again over what really happened. `permits` is what the bot may never exceed and
// `owed` what it must do; between the two lie ties on the clock and refusals that are final.

const LIFETIME = 72 * 3_600_000;

/** For each path that the pull request shows. One outside all packages has none. */
function keepersOfEach(ledger: Ledger): string[][] {
  return ledger.shown.map((path) => keepersByPackage(ledger)[packageOf(ledger, path) ?? ''] ?? []);
}

function isSteward(ledger: Ledger, login: string): boolean {
  return ledger.committers.has(login) || keepersOfEach(ledger).flat().includes(login);
}

function follows(one: Moment, other: Moment, beyondDoubt: boolean): boolean {
  return beyondDoubt ? one.time > other.time : one.step > other.step;
}

function isApproved(ledger: Ledger, beyondDoubt: boolean): boolean {
  return [...ledger.verdicts].some(
    ([by, verdict]) =>
      verdict.approves &&
      ledger.committers.has(by) &&
      verdict.commit === ledger.head &&
      [ledger.retargeted, ledger.pushed].every((change) => follows(verdict, change, beyondDoubt)),
  );
}

function authorVouches({ author, committers, pushers, retargeters, policy }: Ledger): boolean {
  return (
    (author === 'r-ryantm' || committers.has(author)) &&
    !policy.hiddenLog &&
    [...pushers].every((login) => login === author || committers.has(login)) &&
    [...retargeters].every((login) => committers.has(login))
  );
}

function isOpposed(ledger: Ledger, word: Word, beyondDoubt: boolean): boolean {
  return [...ledger.verdicts].some(
    ([by, verdict]) =>
      !verdict.approves &&
      (ledger.policy.preset ? ledger.committers.has(by) : isSteward(ledger, by)) &&
      !(by === word.by && follows(word, verdict, beyondDoubt)),
  );
}

function isFit(ledger: Ledger, word: Word, beyondDoubt: boolean): boolean {
  const { policy, traits } = ledger;
  const needsApproval = traits.has('link') || (!policy.preset && traits.has('broken'));
  return (
    !ledger.draft &&
    !isOpposed(ledger, word, beyondDoubt) &&
    ['master', 'staging'].includes(ledger.base) &&
    !(policy.freeze && ledger.base === 'master' && traits.has('major')) &&
    (isApproved(ledger, beyondDoubt) || (authorVouches(ledger) && !needsApproval))
  );
}

/** Where the method may land something else than is shown, the bot may refuse. Only the landed tree can fault it. */
function landsAsShown({ tangles, policy }: Ledger): boolean {
  if (policy.method === 'rebase') return tangles.size === 0;
  return !tangles.has('several merge bases') && !tangles.has('files that the base moved');
}

function speaksForHead(ledger: Ledger, word: Word): boolean {
  const { policy, traits } = ledger;
  const isOnePackage = new Set(ledger.shown.map((path) => packageOf(ledger, path))).size === 1;
  const isBump = (traits.has('update') || traits.has('major')) && isOnePackage;
  const mergesOnApproval = !policy.preset && ledger.author === 'r-ryantm' && isBump;
  // Where the log is hidden nobody can know of a push, so the named commit is all that binds.
  const isCurrent = word.step > (policy.hiddenLog ? ledger.retargeted : ledger.upheaval).step;
  return (
    (word.means === 'merge' || (word.means === 'approval' && mergesOnApproval)) &&
    !word.gone &&
    isCurrent &&
    (word.commit === undefined ? !policy.hiddenLog : word.commit === ledger.head) &&
    keepersOfEach(ledger).every((keepers) => keepers.includes(word.by)) &&
    (!policy.preset || ledger.maintainersTeam.has(word.by))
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
  return words.map(({ by }) => mandateOf(ledger, by));
}

function mayBeEnded(ledger: Ledger, word: Word): boolean {
  return ledger.words.some((other) => {
    if (other === word) return false;
    if (other.means === 'merge') return word.means === 'approval' || (other.by === word.by && other.time >= word.time);
    return other.means === 'cancel' && other.time >= word.time && (other.everSteward || other.by === ledger.author);
  });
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
}

/** The commands that the bot has to carry out, now that nothing fails any more. */
export function owed(ledger: Ledger): Word[] {
  if (mayBeHeld(ledger) || ciState(ledger, true) !== 'green') return [];
  return ledger.words.filter(({ spoiled, time, delay = 0 }) => !spoiled && ledger.time >= time + delay);
}
