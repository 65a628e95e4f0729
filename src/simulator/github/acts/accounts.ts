import { found } from '../errors.ts';
import type { Model } from '../state/model.ts';

// What happens to accounts and teams. None of it sends a webhook that the bot listens to.

/** A fork moves along, and its old name leads to it. */
export function rename(model: Model, { user, to }: { user: string; to: string }): void {
  const account = model.people.named(user);
  const fork = model.findRepository(`${account.login}/${model.repository.name}`);
  model.people.rename(account, to);
  if (!fork?.parent) return;
  fork.owner = to;
  model.repositories.set(fork.fullName.toLowerCase(), fork);
}

/** What they wrote stays, as the ghost's; their fork and the requests for their review go. */
export function deleteAccount(model: Model, { user }: { user: string }): void {
  const account = model.people.named(user);
  const fork = model.findRepository(`${account.login}/${model.repository.name}`);
  if (fork?.parent) fork.deleted = true;
  model.people.delete(account);
  for (const { requests } of model.pulls) requests.delete(account);
}

export function addGpgKey(model: Model, { user, key }: { user: string; key: string }): void {
  model.people.gpgKeys.push({ id: model.nextId(), owner: model.people.named(user), key });
}

export function join({ people }: Model, step: { user: string; team: string; role?: 'member' | 'maintainer' }): void {
  people.join(people.team(step.team), people.named(step.user), step.role);
}

export function leave({ people }: Model, { user, team }: { user: string; team: string }): void {
  found(people.team(team).roles.delete(people.named(user)) || undefined, `member "${user}" in the team "${team}"`);
}
