import * as z from 'zod';
import { type Ends, firstEnds, type Listed, type Listing, latestActivity } from '../lists/list-pulls.ts';
import { type ClosedTalk, latestClosed } from '../lists/list-talk.ts';
import { PAGE_INFO, pageOf } from '../pulls/pull-schema.ts';
import { allParts, type Part } from './repository.ts';

/** What a sweep starts from. It rides along with the run's first request. */
export interface Survey {
  open: Listing<Listed>;
  numbers: Ends;
  closed: ClosedTalk[];
  openIssues: number;
  /** Undefined where there are more than a page. */
  labels: string[] | undefined;
}

const openIssues: Part<number> = {
  doing: 'count open issues',
  selection: 'issues(states: [OPEN]) { totalCount }',
  shape: z.object({ issues: z.object({ totalCount: z.number() }) }).transform(({ issues }) => issues.totalCount),
};

const labels: Part<Survey['labels']> = {
  doing: 'list labels',
  selection: `labels(first: 100) { nodes { name } ${PAGE_INFO} }`,
  shape: z
    .object({ labels: pageOf(z.object({ name: z.string() })) })
    .transform(({ labels: page }) => (page.pageInfo.hasNextPage ? undefined : page.nodes.map(({ name }) => name))),
};

export const survey: Part<Survey> = allParts<Survey>({
  open: latestActivity,
  numbers: firstEnds,
  closed: latestClosed,
  openIssues,
  labels,
});
