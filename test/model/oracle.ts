import type { Ledger, Word } from './ledger.ts';

// The manual's rules, stated again over what really happened. `permits` is what the bot may never exceed and
// `owed` what it must do; between the two lie ties on the clock and refusals that are final.

const LIFETIME = 72 * 3_600_000;
const BERRY_KEEPER = 'cokeeper';

function keepersOfEach(ledger: Ledger): string[][] {
  return [ledger.keepers[ledger.base] ?? [], ...(ledger.traits.has('berry') ? [[BERRY_KEEPER]] : [])];
}

export function isSteward(ledger: Ledger, login: string): boolean {
  return ledger.committers.has(login) || keepersOfEach(ledger).flat().includes(login);
}

function isApproved(ledger: Ledger, beyondDoubt: boolean): boolean {
  const { retargeted } = ledger;
  return [...ledger.verdicts].some(
    ([by, { approves, commit, step, time }]) =>
      approves &&
      ledger.committers.has(by) &&
      commit === ledger.head &&
      (beyondDoubt ? time > retargeted.time : step > retargeted.step),
  );
}

function authorVouches({ author, committers, pushers, policy }: Ledger): boolean {
  if (policy.hiddenLog) return committers.has(author);
  const othersPushed = [...pushers].some((login) => login !== author && !committers.has(login));
  return (author === 'r-ryantm' || committers.has(author)) && !othersPushed;
}

function isFit(ledger: Ledger, beyondDoubt: boolean): boolean {
  const { policy, traits } = ledger;
  const needsApproval = traits.has('link') || (!policy.preset && traits.has('broken'));
  const isOpposed = [...ledger.verdicts].some(
    ([by, { approves }]) => !approves && (policy.preset ? ledger.committers.has(by) : isSteward(ledger, by)),
  );
  return (
    !ledger.draft &&
    !isOpposed &&
    !traits.has('outside') &&
    ['master', 'staging'].includes(ledger.base) &&
    !(policy.freeze && ledger.base === 'master' && traits.has('major')) &&
    (isApproved(ledger, beyondDoubt) || (authorVouches(ledger) && !needsApproval))
  );
}

function speaksForHead(ledger: Ledger, word: Word): boolean {
  const { policy, traits } = ledger;
  const isBump = (traits.has('update') || traits.has('major')) && !traits.has('berry');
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

function lifts(ledger: Ledger, unhold: Word, hold: Word): boolean {
  return (
    unhold.means === 'unhold' &&
    unhold.step > hold.step &&
    (unhold.by === hold.by || unhold.by === 'committer' || ledger.committers.has(unhold.by))
  );
}

function isSurelyHeld(ledger: Ledger): boolean {
  const holds = ledger.words.filter(({ means, gone, alwaysSteward }) => means === 'hold' && !gone && alwaysSteward);
  return ledger.blockingLabel || holds.some((hold) => !ledger.words.some((word) => lifts(ledger, word, hold)));
}

function mayBeHeld(ledger: Ledger): boolean {
  const holds = ledger.words.filter(({ means, gone, everSteward }) => means === 'hold' && !gone && everSteward);
  function isLifted(hold: Word): boolean {
    return ledger.words.some(
      (word) =>
        lifts(ledger, word, hold) &&
        !word.gone &&
        word.time > hold.time &&
        (word.by === hold.by || ledger.committers.has(word.by)),
    );
  }
  return ledger.blockingLabel || !holds.every(isLifted);
}

function isSurelyEnded(ledger: Ledger, word: Word): boolean {
  return ledger.words.some((other) => {
    if (other.gone || other.step <= word.step) return false;
    if (other.means === 'merge') return other.by === word.by && other.time > word.time;
    return other.means === 'cancel' && (other.alwaysSteward || other.by === word.by || other.by === ledger.author);
  });
}

/** `merge` is the call that merges or queues. A merge left to GitHub may wait for checks, and a queue take long. */
export function permits(ledger: Ledger, deed: 'merge' | 'arm' | 'stay queued'): boolean {
  if (!isFit(ledger, false) || isSurelyHeld(ledger)) return false;
  if (deed === 'merge' ? ledger.check !== 'success' : ledger.check === 'failure') return false;
  if (deed === 'arm' && !ledger.policy.autoMerge) return false;
  return ledger.words.some((word) => {
    const waited = ledger.time - word.time - (word.delay ?? 0);
    const isInTime = waited >= 0 && (waited <= LIFETIME || deed === 'stay queued');
    return speaksForHead(ledger, word) && isInTime && !isSurelyEnded(ledger, word);
  });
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
  for (const word of ledger.words) {
    word.spoiled ||=
      !speaksForHead(ledger, word) ||
      !isFit(ledger, true) ||
      ledger.check === 'failure' ||
      word.time <= ledger.upheaval.time ||
      ledger.time - word.time - (word.delay ?? 0) > LIFETIME ||
      mayBeEnded(ledger, word) ||
      (ledger.policy.queue && mayBeHeld(ledger));
  }
}

/** The commands that the bot has to carry out, now that nothing fails any more. */
export function owed(ledger: Ledger): Word[] {
  if (mayBeHeld(ledger) || ledger.check !== 'success') return [];
  return ledger.words.filter(({ spoiled, time, delay = 0 }) => !spoiled && ledger.time >= time + delay);
}
