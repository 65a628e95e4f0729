import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from 'puppeteer-core';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { CHROMIUM, launchChromium } from '../../../scripts/bench/chromium.js';
import { pageOf } from '../../../src/features/site/page/html.ts';
import { folderWith } from '../../action/support.ts';
import { runReport, runReportJob } from './support.ts';

if (!CHROMIUM) console.warn("Skipping the report's browser tests: chromium is not on the path. Set CHROMIUM.");

function pageWith(report) {
  const whole = { state: 'whole', note: report.title ?? '' };
  const parts = { outdated: whole, failed: whole, builds: whole, pulls: whole };
  const html = pageOf({
    title: 'packages',
    madeAt: 'today',
    covers: report.title ?? '',
    parts,
    maintainers: [],
    pulls: [],
    ...report,
  });
  return join(folderWith({ 'index.html': html }), 'index.html');
}

describe.skipIf(!CHROMIUM)('in Chromium', { timeout: 90_000 }, () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchChromium();
  }, 90_000);
  afterAll(() => browser?.close());

  async function open(path: string, fragment = '') {
    const page = await browser.newPage();
    onTestFinished(() => page.close());
    const problems: string[] = [];
    page.on('pageerror', (error) => problems.push(error.message));
    page.on('console', (message) => problems.push(message.text()));
    await page.goto(`${pathToFileURL(path)}${fragment}`);
    return {
      page,
      problems,
      texts: (selector: string) => page.$$eval(selector, (all) => all.map((each) => each.textContent)),
      reach: (heading: string) =>
        page.waitForFunction((text) => document.querySelector('h2').textContent === text, {}, heading),
      go: (route: object) =>
        page.evaluate(
          (hash) =>
            new Promise((done) => {
              addEventListener('hashchange', () => done(0), { once: true });
              location.hash = hash;
            }),
          `${new URLSearchParams(route)}`,
        ),
    };
  }

  test("the built command's page charts coverage, tells orphans from unknowns, and names its gaps", async () => {
    const { texts, go, problems, page } = await open((await runReport()).path);
    expect(await texts('.tiles a')).toEqual(['4Packages', '2Maintainers']);
    expect(await texts('#covers')).toEqual(['This report covers only the packages at pkgs/by-name/*/*.']);
    expect(await texts('dd')).toEqual(Array(2).fill(expect.stringMatching(/^No data\. ./)));
    const widths = await page.$$eval('.track span', (bars) => bars.map(({ style }) => style.width));
    expect(widths).toEqual(['0%', '25%', '25%', '25%', '25%']);
    await go({ list: 'orphans' });
    expect(await texts('td:first-child')).toEqual(['lonely']);
    await go({ maintainer: 'AIDE' });
    expect(await texts('td:first-child')).toEqual(['shared']);
    expect(await texts('h3, main p')).toEqual([
      'Packages 1',
      expect.stringMatching(/^This report has no data on pull/),
    ]);
    await go({ list: 'maintainers' });
    expect(await texts('td a')).toEqual(['Keeper', 'helper-before-renaming']);
    await go({ package: 'absent' });
    expect(await texts('h2')).toEqual(['This report has no package “absent”']);
    expect(problems).toEqual([]);
  });

  test("the script survives the Action's minifier, and links lead out", async () => {
    const { page, texts, problems } = await open(
      join((await runReportJob()).folder, 'index.html'),
      '#maintainer=keeper',
    );
    expect(await texts('td')).toEqual(expect.arrayContaining(['1.0 → 2.0', 'hello: failed', '#1 hello: 1.0 -> 1.1']));
    expect(await texts('h3')).toEqual([
      'Pull requests waiting 1',
      'Failed builds 1',
      'Outdated packages 1',
      'Packages 1',
    ]);
    const addresses = await page.$$eval('a[href^=http]', (links) => links.map(({ href }) => href));
    expect(addresses).toEqual([expect.stringMatching(/\/pull\/1$/), 'https://hydra.example/build/1']);
    expect(problems).toEqual([]);
  });

  test('the keyboard alone searches, opens a match and goes back', async () => {
    const { page, texts, reach } = await open((await runReport()).path);
    await page.keyboard.type('/hel');
    expect(await texts('td:first-child a')).toEqual(['helper-before-renaming', 'hello']);
    for (const key of ['ArrowDown', 'ArrowDown', 'Enter']) await page.keyboard.press(key);
    await reach('Package hello');
    expect(page.url()).toMatch(/#package=hello$/);
    await page.goBack();
    await reach('Matches for “hel”');
    await page.keyboard.type('/@keeper\n');
    await reach('Maintainer Keeper');
  });

  test('hostile text stays text in every view, and fits a phone', async () => {
    const text = `</script><!--<img src=x onerror="console.log(1)">&amp;'"\u2028$&#q=%${'w'.repeat(200)}`;
    const url = 'javascript:console.log(2)//https://example.org';
    const fields = ['name', 'version', 'folder', 'doubt', 'latest', 'failure', 'log'].map((key) => [key, text]);
    const lists = { maintainers: [text, '__proto__'], teams: [text], builds: [{ job: text, status: text, url }] };
    const { page, texts, go, problems } = await open(
      pageWith({
        title: text,
        packages: [{ ...Object.fromEntries(fields), ...lists }],
        maintainers: [{ login: text, handle: text }],
        pulls: [{ number: 1, title: text, url, opened: text, packages: [text], waitingOn: [text] }],
      }),
    );
    await page.setViewport({ width: 360, height: 640 });
    for (const route of ['maintainer', 'package', 'team', 'q', 'list', 'other']) {
      await go({ [route]: text });
      expect((await texts('main'))[0]).toContain(text);
      if (route === 'maintainer') expect(await texts('td:first-child')).toContain(`#1 ${text}`);
      expect(await texts('img, a:not([href^="#"])')).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBeLessThanOrEqual(360);
    }
    expect(problems).toEqual([]);
    await expect(page.evaluate(() => document.body.insertAdjacentHTML('beforeend', '<b>'))).rejects.toThrow(/Trusted/);
  });

  test('without Nix it says nothing of versions, updates or builds', async () => {
    const files = {
      '.github/upkeep.yml': 'layout:\n  packages: [tools/*]\n  ownersFile: CODEOWNERS\n',
      CODEOWNERS: '/tools/saw/ @joiner\n',
      'tools/saw/main.py': '',
    };
    const { path, stdout } = await runReport(files);
    const { texts, go } = await open(path);
    const overview = await texts('main');
    await go({ maintainer: 'joiner' });
    expect(await texts('td')).toEqual(['saw', 'joiner']);
    expect([stdout, ...overview, ...(await texts('main'))].join()).not.toMatch(/version|update|outdated|build|hydra/i);
  });

  test('on a phone every login stays on one line, and a long list opens', async () => {
    const maintainers = Array.from({ length: 12 }, (_, index) => `with-${'long-'.repeat(index % 5)}hyphens${index}`);
    const packages = [{ name: 'hello', version: '1', folder: 'hello', maintainers }];
    const { page } = await open(pageWith({ packages }), '#list=packages');
    await page.setViewport({ width: 360, height: 640 });
    for (let clicks = 0; clicks < 3; clicks++) await page.click('summary');
    const lines = await page.$$eval('td + td a', (links) => links.map((link) => link.getClientRects().length));
    expect(lines).toEqual(Array(12).fill(1));
  });

  test('a maintainer for whom nothing waits is told so', async () => {
    const packages = [{ name: 'hello', version: '1', folder: 'hello', maintainers: ['keeper'] }];
    const { texts } = await open(pageWith({ packages, maintainers: [{ login: 'keeper' }] }), '#maintainer=keeper');
    expect(await texts('main p, h3')).toEqual([expect.stringMatching(/^This report found no pull/), 'Packages 1']);
  });

  test('of 21,000 packages it draws a hundred at a time, the exact match first', async () => {
    const names = Array.from({ length: 21_000 }, (_, index) => `p${20_999 - index}`);
    const packages = names.map((name) => ({ name, version: '1', folder: name, maintainers: [] }));
    const { page, texts } = await open(pageWith({ packages }), '#q=p1');
    expect(await texts('h3')).toEqual(['Packages 11,111']);
    expect(await texts('td:first-child')).toHaveLength(100);
    await page.click('button');
    const shown = await texts('td:first-child');
    expect([shown.length, shown[0], await texts(':focus')]).toEqual([200, 'p1', [shown[100]]]);
  });
});
