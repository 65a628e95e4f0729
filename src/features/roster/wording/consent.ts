import { code, codeList } from '../../../facts/markdown.ts';
import type { Person } from '../../../map/types.ts';

function loginsOf(people: readonly Person[]): string {
  return codeList(people.map(({ login }) => login));
}

export const CONSENT = {
  closedTeam: (team: string, added: readonly Person[], members: readonly Person[]): string =>
    `${code(team)} is a closed team, so adding ${loginsOf(added) || 'anyone'} needs the approval of one existing member: ` +
    `${loginsOf(members)}. One of them has to approve the latest commit.`,
  waits: (handle: string, days: number): string =>
    `This removes the maintainer ${code(handle)}. Please wait ${days === 7 ? 'a week (7 days)' : `${days} days`} from ` +
    'when they are asked, so that they can answer. Their approval of the latest commit ends the wait at once.',
  objects: (handle: string): string =>
    `This removes the maintainer ${code(handle)}, who has requested changes. Please keep the entry, or get their approval.`,
};
