import type { GitHubClient } from '../../github/client/client.ts';
import { GitHubError } from '../../github/client/errors.ts';
import { type Outlines, readOutlines } from '../../github/lists/waiting-pulls.ts';
import { type Dashboard, readDashboard } from '../updates/index.ts';

/** In place of each part, a string says why it was not read. */
export interface FromGitHub {
  dashboard: Dashboard | string;
  outlines: Outlines | string;
  errors: string[];
}

/** A part that GitHub refuses is left out, and the rest of the report is still made. */
export async function readFromGitHub(client: GitHubClient): Promise<FromGitHub> {
  const errors: string[] = [];
  function excuse(error: unknown): string {
    if (!(error instanceof GitHubError)) throw error;
    errors.push(error.message);
    return error.message;
  }
  const dashboard = (await readDashboard(client).catch(excuse)) ?? 'The repository has no open update dashboard.';
  const outlines = await readOutlines(client).catch(excuse);
  if (typeof outlines !== 'string' && outlines.failure) errors.push(outlines.failure);
  return { dashboard, outlines, errors };
}
