import type { Account } from '../account.ts';
import type { Model } from '../model.ts';
import type { Check, Pull } from '../records.ts';

const ACTIONS_APP_ID = 15368;
const FIRST_APP_ID = 100_000;

/** An app's id is not that of its account. */
export function appIdOf(model: Model, app: Account): number {
  return app === model.people.actions ? ACTIONS_APP_ID : FIRST_APP_ID + app.id;
}

export function requiredApp(model: Model, name: string): Account | undefined {
  const login = new Map(Object.entries(model.world.requiredApps ?? {})).get(name);
  return login === undefined ? undefined : model.people.named(login);
}

export function isFromRequiredApp(model: Model, { name, creator }: Check): boolean {
  return (requiredApp(model, name) ?? creator) === creator;
}

/** Only where the rules mind. */
export function isBehind({ world, git }: Model, pull: Pull): boolean {
  return Boolean(world.requireUpToDate && world.requiredChecks?.length) && !git.contains(pull.headOid, pull.base.oid);
}
