import { basename, resolve } from 'node:path';
import type { FromGitHub } from '../../features/site/from-github.ts';
import type { SiteInputs } from '../../features/site/gather.ts';
import { InputError } from '../../features/site/json-file.ts';
import { describePublished, publishSite } from '../../features/site/publish.ts';
import { printJson, printLines } from '../../support/terminal.ts';
import { holdsPackages } from '../find-root.ts';
import { openMap } from '../open-map.ts';
import type { LocalOptions } from '../open-repository.ts';
import { clearProgress, showProgress } from '../progress.ts';
import { githubToken } from '../token.ts';
import { UsageError } from '../usage-error.ts';

export interface SiteOptions extends LocalOptions, Pick<SiteInputs, 'scope' | 'outdated' | 'hydra' | 'hydraUrl'> {
  out: string;
  repository?: string;
}

async function readGitHub(repository: string | undefined): Promise<FromGitHub> {
  if (!repository || !githubToken()) {
    const cause = repository
      ? 'there was no token in GITHUB_TOKEN or GH_TOKEN'
      : 'no repository was named with --repository';
    const why = `GitHub was not read, as ${cause}.`;
    return { dashboard: why, outlines: why, errors: [] };
  }
  const { connection } = await import('../remote.ts');
  const { GitHubClient } = await import('../../github/client/client.ts');
  const { readFromGitHub } = await import('../../features/site/from-github.ts');
  return readFromGitHub(new GitHubClient(connection({ repository })));
}

export async function writeSite(options: SiteOptions, isFolderNamed: boolean): Promise<number> {
  const { repository, scope, outdated, hydra, hydraUrl } = options;
  const readsFiles = repository && githubToken() && !isFolderNamed && !holdsPackages(options.repo, options.config);
  const { ownership, layout } = await openMap({ ...options, repository: readsFiles ? repository : undefined });
  const sources: SiteInputs = {
    title: repository || basename(resolve(options.repo)),
    ownership,
    layout,
    scope,
    outdated,
    hydra,
    hydraUrl,
    github: () => readGitHub(repository),
    onProgress: (done, total) => showProgress('Reading packages', done, total),
  };
  const published = await publishSite(sources, options.out)
    .catch((error: unknown): never => {
      throw error instanceof InputError ? new UsageError(error.message) : error;
    })
    .finally(clearProgress);
  if (options.json) printJson(published);
  else printLines(describePublished(published));
  printLines(
    published.errors.map((error) => `error: ${error}`),
    process.stderr,
  );
  return published.errors.length > 0 ? 1 : 0;
}
