import { type Acts, actsOn, attempt } from './acts/index.ts';
import { appCredentials } from './http/app.ts';
import type { Interceptor } from './http/faults.ts';
import { Installation } from './http/installation.ts';
import { listen, type Site } from './http/server.ts';
import { buildWorld } from './state/build-world.ts';
import type { Model } from './state/model.ts';
import { nodeId } from './state/node-ids.ts';
import { installationShape, userShape } from './state/shapes.ts';
import { completeWebhook } from './state/webhooks.ts';
import type { BotAction, Counts, Webhook, World } from './types.ts';
import { type Views, viewsOf } from './views.ts';

export { RefusedAct } from './errors.ts';
export { badGateway, type Interceptor, type Outcome, partial, rateLimited, type SeenRequest } from './http/faults.ts';
export type { Answer } from './rest/route.ts';
export type * from './types.ts';

const START = '2026-07-01T09:00:00Z';

export interface SimulatedGitHub extends Acts, Views {
  url: string;
  token: string;
  now(): Date;
  advance(milliseconds: number): void;
  /** Stops the server. */
  close(): Promise<void>;
  takeEvents(): Webhook[];
  /** Loses the queued webhooks, without the cost of building them. */
  dropEvents(): void;
  takeCounts(): Counts;
  takeBotActions(): BotAction[];
  /** Replaces the interceptor; without one, requests go straight through again. */
  intercept(interceptor?: Interceptor): void;
  /** Forbids the GraphQL fields whose keys in the reply, joined by dots, match. Without a pattern, none. */
  withhold(pattern?: RegExp): void;
  /** Something else uses up part of the token's hourly quota. */
  spend(resource: 'core' | 'graphql', amount: number): void;

  /** What the App signs in with, for the worlds whose `token` is `app`. */
  app(): { id: number; privateKey: string };
  installation: number;
  /** Installs the App on one more world, on the same server and clock. */
  install(world: World): SimulatedGitHub;
  uninstall(): void;
  /** Ends the tokens that the App has been given so far. */
  expireTokens(): void;
}

function announceInstallation(model: Model, action: 'created' | 'deleted'): void {
  const { id, name, fullName } = model.repository;
  const repositories = [{ id, name, full_name: fullName, node_id: nodeId('Repository', fullName) }];
  const payload = { action, installation: installationShape(model), repositories, sender: userShape(model.people.ci) };
  model.events.push({ name: 'installation', payload });
}

function control(site: Site, model: Model): SimulatedGitHub {
  const installation = new Installation(model);
  const { clock } = site;
  site.installations.push(installation);
  return {
    ...actsOn(model),
    ...viewsOf(model),
    url: site.url,
    token: installation.token,
    now: () => new Date(clock.time),
    advance(milliseconds: number): void {
      if (!(milliseconds >= 0 && Number.isFinite(milliseconds))) {
        throw new RangeError(`The clock cannot advance by ${milliseconds} ms`);
      }
      clock.time += milliseconds;
    },
    close: site.close,
    takeEvents: () => model.events.splice(0).map(completeWebhook),
    dropEvents: () => void model.events.splice(0),
    takeCounts: () => installation.meter.takeCounts(),
    takeBotActions: () => model.botActions.splice(0),
    intercept(interceptor?: Interceptor): void {
      installation.interceptor = interceptor;
    },
    withhold(pattern?: RegExp): void {
      model.withheld = pattern;
    },
    spend: (resource, amount) => installation.meter.spend(resource, amount),
    app: appCredentials,
    installation: model.installation,
    install(world: World): SimulatedGitHub {
      const added = attempt(() => buildWorld({ ...world, token: 'app' }, clock, site.installations.length + 1));
      announceInstallation(added, 'created');
      return control(site, added);
    },
    uninstall(): void {
      installation.removed = true;
      announceInstallation(model, 'deleted');
    },
    expireTokens: () => installation.issued.clear(),
  };
}

/** Starts a GitHub on loopback that holds this world. Throws `RefusedAct` for an impossible one. */
export async function startGitHub(world: World): Promise<SimulatedGitHub> {
  const clock = { time: Date.parse(world.start ?? START) };
  const model = attempt(() => buildWorld(world, clock, 1));
  return control(await listen(clock), model);
}
