import { apply } from '../../core/pass.ts';
import { failedWith } from '../../github/client/errors.ts';
import { inviteToTeam, isOverInvitationLimit, listInvitations } from '../../github/people/organization.ts';
import type { Person } from '../../map/types.ts';
import { DAY } from './rules/consent.ts';
import { type InvitationMemory, planInvitations } from './rules/invitations.ts';
import type { Care } from './types.ts';

/** One refusal may be that person's doing, such as a block. This many in a row are the token's. */
const MOST_REFUSALS = 3;

/** Keeps `memory` up to date as it goes, so that it is worth saving even after a failure. */
export async function inviteMaintainers(
  care: Care,
  listed: readonly Person[],
  memory: InvitationMemory,
): Promise<void> {
  const { report, session } = care;
  const { client, config, people } = session;
  const { perDay } = config.roster.invitations;
  const team = config.teams.maintainers;
  if (!team) throw new Error('roster.invitations is on, but teams.maintainers names no team to invite to.');
  const members = await people.teamMembers(team);
  const [pending, lapsed] = [await listInvitations(client, 'pending'), await listInvitations(client, 'lapsed')];
  const plan = planInvitations({ listed, members, pending, lapsed, memory, perDay, now: client.githubTime });
  memory.seen = plan.seen;
  if (plan.waiting > 0)
    report.notices.push(`${plan.waiting} invitations wait for another day (roster.invitations.perDay).`);
  if (plan.invite.length === 0) return;
  const earlier = memory.sent.filter(([at]) => client.githubTime - at < DAY);
  function noteSent(count: number): void {
    memory.sent = [...earlier, [client.githubTime, count]];
  }
  let refusals = 0;
  for (const { id, login } of plan.invite) {
    try {
      await apply(care, inviteToTeam(client.owner, team, login));
      report.invited.push(login);
      noteSent(report.invited.length);
      refusals = 0;
    } catch (error) {
      if (isOverInvitationLimit(error)) {
        report.notices.push("GitHub's daily limit on invitations is reached. The rest wait for another day.");
        return noteSent(perDay);
      }
      if (!failedWith(error, 'rejected', 'not-found', 'forbidden')) throw error;
      if (error.kind === 'forbidden') {
        if (++refusals === MOST_REFUSALS) throw error;
        report.errors.push(error.message);
        continue;
      }
      report.notices.push(`${error.message} It is not tried again.`);
    }
    memory.seen.add(id);
  }
}
