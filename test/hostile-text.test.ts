import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { expect, onTestFinished, test } from 'vitest';
import { type SimulatedGitHub, startGitHub } from '../src/simulator/github/index.ts';
import { runAction } from './action/run-action.ts';
import { FILES, HELLO, REPOSITORY, recipe } from './action/small-repository.ts';
import { FILES as ORCHARD, repositoryWith, upkeep } from './cli/maps/support.ts';
import { recipe as tool, world } from './features/updates/work-tree/fixture.ts';

// Every attempt carries the word BOO, so wherever that stands, the attempt does too.
const NAME = '`@BOO`<img>BOO</table>##(BOO)$(BOO)';
const LINE = '``@BOO` [BOO](https://example.org) <img src=BOO> <!--BOO ##[error]BOO %0A::error::BOO \u001b[31mBOO';
const TEXT = `${LINE}\n\n\`\`\`\n# BOO\r::warning::BOO\n::warning::BOO\n</table>BOO`;
const FILE = TEXT.replaceAll('/', '|');

const CONFIG = JSON.stringify({
  branches: { primary: ['main', 'release'] },
  merge: { branches: ['main'] },
  checks: {
    commits: 'error',
    cherryPicks: 'error',
    newPackages: { version: 'warning' },
    reminders: [{ paths: ['doc/**'], message: 'Mind the style.' }],
  },
});
const BUMP = { title: 'hello: 1.0 -> 1.1', files: { [HELLO]: recipe('1.1') } };

function opening(pull: object) {
  return (github: SimulatedGitHub) => github.open({ by: 'committer', ...BUMP, ...pull });
}

/** Each with whether upkeep has cause to quote it. */
const ATTEMPTS: [string, boolean, (github: SimulatedGitHub) => unknown][] = [
  ['title', true, opening({ title: LINE })],
  ['description', false, opening({ body: TEXT })],
  ['head branch', false, opening({ head: `new-${NAME}` })],
  ['base branch', true, opening({ base: NAME })],
  ['file name', true, opening({ files: { [`doc/${FILE}`]: '' } })],
  [
    'package name',
    true,
    opening({ files: { [`pkgs/by-name/xx/${NAME.replace('/', '|')}/package.nix`]: recipe('1') } }),
  ],
  ['version', true, opening({ files: { 'pkgs/by-name/ne/new/package.nix': recipe(LINE) } })],
  ['commit message', true, opening({ base: 'release-26.05', message: `a: b\n\nNot-cherry-picked-because: ${TEXT}` })],
  ['owners file', true, opening({ files: { CODEOWNERS: TEXT } })],
  ['configuration key', true, opening({ files: { '.github/upkeep.yml': `${JSON.stringify(TEXT)}: 1` } })],
  [
    'maintainer entry',
    true,
    opening({
      files: { 'maintainers/maintainer-list.nix': `{ "${TEXT}" = { github = "${LINE}"; githubId = 13; }; }` },
    }),
  ],
  ['check name', true, (github) => github.checks(opening({})(github), { [TEXT]: 'failure' })],
];

/** What GitHub acts on: all but code, and upkeep's marker on the last line. */
function activeParts(body: string) {
  function visit(node): string[] {
    if (['code', 'inlineCode'].includes(node.type)) return [];
    return [node.value ?? '', node.url ?? '', ...(node.children ?? []).flatMap(visit)];
  }
  return visit(fromMarkdown(body.replace(/\n<!-- upkeep:v1 [^<>\n]* -->$/, ''))).join(' ');
}

test.each(ATTEMPTS)('a hostile %s stays text in comments, the summary and the log', async (_name, isQuoted, act) => {
  const github = await startGitHub({
    repository: REPOSITORY,
    users: { keeper: 11, committer: 12, stranger: 13 },
    teams: { owners: { access: 'write', members: ['committer'] } },
    mergeQueue: false,
    branches: { main: { ...FILES, '.github/upkeep.yml': CONFIG }, 'release-26.05': 'main', [NAME]: 'main' },
  });
  onTestFinished(() => github.close());
  act(github);
  github.advance(60_000);
  github.checks(1, { build: 'success' });
  github.comment(1, { by: 'keeper', body: '/merge' });
  github.advance(60_000);
  const event = { name: 'workflow_dispatch', payload: { inputs: { pull: '1' } } };
  const { code, stdout, summary } = await runAction(github, event);
  const { comments, reviews } = github.pull(1);
  const bodies = [...comments, ...reviews];

  expect(code, stdout).toBe(0);
  expect(bodies.join().includes('BOO'), bodies.join('\n')).toBe(isQuoted);
  for (const body of bodies) expect(activeParts(body)).not.toContain('BOO');
  expect(stdout).not.toMatch(/^\s*::.*BOO|##\[|[^\P{Cc}\n]/mu);
  const [, ...blocks] = fromMarkdown(summary).children;
  expect(new Set(blocks.map(({ type }) => type))).toEqual(new Set(['html']));
  expect(summary).not.toMatch(/<img|<!--|<\/table>(BOO|##)/);
});

test.each(['--output=BOO', '-BOO', '$(>BOO);`>BOO`'])(
  'pings and check take %s for a branch and a file',
  async (name) => {
    const { folder, git, commit, first } = repositoryWith(ORCHARD);
    for (const branch of [name, `${name}2`]) git('update-ref', `refs/heads/${branch}`, first);
    git('symbolic-ref', 'HEAD', `refs/heads/${name}2`);
    commit({ [name]: 'a', [`pkgs/by-name/ap/apple/${name}`]: 'b' });
    const before = readdirSync(folder);
    expect((await upkeep(folder, ['pings', '--json', '--', name, `${name}2`])).json()).toEqual({ Keeper: ['apple'] });
    expect((await upkeep(folder, ['check', '--json', `--base=${name}`])).json()).toMatchObject({ base: name });
    expect(readdirSync(folder)).toEqual(before);
  },
);

test.each(['--all', ':(glob)*', '$(>BOO)'])(
  'update --commit takes %s for a folder, and commits no other',
  async (name) => {
    const [path, other] = [`${name}/tool/package.nix`, 'other/tool2/package.nix'];
    const { root, read, json, git, initialise } = await world({ [path]: tool(), [other]: '{ }' });
    const config = { ...JSON.parse(read('.github/upkeep.yml')), layout: { packages: ['*/tool*'] } };
    writeFileSync(join(root, '.github/upkeep.yml'), JSON.stringify(config));
    initialise();
    writeFileSync(join(root, other), '{ edited = true; }');
    await json(['update', '--commit']);
    expect(git('show', '--format=', '--name-only')).toBe(`${path}\n`);
    expect(git('status', '--porcelain')).toBe(` M ${other}\n`);
  },
);
