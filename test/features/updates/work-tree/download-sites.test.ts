import { expect, test } from 'vitest';
import { OLD, recipe, sri, textsIn, world } from './fixture.ts';

const LIST = 'pkgs/build-support/fetchurl/mirrors.nix';
const SITES = `{ gone = throw "moved"; gnu = [ "ftp://site.example/" "https://site.example/missing/" "https://site.example/gnu/" ]; }`;

function from(url: string) {
  return recipe('', { src: `fetchurl { url = "${url}"; hash = "${OLD}"; }`, version: '"1.0.1"' });
}

async function outcomeWith(url: string, listed: Record<string, string[]>, more = { [LIST]: SITES }) {
  const { upstream, outcomes } = await world(
    { tool: from(url), ...more },
    { mirrors: { 'https://site.example/': 'UPSTREAM/' } },
  );
  for (const [folder, names] of Object.entries(listed))
    upstream.routes[folder] = Buffer.from(names.map((name) => `<a href="${name}">${name}</a>`).join('\n'));
  return (await outcomes({}, { nix: false })).tool;
}

test("resolves mirror:// from the tree's list, and hashes the file without Nix", async () => {
  const url = 'mirror://gnu/tool/tool-${version}.tar.gz';
  const outcome = await outcomeWith(url, { '/gnu/tool/': ['tool-1.0.1.tar.gz', 'tool-1.1.tar.gz'] });
  expect(textsIn(outcome)['package.nix']).toBe(
    from(url).replace('1.0.1', '1.1').replace(OLD, sri('/gnu/tool/tool-1.1.tar.gz')),
  );
});

test('says so when the tree has no list of mirrors', async () => {
  expect(await outcomeWith('mirror://gnu/tool-${version}.tar.gz', {}, {})).toMatchObject({
    status: 'skipped',
    reason: expect.stringContaining('no list of mirrors says where mirror://gnu is'),
  });
});

test('follows upstream to a series and a packing that the address spells out', async () => {
  const outcome = await outcomeWith('https://site.example/v1.0/tool-${version}.tar.gz', {
    '/': ['v1.0/', 'v1.2/'],
    '/v1.0/': ['tool-1.0.1.tar.gz'],
    '/v1.2/': ['tool-1.2.0.tar.xz'],
  });
  expect(textsIn(outcome)['package.nix']).toContain(
    `url = "https://site.example/v1.2/tool-\${version}.tar.xz"; hash = "${sri('/v1.2/tool-1.2.0.tar.xz')}"`,
  );
});

test('leaves a release to a person if it needs another unpacker', async () => {
  const outcome = await outcomeWith('https://site.example/tool-${version}.tar.gz', {
    '/': ['tool-1.0.1.tar.gz', 'tool-1.1.zip'],
  });
  expect(outcome).toMatchObject({
    status: 'skipped',
    to: '1.1',
    reason: 'upstream has the new version at tool-1.1.zip, and its address does not follow',
  });
});
