import { z } from 'zod';
import { type Listed, type Listing, latestActivity } from './list-pulls.ts';
import { type ClosedTalk, latestClosed } from './list-talk.ts';
import type { Part } from './repository.ts';

/** What a sweep starts from. It rides along with the run's first request. */
export interface Survey {
  open: Listing<Listed>;
  closed: ClosedTalk[];
  openIssues: number;
}

export const survey: Part<Survey> = {
  doing: latestActivity.doing,
  selection: `${latestActivity.selection} ${latestClosed.selection} issues(states: [OPEN]) { totalCount }`,
  shape: z
    .unknown()
    .transform((repository) => ({ open: repository, closed: repository, rest: repository }))
    .pipe(
      z.object({
        open: latestActivity.shape,
        closed: latestClosed.shape,
        rest: z.object({ issues: z.object({ totalCount: z.number() }) }),
      }),
    )
    .transform(({ open, closed, rest }) => ({ open, closed, openIssues: rest.issues.totalCount })),
};
