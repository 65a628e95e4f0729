import { Refusal } from '../errors.ts';
import type { Account } from './account.ts';
import type { Model } from './model.ts';
import { demand } from './permissions.ts';
import { type Invitation, isBot, type Team } from './records.ts';

const DAY = 86_400_000;
const LIFETIME = 7 * DAY;
// An organization that is paid for, or over a month old, gets 500.
const INVITATIONS_PER_DAY = 50;

export function expiryOf({ at }: Invitation): number {
  return Date.parse(at) + LIFETIME;
}

export function pendingInvitations({ people, clock }: Model): Invitation[] {
  return people.invitations.filter((invitation) => !invitation.outcome && clock.time < expiryOf(invitation));
}

export function failedInvitations({ people, clock }: Model): Invitation[] {
  return people.invitations.filter((invitation) => !invitation.outcome && clock.time >= expiryOf(invitation));
}

export function pendingFor(model: Model, account: Account): Invitation | undefined {
  return pendingInvitations(model).find(({ invitee }) => invitee === account);
}

/** A pending invitation takes on further teams, and no new one is sent. */
export function invite(model: Model, invitee: Account, teams: Team[]): Invitation {
  const { people, clock, world, bot } = model;
  demand(model.permissions, 'write', 'members');
  if (isBot(invitee)) throw new Refusal(422, 'An app cannot be a member');
  if (people.members.has(invitee)) throw new Refusal(422, `${invitee.login} is already a part of this organization`);
  let invitation = pendingFor(model, invitee);
  if (!invitation) {
    const today = people.invitations.filter(({ at }) => clock.time - Date.parse(at) < DAY);
    if (today.length >= (world.invitationsPerDay ?? INVITATIONS_PER_DAY)) {
      throw new Refusal(422, 'Over invitation rate limit');
    }
    invitation = { id: model.nextId(), invitee, inviter: bot, teams: new Set(), at: model.now };
    people.invitations.push(invitation);
    model.did(bot, undefined, `invited ${invitee.login}`);
  }
  for (const team of teams) invitation.teams.add(team);
  return invitation;
}

/** Someone outside the organization is only invited. */
export function addToTeam(model: Model, team: Team, account: Account, role: 'member' | 'maintainer'): void {
  demand(model.permissions, 'write', 'members');
  if (!model.people.members.has(account)) {
    invite(model, account, [team]);
    return;
  }
  model.people.join(team, account, role);
  model.did(model.bot, undefined, `added ${account.login} to ${team.slug}`);
}

export function answerInvitation(model: Model, account: Account, accepts: boolean): void {
  const invitation = pendingFor(model, account);
  if (!invitation) throw new Refusal(404, `${account.login} has no pending invitation`);
  invitation.outcome = accepts ? 'accepted' : 'cancelled';
  if (!accepts) return;
  model.people.members.add(account);
  for (const team of invitation.teams) model.people.join(team, account);
}
