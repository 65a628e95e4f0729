import { actsOn, asActError } from './acts.ts';
import { importFolder } from './folder.ts';
import { Git } from './git.ts';
import { Meter } from './meter.ts';
import { BOT, Model, type Post, type PullState } from './model.ts';
import { listen } from './server.ts';
import type { PullSummary, SimulatedGitHub, World } from './types.ts';

export { RefusedAct } from './errors.ts';
export type { BotAction, Counts, PullSummary, SimulatedGitHub, Webhook, World } from './types.ts';

// What an App installation gets at least; a workflow's own token gets 1,000.
const DEFAULT_QUOTA = 5000;

function botBodies(posts: Post[]): string[] {
  return posts.filter(({ author }) => author === BOT).map(({ body }) => body);
}

function summarize(pull: PullState): PullSummary {
  return {
    number: pull.number,
    state: pull.state,
    labels: [...pull.labels].sort(),
    reviewers: [...pull.users, ...pull.teams].sort(),
    comments: botBodies(pull.comments),
    reviews: botBodies(pull.reviews),
  };
}

async function buildModel(world: World): Promise<Model> {
  let git: Git | undefined;
  try {
    const folder = world.folder === undefined ? undefined : await importFolder(world.folder);
    git = new Git(folder?.objects);
    return new Model(world, git, folder?.tree);
  } catch (error) {
    git?.remove();
    throw asActError(error);
  }
}

/** Starts a GitHub on loopback that holds one repository and its forks. Throws `RefusedAct` for an impossible world. */
export async function startGitHub(world: World): Promise<SimulatedGitHub> {
  const model = await buildModel(world);
  const meter = new Meter(world.quota ?? DEFAULT_QUOTA);
  const { url, token, close } = await listen(model, meter);
  return {
    ...actsOn(model),
    url,
    token,
    now: () => new Date(model.time),
    advance(milliseconds: number): void {
      if (!(milliseconds >= 0 && Number.isFinite(milliseconds))) {
        throw new RangeError(`The clock cannot advance by ${milliseconds} ms`);
      }
      model.time += milliseconds;
    },
    async close(): Promise<void> {
      await close();
      model.git.remove();
    },
    takeEvents: () => model.events.splice(0),
    takeCounts: () => meter.takeCounts(),
    takeBotActions: () => model.botActions.splice(0),
    pulls: () => model.pulls.map(summarize),
  };
}
