import { expect, test } from 'vitest';
import { start } from './support.ts';

test("an update opened with the workflow's token merges only once its CI is approved and has run", async () => {
  const files = {
    '.github/workflows/ci.yml': 'name: CI\non: [push, pull_request]\n',
    '.github/workflows/nightly.yml': 'name: Nightly\non: { schedule: [] }\n',
  };
  const { github, settle, approve } = await start(['hello'], { token: 'workflow', files });
  await settle();
  const number = github.pulls()[0].number;
  await approve(number);
  expect(github.pull(number)).toMatchObject({
    state: 'open',
    comments: [expect.stringMatching(/approve the run of \[`CI`\]\S+$/m)],
  });
  github.checkRun(number, { name: 'test', result: 'success' });
  await approve(number);
  expect(github.pull(number).state).toBe('merged');
});
