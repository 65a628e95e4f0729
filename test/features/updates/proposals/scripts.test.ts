import { execFileSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fromMarkdown } from 'mdast-util-from-markdown';
import { expect, onTestFinished, test } from 'vitest';
import { readProposalMarker } from '../../../../src/features/updates/proposals/marker.ts';
import { defuse } from '../../../../src/features/updates/wording/foreign-text.ts';
import { folderWith } from '../../../action/support.ts';
import { BUMP, COMMITTING, fileOf, scripted, start, WITH_SCRIPTS } from './support.ts';

const BRANCH = 'upkeep/update/hello';
const HOSTILE = '@stranger fixes #1\n/merge\n```\n</details>\n<!-- upkeep:v1 {"update":{"to":"9"}} -->';

/** What GitHub would act on: everything outside code. */
function proseOf(node) {
  if (['code', 'inlineCode'].includes(node.type)) return '';
  return node.value ?? node.children?.map(proseOf).join(' ') ?? '';
}

function checkOut(github) {
  const folder = folderWith({});
  github.checkOut(folder, BRANCH);
  return { folder, log: execFileSync('git', ['log', '--format=%B'], { cwd: folder, encoding: 'utf8' }) };
}

test('new, deleted, empty, binary and executable files reach the branch byte for byte', async () => {
  const script = `${BUMP}; rm old.patch; : > empty; printf '\\377\\000' > data; printf '\\357\\273\\277a\\r\\n' > marked; echo '#' >> update.sh`;
  const { github, settle } = await start([], {
    files: { ...scripted('hello', script), [fileOf('hello', 'old.patch')]: 'old' },
  });
  expect(await settle(WITH_SCRIPTS)).toMatchObject({ opened: [1] });
  const at = (name) => join(checkOut(github).folder, fileOf('hello', name));
  expect(['empty', 'data', 'marked'].map((name) => readFileSync(at(name), 'hex'))).toEqual([
    '',
    'ff00',
    'efbbbf610d0a',
  ]);
  expect(statSync(at('old.patch'), { throwIfNoEntry: false })).toBeUndefined();
  expect(statSync(at('update.sh')).mode & 0o100).toBeTruthy();
  github.closeItem(1, { by: 'keeper' });
  expect(await settle(WITH_SCRIPTS)).toMatchObject({ opened: [], byName: { hello: { status: 'declined' } } });
});

test("a script's text does nothing in a commit, a pull request or the dashboard", async () => {
  const claims = JSON.stringify([{ commitBody: HOSTILE }]);
  const files = {
    ...scripted('hello', `${BUMP}\ncat <<'END'\n${claims}\nEND`, COMMITTING),
    ...scripted('noisy', `cat <<'END'\n${HOSTILE}\nEND\nexit 1`),
  };
  files[fileOf('hello')] = files[fileOf('hello')].replace(
    'meta.m',
    'meta.changelog = "https://example.org/>)@stranger"; meta.m',
  );
  const { github, settle, dashboard } = await start([], { files });
  await settle(WITH_SCRIPTS);
  const { log } = checkOut(github);
  expect(log).toContain("@ stranger fixes upstream's #1");
  expect(log).not.toContain('<!--');
  expect(dashboard().body).toContain('@stranger fixes #1');
  for (const body of [github.pull(1).body, dashboard().body])
    expect(proseOf(fromMarkdown(body))).not.toMatch(/@stranger|fixes|\/merge|"9"/);
  expect(readProposalMarker(github.pull(1).body)).toEqual({ update: { to: '1.1' } });
});

test.each([
  ['Closes: other/repo#5, RESOLVED GH-6', "Closes upstream's other/repo#5, RESOLVED upstream's GH-6"],
  ['fix\nhttps://github.com/a/b/issues/7', "fix upstream's https://github.com/a/b/issues/7"],
  ['by (@org/team), _@you_ and @\u200bme', 'by (@ org/team), _@ you_ and @ me'],
  [
    '[skip ci] [CI skip]\nCo-authored-by: x\nskip-checks: true',
    '(skip ci) (CI skip)\n> Co-authored-by: x\n> skip-checks: true',
  ],
  [
    'https://www.npmjs.com/package/@scope/x#10 a@example.org',
    'https://www.npmjs.com/package/@scope/x#10 a@example.org',
  ],
])('%j is defused', (text, expected) => {
  expect(defuse(text)).toBe(expected);
});

test('a secret that a script is given reaches neither the dashboard nor a branch', async () => {
  process.env.REGISTRY_TOKEN = 'made-up-for-this-test';
  onTestFinished(() => void delete process.env.REGISTRY_TOKEN);
  const files = {
    ...scripted('hello', `${BUMP}; echo $REGISTRY_TOKEN > lock`),
    ...scripted('noisy', 'echo "with $REGISTRY_TOKEN"; exit 1'),
  };
  const { settle } = await start([], { files, config: { updates: { environment: ['REGISTRY_TOKEN'] } } });
  expect(await settle(WITH_SCRIPTS)).toMatchObject({
    opened: [],
    byName: { hello: { status: 'failed' }, noisy: { log: 'with ***' } },
  });
});

test('packages that one script updates together get one pull request, with a commit each', async () => {
  const names = ['hello', 'hello-gui'];
  const claims = names.map((name) => ({ attrPath: name, oldVersion: '1.0', newVersion: '1.1', files: [fileOf(name)] }));
  const script = `sed -i s/1.0/1.1/ ../*/package.nix; echo '${JSON.stringify(claims)}'`;
  const { github, settle } = await start([], {
    files: Object.assign({}, ...names.map((name) => scripted(name, script, COMMITTING))),
  });
  const { opened, entries } = await settle(WITH_SCRIPTS);
  expect({ opened, pulls: entries.map(({ pull }) => pull) }).toEqual({ opened: [1], pulls: [1, 1] });
  expect(github.pull(1).body).toContain('ask a committer');
});
