// One run of the bot, in a process of its own. The parent holds the simulated GitHub and its clock.
import { once } from 'node:events';
import { failuresOf } from '../../../src/jobs/describe-run.ts';
import { runBot } from '../../../src/jobs/run.ts';

async function sleep(milliseconds) {
  process.send({ wait: milliseconds });
  await once(process, 'message');
}

const report = await runBot({ ...JSON.parse(process.argv[2]), sleep });
const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
const changes = report.pulls.flatMap(({ number, changes }) => changes.map((change) => `#${number}: ${change}`));
// A first sweep of thousands lasts for days, and some go stale meanwhile.
const unforced = changes.filter((change) => !change.endsWith('add the label "2.status: stale"'));
const result = {
  faults: failuresOf(report),
  paused: report.paused,
  // The last may have been cut short.
  finished: report.pulls.slice(0, report.paused ? -1 : undefined).map(({ number }) => number),
  changes: unforced.slice(0, 5),
  goneStale: changes.length - unforced.length,
  mebibytes: Math.round(maxRSS / 1024),
  cpuSeconds: Math.round((userCPUTime + systemCPUTime) / 1e6),
};
process.send(result, () => process.disconnect());
