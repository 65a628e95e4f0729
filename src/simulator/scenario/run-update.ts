import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { createServer, type Server } from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Config } from '../../config/schema.ts';
import type { Selection } from '../../features/updates/plan/select.ts';
import { CheckoutError } from '../../features/updates/proposals/checkout.ts';
import type { ProposeOptions } from '../../features/updates/proposals/propose.ts';
import type { ProposalReport } from '../../features/updates/proposals/types.ts';
import type { Plan } from '../../features/updates/types.ts';
import { Updater, type UpdaterOptions } from '../../features/updates/updater.ts';
import { proposeUpdates } from '../../jobs/propose-updates.ts';
import type { SimulatedGitHub } from '../github/index.ts';

const ARCHIVE = /^\/github\.com\/([^/]+\/[^/]+)\/archive\/(.+)\.tar\.gz$/;

/** Stands for the whole web, of which it has the source archives of the world's repositories. */
async function serveDownloads(github: SimulatedGitHub): Promise<Server> {
  const server = createServer(({ url = '' }, response) => {
    const [, repository, ref] = ARCHIVE.exec(url) ?? [];
    const archive = repository && ref ? github.archive(repository, ref.replaceAll(/%2b/gi, '+')) : undefined;
    response.writeHead(archive ? 200 : 404).end(archive);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

/** A scenario may be anyone's file, so whatever it configures, no program is run and nothing leaves loopback. */
class SimulatedUpdater extends Updater {
  constructor(root: string, config: Config, options: UpdaterOptions, downloads: string) {
    const updates: Config['updates'] = {
      ...config.updates,
      addresses: { ...config.updates.addresses, github: undefined },
      mirrors: Object.fromEntries(
        ['https://', 'http://', 'mirror://pypi/', 'mirror://maven/'].map((start) => [start, `${downloads}/`]),
      ),
      scripts: false,
      generators: [],
      verify: 'none',
      // So that pull requests get the same numbers each time.
      workers: 1,
    };
    super(root, { ...config, updates }, { ...options, env: {}, nix: false });
  }

  override async plan(selection?: Selection): Promise<Plan[]> {
    return (await super.plan(selection)).map((plan): Plan => {
      if (!plan.source || plan.source.kind === 'github') return plan;
      const reason = `the simulator has no ${plan.source.kind} releases`;
      return { ...plan, method: 'skip', reason, source: undefined, branch: undefined };
    });
  }
}

/** One update sweep on a fresh checkout, as a workflow would run it. */
export async function sweepForUpdates(
  github: SimulatedGitHub,
  options: Pick<ProposeOptions, 'repository'> & Partial<ProposeOptions>,
): Promise<ProposalReport> {
  const checkout = mkdtempSync(join(tmpdir(), 'upkeep-checkout-'));
  const server = await serveDownloads(github);
  try {
    github.checkOut(checkout);
    const downloads = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
    return await proposeUpdates({
      apiUrl: github.url,
      token: github.token,
      checkout,
      sleep: async (milliseconds) => github.advance(milliseconds),
      makeUpdater: (root, config, settings) => new SimulatedUpdater(root, config, settings, downloads),
      ...options,
    });
  } finally {
    server.close().closeAllConnections();
    rmSync(checkout, { recursive: true, force: true });
  }
}

/** The step `run: update`. Returns the errors that the bot reported. */
export async function runUpdate(github: SimulatedGitHub, repository: string): Promise<string[]> {
  try {
    return (await sweepForUpdates(github, { repository })).errors;
  } catch (error) {
    if (error instanceof CheckoutError) return [error.message];
    throw error;
  }
}
