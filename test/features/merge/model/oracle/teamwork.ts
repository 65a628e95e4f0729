import type { Ledger, Moment, Pushed, Verdict } from '../ledger.ts';
import { keepersOfEach } from './tree.ts';

// The wider rights, stated again. `beyondDoubt` asks what the bot must accept, and its absence what it may.

const MOST_PUSHES_OUTLASTED = 10;

export function follows(one: Moment, other: Moment, beyondDoubt: boolean): boolean {
  return beyondDoubt ? one.time > other.time : one.step > other.step;
}

/** The latest pushes that all make the head's change, oldest first. */
export function sameChange(ledger: Ledger, beyondDoubt: boolean): Pushed[] {
  const { pushes, policy, shown, tangles, retargeters } = ledger;
  const head = pushes.at(-1) as Pushed;
  const isMurky = retargeters.size > 0 || [...tangles].some((tangle) => tangle !== 'merges of the base');
  if (!policy.teamwork || policy.hiddenLog || (beyondDoubt && isMurky)) return [head];
  function isSame(push: Pushed): boolean {
    // What it would have shown against today's base is not on record.
    const showsSame = push.step < ledger.retargeted.step || push.shown.join() === shown.join();
    return showsSame && shown.every((path) => push.tree.get(path) === head.tree.get(path));
  }
  const run = pushes.slice(pushes.slice(0, -1).findLastIndex((push) => !isSame(push)) + 1);
  return beyondDoubt ? run.slice(-MOST_PUSHES_OUTLASTED - 1) : run;
}

/** Those who made the change what it is. */
export function changers(ledger: Ledger, beyondDoubt: boolean): string[] {
  const housekeeping = sameChange(ledger, beyondDoubt).slice(1);
  return ledger.pushes.flatMap((push) => (housekeeping.includes(push) ? [] : push.by));
}

export function approvesChange(ledger: Ledger, verdict: Verdict, beyondDoubt: boolean): boolean {
  const run = sameChange(ledger, beyondDoubt);
  return (
    verdict.approves &&
    run.some(({ commit }) => commit === verdict.commit) &&
    [ledger.retargeted, run[0] as Pushed].every((change) => follows(verdict, change, beyondDoubt))
  );
}

export function isInTeam({ policy, maintainersTeam }: Ledger, login: string): boolean {
  return !policy.preset || maintainersTeam.has(login);
}

/** Those in the team who approve the change, and have not said `cancel` since. */
export function approvingMaintainers(ledger: Ledger, beyondDoubt: boolean): string[] {
  if (!ledger.policy.teamwork) return [];
  return [...ledger.verdicts].flatMap(([by, verdict]) => {
    const hasCancelled = ledger.words.some(
      (word) =>
        word.by === by &&
        word.means === 'cancel' &&
        (beyondDoubt ? word.time >= verdict.time : !word.gone && word.step > verdict.step),
    );
    const counts = by !== ledger.author && isInTeam(ledger, by) && !hasCancelled;
    return counts && approvesChange(ledger, verdict, beyondDoubt) ? by : [];
  });
}

export function keepsAll(ledger: Ledger, login: string): boolean {
  return keepersOfEach(ledger).every((keepers) => keepers.includes(login));
}

export function hasPeer(ledger: Ledger, caller: string, beyondDoubt: boolean): boolean {
  return approvingMaintainers(ledger, beyondDoubt).some((by) => by !== caller && keepsAll(ledger, by));
}

/** They maintain a part, and every other part has someone who could agree. */
export function mayAskJointly(ledger: Ledger, login: string): boolean {
  const each = keepersOfEach(ledger);
  const isServed = each.every((keepers) => keepers.some((keeper) => isInTeam(ledger, keeper)));
  return ledger.policy.teamwork && isServed && each.flat().includes(login);
}
