import * as z from 'zod';
import { aliasOf, Batches } from '../client/batches.ts';
import type { Call, GitHubClient } from '../client/client.ts';
import { inRepository } from '../client/in-repository.ts';
import { type Connection, connections, type Page, type RawPull } from './pull-schema.ts';

const BATCH_SIZE = 50;

interface Wanted {
  number: number;
  selection: string;
}

/** The page of a pull request's list that a selection asks for, if it has been read. */
export type PagesRead = (number: number, selection: string) => unknown;

export function pageAfter<T>(part: Connection<T>, { pageInfo }: Page<T>): string {
  return part.select(`first: 100, after: ${JSON.stringify(pageInfo.endCursor)}`);
}

function callFor(pages: readonly Wanted[]): Call {
  const fields = pages.map(
    ({ number, selection }, index) => `${aliasOf(index)}: pullRequest(number: ${number}) { ${selection} }`,
  );
  return {
    doing: 'read the long lists of pull requests',
    request: inRepository([], fields.join('\n')),
  };
}

/** Reads together the second page of each list that has one. Any that fails is left for its pull request to ask for. */
export async function readSecondPages(client: GitHubClient, raws: readonly RawPull[]): Promise<PagesRead> {
  const wanted = raws.flatMap((raw) =>
    Object.values<Connection<unknown>>(connections).flatMap((part) => {
      const first = part.page.safeParse(raw).data;
      return first?.pageInfo.hasNextPage ? [{ number: raw.number, selection: pageAfter(part, first) }] : [];
    }),
  );
  const query = { call: callFor, shape: z.unknown(), isHeavy: true };
  const answers = await new Batches(client, query, BATCH_SIZE).read(wanted);
  const pages = new Map([...answers].map(([{ number, selection }, page]) => [`${number} ${selection}`, page]));
  return (number, selection) => pages.get(`${number} ${selection}`);
}
