import * as z from 'zod';
import { expectShape, type Http, parseXml } from '../http.ts';
import type { Entry } from './names.ts';

const item = z.object({ title: z.string(), pubDate: z.string().optional() });
// The parser gives an empty element as an empty string.
const channel = z.union([
  z.literal('').transform(() => []),
  z.object({ item: z.array(item).default([]) }).transform((each) => each.item),
]);
const feed = z.object({ rss: z.object({ channel }) });

/** SourceForge asks that its feeds be read one after another. */
const PAUSE_MS = 250;

/** The files of a project's feed, newest first. The title of each is its path from the project's root. */
export async function readFeed(url: string, http: Http): Promise<Entry[]> {
  const reply = await http.send(url, { pauseMs: PAUSE_MS });
  const { rss } = expectShape(await parseXml(reply, 'item'), feed, url);
  return rss.channel.map(({ title, pubDate }) => ({ path: title, date: pubDate }));
}
