import { setImmediate as nextTurn } from 'node:timers/promises';
import { failedWith } from '../../github/client/errors.ts';
import type { People } from '../../github/people/people.ts';
import { readReach } from '../../github/people/reach.ts';
import type { NoAccount } from '../../map/accounts.ts';
import type { Person } from '../../map/types.ts';
import { memo } from '../../support/memo.ts';
import { allOrFirstFailure } from '../../support/settle.ts';
import type { Session } from '../session.ts';
import type { Warn } from './provided-ownership.ts';

type Answer = Person[] | NoAccount;

interface Asked {
  answers: Map<string, Promise<Answer>>;
  gathering?: { logins: string[]; answers: Promise<Answer[]> } | undefined;
}

// Forgotten whenever the session forgets who is who.
const asked: WeakMap<People, Asked> = new WeakMap();

async function membersOf({ client, people }: Session, name: string): Promise<Answer> {
  const [organization = '', slug = ''] = name.split('/');
  if (organization.toLowerCase() !== client.owner.toLowerCase())
    return { reason: `${name} is no team of ${client.owner}, so it does not count` };
  const members: Person[] = [];
  for (const id of await people.teamMembers(slug))
    members.push({ id, login: (await people.currentLogin(id)) ?? String(id) });
  return members;
}

/** Anyone can claim a login that its holder gave up, but not their access to the repository. */
async function holdersOf({ client, config, people }: Session, logins: readonly string[]): Promise<Answer[]> {
  const { trustLogins = false } = config.layout;
  const users = logins.map((login) => ({ kind: 'user' as const, login }));
  const reaches = await readReach(client, users, async (login) => trustLogins || people.isCollaborator(login));
  return reaches.map((reach, index) => {
    if (!reach) return { reason: `no person has the login ${logins[index]}` };
    if (trustLogins || reach.isCollaborator) return [{ id: reach.id, login: reach.login }];
    return { reason: `${logins[index]} counts as an owner once an administrator adds them as a collaborator` };
  });
}

/** The logins that are asked for side by side, as in a sweep, share one request. */
async function holderOf(session: Session, state: Asked, login: string): Promise<Answer> {
  const logins: string[] = [];
  state.gathering ??= {
    logins,
    answers: nextTurn().then(() => {
      state.gathering = undefined;
      return holdersOf(session, logins);
    }),
  };
  const index = state.gathering.logins.push(login) - 1;
  return (await state.gathering.answers)[index] as Answer;
}

/** The people behind the names that files give without an id. */
export async function ownerAccounts(
  session: Session,
  names: readonly string[],
  warn: Warn,
): Promise<Map<string, Answer>> {
  const state: Asked = asked.get(session.people) ?? { answers: new Map() };
  asked.set(session.people, state);
  async function lookUp(name: string): Promise<Answer> {
    try {
      return await (name.includes('/') ? membersOf(session, name) : holderOf(session, state, name));
    } catch (error) {
      if (failedWith(error, 'forbidden')) {
        warn(error.message);
        return { reason: error.message, isUnreadable: true };
      }
      state.answers.delete(name);
      throw error;
    }
  }
  return new Map(
    await allOrFirstFailure(
      names.map(async (name) => [name, await memo(state.answers, name, () => lookUp(name))] as const),
    ),
  );
}
