import * as z from 'zod';
import type { GitHubClient } from '../client/client.ts';

const file = z.object({
  filename: z.string(),
  previous_filename: z.string().optional(),
  patch: z.string().optional(),
});

/** The diffs of a pull request's first 100 files, by their paths before it. GitHub leaves out a very large one. */
export async function readPatches(client: GitHubClient, number: number): Promise<Map<string, string>> {
  const files = await client.get(
    {
      doing: `read the changed lines of #${number}`,
      request: 'GET /repos/{owner}/{repo}/pulls/{pull_number}/files',
      parameters: { pull_number: number, per_page: 100 },
    },
    z.array(file),
  );
  return new Map(files.flatMap((each) => (each.patch ? [[each.previous_filename ?? each.filename, each.patch]] : [])));
}
