import { failedWith } from '../../github/client/errors.ts';
import { findAccount } from '../../github/people/accounts.ts';
import type { People } from '../../github/people/people.ts';
import type { NoAccount } from '../../map/accounts.ts';
import type { Person } from '../../map/types.ts';
import type { Session } from '../session.ts';
import type { Warn } from './provided-ownership.ts';

type Answer = Person[] | NoAccount;

// Forgotten whenever the session forgets who is who.
const accounts: WeakMap<People, Map<string, Answer>> = new WeakMap();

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
async function collaborator({ client, people }: Session, login: string): Promise<Answer> {
  const account = (await people.isCollaborator(login)) ? await findAccount(client, login) : undefined;
  return account
    ? [account]
    : { reason: `${login} counts as an owner once an administrator adds them as a collaborator` };
}

/** The people behind the names of an owners file that is the map. */
export async function ownerAccounts(
  session: Session,
  names: readonly string[],
  warn: Warn,
): Promise<Map<string, Answer>> {
  const known = accounts.get(session.people) ?? new Map<string, Answer>();
  accounts.set(session.people, known);
  const found = new Map<string, Answer>();
  for (const name of names) {
    try {
      if (!known.has(name)) known.set(name, await (name.includes('/') ? membersOf : collaborator)(session, name));
    } catch (error) {
      if (!failedWith(error, 'forbidden')) throw error;
      known.set(name, { reason: error.message, isUnreadable: true });
      warn(error.message);
    }
    const people = known.get(name);
    if (people) found.set(name, people);
  }
  return found;
}
