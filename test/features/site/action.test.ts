import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reportIn, runReportJob } from './support.ts';

test('the job writes the page from the checkout, GitHub and its inputs', async () => {
  const { code, folder, output } = await runReportJob();
  expect([code, output]).toEqual([0, expect.stringContaining(`\n${folder}\n`)]);
  expect(reportIn(join(folder, 'index.html'))).toMatchObject({
    packages: [{ name: 'hello', latest: '2.0', builds: [{ url: 'https://hydra.example/build/1' }] }],
    pulls: [{ number: 1, waitingOn: ['keeper'] }],
  });
});
