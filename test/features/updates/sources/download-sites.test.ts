import { describe, expect, test } from 'vitest';
import { listingOfUrl } from '../../../../src/features/updates/sources/listings/listing-of-url.ts';
import { type Answer, type Asked, upstream } from './upstream.ts';

function rows(names: string[], row: (name: string) => string) {
  return names.map(row).join('\n');
}

/** The forms in which the big sites list a folder. Every file is of 4 March 2026. */
const FORMS = {
  "Apache's table, as at GNU, Savannah and X.org": (names: string[]) =>
    `<title>Index of /tool</title><table><tr><th><a href="?C=N;O=D">Name</a></th></tr>
    <tr><td><a href="/">Parent Directory</a></td><td>&nbsp;</td></tr>
    ${rows(names, (name) => `<tr><td><img src="/icons/a.gif" alt="[ ]"></td><td><a href="${name}">${name.slice(0, 8)}..&gt;</a></td><td align="right">2026-03-04 05:06  </td><td>1.0M</td></tr>`)}</table>`,
  "Apache's lines, as at apache.org": (names: string[]) =>
    `<h1>Index of /tool</h1><pre>${rows(names, (name) => `<img alt="[DIR]"> <a href="${name}">${name}</a>    2026-03-04 05:06    -`)}</pre>`,
  'nginx, as at kernel.org': (names: string[]) =>
    `<title>Index of /pub/tool/</title><pre><a href="../">../</a>\n${rows(names, (name) => `<a href="${name}">${name}</a>     04-Mar-2026 05:06    1M`)}</pre>`,
  "nginx's fancy index, as at GNOME": (names: string[]) =>
    `<table>${rows(names, (name) => `<tr><td class="link"><a href="${name}" title="${name}">${name}</a></td><td class="size">2 MiB</td><td class="date">2026-Mar-04 05:06</td></tr>`)}</table>`,
};
const index = FORMS['nginx, as at kernel.org'];

/** A server with these files, which lists each folder. */
function serving(paths: string[], form = index) {
  return ({ url }: Asked): Answer | undefined => {
    const folder = decodeURIComponent(url.pathname).slice(1);
    const inside = paths.filter((path) => path.startsWith(folder)).map((path) => path.slice(folder.length));
    const names = new Set(inside.map((path) => encodeURIComponent(path.replace(/\/.*/, '/')).replace('%2F', '/')));
    return inside.length > 0 ? { body: form([...names]) } : undefined;
  };
}

async function ask(answer: Parameters<typeof upstream>[0], path = 'tool-1.2.tar.gz', version = '1.2', rules = {}) {
  const site = await upstream(answer);
  const result = await site.find({ source: listingOfUrl(`${site.url}/${path}`, version), version, ...rules });
  return { ...result, asked: site.asked.map(({ url }) => url.pathname + url.search) };
}

test.each([
  ['mirror://gnu/a/a-1.2.3.tar.gz', { kind: 'directory', url: 'mirror://gnu/a/', path: 'a-1.2.3.tar.gz' }],
  ['mirror://gnome/sources/a/1.2/a-1.2.3.tar.xz', { url: 'mirror://gnome/sources/a/', path: '1.2/a-1.2.3.tar.xz' }],
  ['mirror://kernel/linux/a/v1.x/a-1.2.3.tar.xz', { url: 'mirror://kernel/linux/a/', path: 'v1.x/a-1.2.3.tar.xz' }],
  ['https://a.example/x1/a-1.2.3/src/a.zip', { url: 'https://a.example/x1/', path: 'a-1.2.3/src/a.zip' }],
  ['https://a.example/a%20b/a_1_2_3.zip', { url: 'https://a.example/a%20b/', path: 'a_1_2_3.zip' }],
  ['mirror://sourceforge/p/1.2.3/a-1.2.3.zip', { kind: 'sourceforge', project: 'p', path: 'a-1.2.3.zip' }],
  ['mirror://sourceforge/project/p/a/1.2.3/a-1.2.3.zip', { project: 'p', folder: '/a/', path: '1.2.3/a-1.2.3.zip' }],
  ['https://sourceforge.net/projects/p/files/a-1.2.3.zip/download', { project: 'p', folder: '/', path: 'a-1.2.3.zip' }],
  ['https://downloads.sourceforge.net/p/a-1.2.3.zip', { kind: 'sourceforge', project: 'p' }],
  ['https://p.sourceforge.net/a-1.2.3.zip', { kind: 'directory' }],
])('%s is listed', (url, source) => {
  expect(listingOfUrl(url, '1.2.3')).toMatchObject(source);
});

test.each([
  'https://a.example/a.tar.gz',
  'https://a.example/a-11.2.3.tar.gz',
  'https://a.example/get?file=a-1.2.3.tar.gz',
  'https://a.example/old/a-1.2.3.tar.gz',
  'https://a.example/attachments/4575796/a-1.2.3.tar.gz',
  'https://web.archive.org/web/2016/https://a.example/a-1.2.3.tar.gz',
  'mirror://cpan/authors/id/A/AB/ABC/A-1.2.3.tar.gz',
  'ftp://a.example/a-1.2.3.tar.gz',
])('%s says nothing of other versions', (url) => {
  expect(listingOfUrl(url, '1.2.3')).toBeUndefined();
});

describe('an index page', () => {
  const TODAY = ['tool-1.1.tar.gz', 'tool-1.2.tar.gz', 'tool-1.2.tar.gz.sig', 'tool-1.2-docs.tar.gz', 'README'];
  const NOISE = ['tool-extras-4.0.tar.gz', 'tool-1.4-rc1.tar.gz', 'tool-latest.tar.gz', 'tool-1.5.tar.gz.sig'];

  test.each(Object.entries(FORMS))('gives the newest file and its date: %s', async (_, form) => {
    expect(await ask(serving([...TODAY, ...NOISE, 'tool-1.3.zip', 'tool-1.3.tar.gz'], form))).toMatchObject({
      status: 'update',
      version: '1.3',
      paths: ['tool-1.2.tar.gz', 'tool-1.3.tar.gz'],
      releasedAt: '2026-03-04T05:06:00.000Z',
      asked: ['/'],
    });
  });

  test.each(['Tool-1.3.tar.gz', 'tool_1.3.tar.gz', 'tool-v1.3.tar.gz'])('follows a new name, as %s', async (name) => {
    expect(await ask(serving([...TODAY, name]))).toMatchObject({ version: '1.3', paths: ['tool-1.2.tar.gz', name] });
    const older = name.replace('1.3', '1.0');
    expect(await ask(serving([...TODAY, older, name, 'tool2-3.0.tar.gz']))).toMatchObject({ status: 'current' });
  });

  test("holds a prerelease, and passes over others' files and signatures", async () => {
    expect(await ask(serving([...TODAY, ...NOISE]))).toMatchObject({ status: 'held', to: '1.4-rc1', isQuiet: true });
  });

  test('may be written by hand, and is then dated by its file', async () => {
    const body = `<A HREF=dl/g%2B%2B-1.2.tgz>old</A> 2026-06-29 00:00 <a class='x'
      href='https://cdn.example/g&#43;&#x2b;-1.3.tgz?a=1&amp;b'>new</a> <!-- <a href="g++-1.4.tgz"> -->`;
    const headers = { 'last-modified': 'Mon, 01 Jun 2026 00:00:00 GMT' };
    const result = await ask(({ method }) => (method === 'HEAD' ? { headers } : { body }), 'g++-1.2.tgz', '1.2', {
      minimumAgeDays: 7,
    });
    expect(result).toMatchObject({ version: '1.3', releasedAt: '2026-06-01T00:00:00.000Z' });
  });

  test('shows a release that is packed or named otherwise', async () => {
    expect(await ask(serving([...TODAY, 'tool-1.3.zip', 'tool-1.3.tar.xz']))).toMatchObject({
      paths: ['tool-1.2.tar.gz', 'tool-1.3.tar.xz'],
    });
    expect(await ask(serving([...TODAY, 'tool-1.3-src.tar.gz']))).toMatchObject({ status: 'held' });
  });

  test.each([
    ['is empty', { body: '' }],
    ['lists only other versions', { body: index(['tool-1.3.tar.gz']) }],
    ['is a page about something else', { body: '<h1>This domain is for sale</h1>' }],
    ['is forbidden', { status: 403 }],
    ['is missing', { status: 404 }],
  ])('is no source if it %s', async (_, answer) => {
    expect(await ask(() => answer)).toMatchObject({
      status: 'skipped',
      reason: expect.stringContaining("does not list today's tool-1.2.tar.gz"),
    });
  });

  test('fails as an outage, after three tries', async () => {
    expect(await ask(() => ({ status: 503 }))).toMatchObject({
      status: 'failed',
      isOutage: true,
      asked: ['/', '/', '/'],
    });
  });

  test('is read to its last page', async () => {
    const pages = {
      '': { body: `${index(['tool-1.2.tar.gz'])}<a rel="next" href="?a=1&amp;page=2">more</a>` },
      '?a=1&page=2': { body: index([]), headers: { link: '</?page=3>; rel="next"' } },
      '?page=3': { body: index(['tool-1.3.tar.gz']) },
    };
    expect(await ask(({ url }) => pages[url.search])).toMatchObject({ version: '1.3' });
  });

  test.each([
    ['never end', (page: number) => `?page=${page + 1}`, 10],
    ['go on at another server', () => 'http://127.0.0.1:1/', 1],
  ])('is not current if its pages %s', async (_, next, requests) => {
    const result = await ask(({ url }) => ({
      body: `${index(TODAY)}<link rel=next href="${next(Number(url.searchParams.get('page')))}">`,
    }));
    expect(result).toMatchObject({ status: 'held', reason: expect.stringContaining('further pages') });
    expect(result.asked).toHaveLength(requests);
  });

  test('cannot put active text into a version', async () => {
    const result = await ask(serving([...TODAY, 'tool-1.3${x}.tar.gz', 'tool-1.4";.tar.gz']));
    expect(result).toMatchObject({ status: 'current' });
  });
});

describe('versioned folders', () => {
  test.each([
    ['1.2/tool-1.2.3.tar.xz', '1.4/tool-1.4.0.tar.xz', '1.4.0'],
    ['1.2/tool-1.2.3.tar.xz', '1.2/tool-1.2.4.tar.xz', '1.2.4'],
    ['v1.x/tool-1.2.3.tar.xz', 'v2.x/tool-2.0.tar.xz', '2.0'],
    ['tool-1.2.3/source/tool-1.2.3.zip', 'tool-1.3.0/source/tool-1.3.0.zip', '1.3.0'],
    ['1.2/1.2.3/tool-1.2.3.zip', '1.3/1.3.1/tool-1.3.1.zip', '1.3.1'],
    ['Release_1_2_3/tool.zip', 'Release_1_3_0/tool.zip', '1.3.0'],
  ])('lead from %s to %s', async (today, next, version) => {
    const result = await ask(serving(['0.9/tool-0.9.0.tar.xz', today, next]), today, '1.2.3');
    expect(result).toMatchObject({ version, paths: [today, next] });
    expect(result.asked).not.toContain('/0.9/');
  });

  test('are read only where they matter', async () => {
    const paths = Array.from({ length: 40 }, (_, minor) =>
      [1, 2].map((major) => `${major}.${minor}/tool-${major}.${minor}.0.zip`),
    ).flat();
    const result = await ask(serving(paths), '1.2/tool-1.2.0.zip', '1.2.0', { pin: '1' });
    expect(result.version).toBe('1.39.0');
    expect(result.asked).toHaveLength(7);
    expect(await ask(serving(paths), '1.2/tool-1.2.0.zip', '1.2.0', { to: '1.7.0' })).toMatchObject({
      version: '1.7.0',
    });
  });

  test('hold a package when a newer one lacks its file', async () => {
    expect(await ask(serving(['1.2/tool-1.2.zip', '1.3/renamed-1.3.zip']), '1.2/tool-1.2.zip')).toMatchObject({
      status: 'held',
      reason: expect.stringContaining('the folder 1.3 is newer'),
    });
  });

  test('fail when a newer one cannot be read for now', async () => {
    const site = serving(['1.2/tool-1.2.zip', '1.3/tool-1.3.zip']);
    const result = await ask(
      (asked) => (asked.url.pathname === '/1.3/' ? { status: 500 } : site(asked)),
      '1.2/tool-1.2.zip',
    );
    expect(result).toMatchObject({ status: 'failed', isOutage: true });
  });
});

describe('mirrors', () => {
  async function through(name: string, servers: string[], paths: string[], names = ['tool']) {
    const site = await upstream((asked) =>
      asked.url.pathname.startsWith('/down/') ? { status: 500 } : serving(paths)(asked),
    );
    const sites = new Map([[name, servers.map((server) => `${site.url}/${server}/`)]]);
    const requests = names.map((each) => ({
      name: each,
      version: '1.2.0',
      source: listingOfUrl(`mirror://${name}/${each}-1.2.0.zip`, '1.2.0'),
    }));
    return { results: await site.findAll(requests, { mirrors: { sites, redirects: {} } }), site };
  }

  test("are tried until one lists today's version, an archive early", async () => {
    const paths = ['new/tool-1.4.0.zip', 'archive/tool-1.2.0.zip', 'archive/tool-1.3.0.zip'];
    for (const servers of [
      ['down', 'new', 'archive'],
      ['new', 'a', 'b', 'c', 'd', 'archive'],
    ])
      expect((await through('apache', servers, paths)).results).toMatchObject([{ version: '1.3.0' }]);
  });

  test("list X.org's folder once for all its packages, whose nineties are prereleases", async () => {
    const paths = ['x/one-1.2.0.zip', 'x/one-1.2.99.901.zip', 'x/two-1.2.0.zip', 'x/two-1.2.1.zip'];
    const { results, site } = await through('xorg', ['x'], paths, ['one', 'two']);
    expect(results).toMatchObject([{ status: 'held', isQuiet: true }, { version: '1.2.1' }]);
    expect(site.asked).toHaveLength(1);
  });
});

describe("SourceForge's feed", () => {
  function feed(paths: string[]) {
    return ({ url }: Asked) => {
      const inside = paths.filter((path) => path.startsWith(url.searchParams.get('path')));
      const item = (path: string) =>
        `<item><title><![CDATA[${path}]]></title><pubDate>Wed, 04 Mar 2026 05:06:07 UT</pubDate><media:content filesize="1"/></item>`;
      const items = rows(inside.slice(0, Number(url.searchParams.get('limit'))), item);
      return { body: `<?xml version="1.0"?><rss version="2.0"><channel><title>Tool</title>${items}</channel></rss>` };
    };
  }
  async function find(answer: Parameters<typeof upstream>[0], path = 'p/tool-1.2.tar.gz') {
    const site = await upstream(answer);
    const result = await site.find({ source: listingOfUrl(`mirror://sourceforge/${path}`, '1.2'), version: '1.2' });
    return { ...result, asked: site.asked.map(({ url }) => url.pathname + url.search) };
  }
  const FILES = [
    '/tool/beta/tool-1.4.tar.gz',
    '/other/other-3.0.tar.gz',
    '/tool/1.3/tool-1.3.tar.gz',
    '/tool/1.2/tool-1.2.tar.gz',
  ];

  test('gives the newest file outside the folders of prereleases', async () => {
    expect(await find(feed(FILES))).toMatchObject({
      version: '1.3',
      paths: ['tool-1.2.tar.gz', 'tool-1.3.tar.gz'],
      releasedAt: '2026-03-04T05:06:07.000Z',
      asked: ['/projects/p/rss?path=/&limit=500'],
    });
    expect(await find(feed(FILES), 'project/p/tool/1.2/tool-1.2.tar.gz')).toMatchObject({
      paths: ['1.2/tool-1.2.tar.gz', '1.3/tool-1.3.tar.gz'],
      asked: ['/projects/p/rss?path=/tool&limit=500'],
    });
    expect(await find(feed(FILES.slice(-1)))).toMatchObject({ status: 'current' });
  });

  test("is asked for more if it ends before today's version", async () => {
    const nightlies = Array.from({ length: 600 }, (_, day) => `/nightly/build${day}.zip`);
    expect(await find(feed([...nightlies, ...FILES]))).toMatchObject({ version: '1.3', asked: { length: 2 } });
  });

  test.each([
    ['is empty', feed([]), { status: 'skipped' }],
    ["lacks today's version", feed(FILES.slice(0, -1)), { status: 'skipped' }],
    ['is missing', () => undefined, { status: 'skipped' }],
    ['is a web page', () => ({ body: '<html><body>Just a moment</body></html>' }), { status: 'failed' }],
    ['is cut short', () => ({ body: '<rss><channel><item><title>' }), { status: 'failed' }],
    ['is limited', () => ({ status: 429 }), { status: 'failed', isOutage: true }],
  ])('tells nothing if it %s', async (_, answer, result) => {
    expect(await find(answer)).toMatchObject(result);
  });
});
