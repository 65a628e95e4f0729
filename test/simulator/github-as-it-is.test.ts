import { expect, it } from 'vitest';
import { REPO, start } from './github-harness.ts';

const FORBIDDEN = { type: 'FORBIDDEN', message: 'Resource not accessible by integration' };

it('withholds a private app and a requested team, each with an error beside the data', async () => {
  const { github, open, inRepository } = await start({ token: 'workflow' });
  open();
  github.checkRun(1, { name: 'scan', result: 'success', app: 'updater[bot]', private: true });
  github.request(1, { by: 'writer', user: 'keepers' });
  const { data, errors } = await inRepository(`pullRequest(number: 1) {
    reviewRequests(first: 1) { nodes { requestedReviewer { ... on Team { slug } } } }
    commits(last: 1) { nodes { commit { checkSuites(first: 1) { nodes { status app { slug } } } } } }
  }`);
  const { reviewRequests, commits } = data.repository.pullRequest;
  expect(reviewRequests.nodes).toEqual([{ requestedReviewer: null }]);
  expect(commits.nodes[0].commit.checkSuites.nodes).toEqual([{ status: 'COMPLETED', app: null }]);
  expect(errors).toMatchObject([FORBIDDEN, FORBIDDEN]);
});

it("has no review's databaseId, and gives REST the author's true association", async () => {
  const { github, open, inRepository, rest } = await start();
  open();
  github.review(1, { by: 'writer', state: 'approve' });
  github.comment(1, { by: 'keeper', body: 'Thanks.' });
  const { errors } = await inRepository('pullRequest(number: 1) { reviews(first: 1) { nodes { databaseId } } }');
  expect(errors[0].message).toContain('marked for removal');
  const replies = await Promise.all(
    ['pulls/1', 'pulls/1/reviews', 'issues/1/comments'].map((path) => rest('GET', `${REPO}/${path}`)),
  );
  const associations = replies.flatMap(({ body }) => body).map((each) => each.author_association);
  expect(associations).toEqual(['FIRST_TIME_CONTRIBUTOR', 'MEMBER', 'MEMBER']);
});

it('merges all that is open below a stacked pull request along with it', async () => {
  const { github, land, rest } = await start();
  github.open({ by: 'writer', fork: false, head: 'lower', files: { one: '1' } });
  github.open({ by: 'writer', fork: false, base: 'lower', head: 'upper', files: { two: '2' } });
  github.stack(2, { by: 'writer' });
  expect(await land('merge', 1)).toContain('part of a stack');
  const { status, body } = await rest('PUT', `${REPO}/pulls/2/merge-async`, {});
  expect([status, body.status]).toEqual([202, 'pending']);
  github.advance(60_000);
  expect((await rest('GET', `${REPO}/pulls/2/merge-async/${body.details.uuid}`)).body.status).toBe('merged');
  expect(github.pulls().map(({ state }) => state)).toEqual(['merged', 'merged']);
});
