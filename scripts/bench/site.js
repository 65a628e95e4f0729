// Writes the report of a checkout, which is only read, and measures the page in headless Chromium. Needs `npm run build`.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { launchChromium } from './chromium.js';

const COMMAND = fileURLToPath(new URL('../../dist/upkeep.js', import.meta.url));
const VIEWS = ['q=e', 'q=hello', 'list=packages', 'list=orphans', 'list=maintainers', 'package=hello'];

/** Processor time of the page's main thread, which other work on the machine disturbs less than it does the clock. */
async function measure(page, session, name, act) {
  async function threadTime() {
    const { metrics } = await session.send('Performance.getMetrics');
    return metrics.find((metric) => metric.name === 'ThreadTime').value;
  }
  const before = await threadTime();
  await act();
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  const milliseconds = Math.round(1000 * ((await threadTime()) - before));
  console.log(`${name}: ${milliseconds} ms, ${await page.$$eval('*', (all) => all.length)} elements`);
}

async function measurePage(path) {
  const browser = await launchChromium();
  try {
    const page = await browser.newPage();
    const address = pathToFileURL(path).href;
    const session = await page.createCDPSession();
    await session.send('Performance.enable');
    await measure(page, session, 'Opening', () => page.goto(address));
    for (const view of VIEWS) await measure(page, session, view, () => page.goto(`${address}#${view}`));
    await page.goto(`${address}#list=maintainers`);
    const busiest = await page.$eval('td a', ({ href }) => href);
    await measure(page, session, 'The maintainer of most packages', () => page.goto(busiest));
  } finally {
    await browser.close();
  }
}

const [checkout, ...options] = process.argv.slice(2);
if (!checkout) throw new Error('Usage: node scripts/bench/site.js CHECKOUT [--scope all]');
const folder = mkdtempSync(join(tmpdir(), 'upkeep-report-'));
try {
  const args = [COMMAND, 'report', '--json', '--repo', checkout, '--out', folder, ...options];
  const { path, packages } = JSON.parse(execFileSync(process.execPath, args, { env: { PATH: process.env.PATH } }));
  const html = readFileSync(path);
  console.log(`${packages} packages: ${html.length} bytes, ${gzipSync(html).length} gzipped`);
  await measurePage(path);
} finally {
  rmSync(folder, { recursive: true });
}
