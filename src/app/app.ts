import { type Logger, Probot, ProbotOctokit } from 'probot';
import { AppAccess } from '../github/client/app-access.ts';
import { proxiedFetch } from '../support/proxy.ts';
import { errandOf } from './deliveries.ts';
import { Installations } from './installations.ts';
import type { Log } from './log.ts';
import { type OnReport, passRunner } from './pass-runner.ts';
import { Scheduler } from './scheduler.ts';
import { listen, WEBHOOK_PATH } from './server.ts';
import type { Credentials, Settings } from './types.ts';

export interface App {
  /** Takes no more deliveries, and resolves once the running passes have ended. */
  stop(): Promise<void>;
}

const REFUSALS_LOGGED_EVERY_MS = 60_000;

function ignore(): void {}

/** Probot would log whole errors, with their payloads and headers. */
function silentLogger(): Logger {
  const logger = { trace: ignore, debug: ignore, info: ignore, warn: ignore, error: ignore, fatal: ignore };
  return { ...logger, child: silentLogger } as unknown as Logger;
}

/** Probot checks signatures and signs in. The pipeline has a client of its own, which never repeats a write. */
function createProbot({ appId, privateKey, secret, apiUrl }: Credentials): Promise<Probot> {
  // Throttling would put every installation's request for a token in one queue, at one a second.
  const off = { enabled: false };
  const Octokit = ProbotOctokit.defaults((options: object) => ({ ...options, throttle: off, retry: off }));
  const options = {
    appId,
    privateKey,
    secret,
    baseUrl: apiUrl,
    webhookPath: WEBHOOK_PATH,
    request: { fetch: proxiedFetch },
  };
  return new Probot({ ...options, Octokit, log: silentLogger() }).ready();
}

/** Fails if GitHub does not take the credentials, or the port is not free. */
export async function startApp(
  credentials: Credentials,
  settings: Settings,
  log: Log,
  onReport: OnReport,
): Promise<App> {
  const { apiUrl, graphqlUrl } = credentials;
  const { config: configPath, dryRun = false } = settings;
  const probot = await createProbot(credentials);
  const access = new AppAccess((await probot.auth()).request, apiUrl);
  const botLogin = await access.botLogin();
  const runPass = passRunner({ apiUrl, graphqlUrl, configPath, dryRun }, access, log, onReport);
  const scheduler = new Scheduler(settings, runPass, log);
  const installations = new Installations(access, scheduler, log);
  const counts = { deliveries: 0, refused: 0 };
  let refusalLoggedAt = 0;

  // Nothing is awaited here, so GitHub has its answer before any work starts.
  probot.onAny(({ name, payload }) => {
    counts.deliveries++;
    const errand = errandOf(name, payload, botLogin);
    if (errand && 'target' in errand) scheduler.add(errand.repository, errand.target, errand.isUrgent);
    else if (errand) void installations.refresh(errand.installation);
  });
  const middleware = await probot.getNodeMiddleware();
  const { server, url } = await listen(settings, {
    async webhook(request, response): Promise<void> {
      await middleware(request, response);
      if (response.statusCode === 200) return;
      counts.refused++;
      // Anyone can send these, and must not be able to fill the log.
      if (Date.now() - refusalLoggedAt < REFUSALS_LOGGED_EVERY_MS) return;
      refusalLoggedAt = Date.now();
      log.warn('app', "Refused a delivery. If it was GitHub's, WEBHOOK_SECRET is not the App's webhook secret.");
    },
    health: () => ({ dryRun, ...installations.load, ...scheduler.load, ...counts, ...scheduler.counts }),
  });
  log.info('app', `Listening on ${url} as ${botLogin}${dryRun ? ', in a dry run' : ''}.`);

  // Only now: what happens before this sweep reads it is found by it, and what happens later is delivered.
  void installations.refresh('all');
  const timer = setInterval(() => installations.refresh('all'), settings.sweepEvery * 60_000);
  return {
    async stop(): Promise<void> {
      log.info('app', `Stopping; passes still running: ${scheduler.load.running}.`);
      clearInterval(timer);
      server.close();
      await scheduler.stop();
      server.closeAllConnections();
    },
  };
}
