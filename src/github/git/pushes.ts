import * as z from 'zod';
import type { Pull } from '../../facts/facts.ts';
import type { PushLog } from '../../facts/history.ts';
import type { GitHubClient } from '../client/client.ts';
import { failedWith } from '../client/errors.ts';

const PAGE_SIZE = 100;

const activity = z.object({
  after: z.string(),
  timestamp: z.string().transform(Date.parse).pipe(z.number()),
  activity_type: z.string(),
  actor: z.object({ id: z.number(), login: z.string(), type: z.string() }).nullable(),
});

/** The activity log is the one place where GitHub itself dates an ordinary push and says whose it was. */
export async function readPushes(client: GitHubClient, head: Pull['head']): Promise<PushLog> {
  const unreadable: PushLog = { pushes: [], complete: false };
  if (!head.repository) return unreadable;
  const [owner, repo] = head.repository.split('/');
  try {
    const entries = await client.get(
      {
        doing: `read the pushes to ${head.repository}`,
        request: 'GET /repos/{owner}/{repo}/activity',
        parameters: { owner, repo, ref: `refs/heads/${head.branch}`, per_page: PAGE_SIZE },
      },
      z.array(activity),
    );
    // What lies before the creation happened to an earlier branch of the same name.
    const created = entries.findIndex(({ activity_type }) => activity_type === 'branch_creation');
    const pushes = entries.slice(0, created < 0 ? undefined : created + 1).map(({ after, timestamp, actor }) => ({
      commit: after,
      at: timestamp,
      by: actor && { id: actor.id, login: actor.login, isBot: actor.type === 'Bot' },
    }));
    return { pushes, complete: created >= 0 };
  } catch (error) {
    if (failedWith(error, 'not-found', 'forbidden')) return unreadable;
    throw error;
  }
}
