import type { Account } from './facts.ts';

export function isOurs(actor: Account | null, botLogin: string): boolean {
  return actor?.login === botLogin;
}

/** A deleted account was a person. upkeep is none, even when it runs on a person's token. */
export function isPerson(actor: Account | null, botLogin: string): boolean {
  return !actor?.isBot && !isOurs(actor, botLogin);
}
