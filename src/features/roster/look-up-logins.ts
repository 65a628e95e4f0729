import type { Session } from '../../core/session.ts';
import { readLogins } from '../../github/people/roster-people.ts';

/** An id that the batch misses is asked for by itself, as calling an account deleted must not rest on a guessed node id. */
export async function lookUpLogins({ client, people }: Session, ids: readonly number[]): Promise<Map<number, string>> {
  const logins = await readLogins(client, ids);
  for (const id of ids.filter((each) => !logins.has(each))) {
    const login = await people.currentLogin(id);
    if (login) logins.set(id, login);
  }
  // GitHub's stand-in for every deleted account.
  return new Map([...logins].filter(([, login]) => login !== 'ghost'));
}
