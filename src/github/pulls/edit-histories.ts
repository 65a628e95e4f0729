import * as z from 'zod';
import type { GitHubClient } from '../client/client.ts';
import { failedWith } from '../client/errors.ts';
import { connections, editHistory, type RawEdits, type RawMessage, type RawPull } from './pull-schema.ts';

const AT_ONCE = 100;

/** The ids of the edited messages, where one of them is worth the history of all. */
export function historiesWanted(messages: readonly RawMessage[], { matters }: ReadingRules): string[] {
  const edited = messages.filter(({ lastEditedAt }) => lastEditedAt !== null);
  return edited.some(({ body }) => matters(body)) ? edited.map(({ id }) => id) : [];
}

export function isDescriptionDated(raw: RawPull, { stops }: ReadingRules): boolean {
  return raw.lastEditedAt !== null && stops(raw.body);
}

/** Reads together, by id, the histories that these will ask for. Any that fails is left for its pull request. */
export async function readEditHistories(
  client: GitHubClient,
  raws: readonly RawPull[],
  rules: ReadingRules,
): Promise<Map<string, RawEdits>> {
  const ids = raws.flatMap((raw) => {
    const pages = [connections.comments.page.safeParse(raw), connections.reviews.page.safeParse(raw)];
    const messages = pages.flatMap(({ data }): RawMessage[] => data?.nodes ?? []);
    return [...historiesWanted(messages, rules), ...(isDescriptionDated(raw, rules) ? [raw.id] : [])];
  });
  const histories = new Map<string, RawEdits>();
  const request = `query($ids: [ID!]!) { nodes(ids: $ids) { ... on Comment { ${editHistory.selection} } } }`;
  for (let start = 0; start < ids.length; start += AT_ONCE) {
    const call = {
      doing: 'read the edits of comments',
      request,
      parameters: { ids: ids.slice(start, start + AT_ONCE) },
    };
    try {
      const { nodes } = await client.query(call, z.object({ nodes: z.array(editHistory.shape) }));
      for (const history of nodes) histories.set(history.id, history);
    } catch (error) {
      if (!failedWith(error, 'transient', 'not-found', 'forbidden', 'rejected')) throw error;
    }
  }
  return histories;
}

/** Whose notes to believe, and which texts' whole edit history is worth a request. */
export interface ReadingRules {
  botLogin: string;
  matters(body: string): boolean;
  /** Whether a description stops a merge, so that it matters since when it has. */
  stops(body: string): boolean;
}
