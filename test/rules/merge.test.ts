import { expect, test } from 'vitest';
import { parseConfig } from '../../src/config/load.ts';
import { withMarker } from '../../src/rules/marker.ts';
import { ruleOn } from '../../src/rules/merge.ts';
import { openCommands } from '../../src/rules/open-commands.ts';

// States that scenario steps cannot produce. Each case changes one thing in a pull request that would merge.

const head = 'a'.repeat(40);
const keeper = { id: 1, login: 'keeper', isBot: false };
const committer = { id: 2, login: 'committer', isBot: false };
const bot = { id: 3, login: 'upkeep[bot]', isBot: true };
const command = { id: 1, nodeId: 'c1', author: keeper, body: '/merge', at: 5000, editedByOthers: false };
const approval = { ...command, nodeId: 'r1', author: committer, body: '', at: 3000, state: 'APPROVED', commit: head };
const green = { name: 'build', workflow: 'CI', order: 1, result: 'success' };

function reply(state, more = {}) {
  return { ...command, id: 2, nodeId: 'c2', author: bot, body: withMarker('', { answers: 'c1', state }), ...more };
}

function rule({ pull = {}, evidence = {}, config = '', ...rest }) {
  const facts = {
    config: parseConfig(config, 'upkeep.yml'),
    now: 9000,
    defaultBranch: 'main',
    botLogin: bot.login,
    ownWorkflow: 'Bot',
    touched: { packages: [{ name: 'apple', maintainers: [keeper] }], outside: [] },
    standing: { committers: new Set([committer.id]) },
    pull: {
      state: 'open',
      author: committer,
      base: { branch: 'main' },
      head: { commit: head, branch: 'backport-1', isFork: false },
      queue: 'none',
      pathsComplete: true,
      comments: [command],
      reviews: [],
      timeline: [],
      checks: [green],
      ...pull,
    },
    ...rest,
  };
  const [open] = openCommands(facts);
  return open ? ruleOn(facts, { lastPush: { commit: head, at: 1000 }, links: [], ...evidence }, open).kind : 'nothing';
}

const named = (commit) => [{ ...command, body: `/merge ${commit}` }];
const baseChanged = (at) => [{ kind: 'base-changed', at }];
const backports = 'merge: { trustedAuthors: [{ login: "upkeep[bot]", branch: backport-* }] }';

test.each([
  ['nothing amiss', {}, 'land'],
  ['a push in the same second', { evidence: { lastPush: { commit: head, at: 5000 } } }, 'refused'],
  ['an activity log that lags', { evidence: { lastPush: { commit: 'older', at: 1000 } } }, 'refused'],
  ['no activity log', { evidence: { lastPush: undefined } }, 'refused'],
  ['no log, but the head named', { evidence: { lastPush: undefined }, pull: { comments: named(head) } }, 'land'],
  ['another commit named', { pull: { comments: named('b'.repeat(40)) } }, 'refused'],
  ['a base changed after the command', { pull: { timeline: baseChanged(6000) } }, 'refused'],
  [
    'a base changed before the approval',
    { pull: { author: keeper, reviews: [approval], timeline: baseChanged(2000) } },
    'land',
  ],
  [
    'a base changed after the approval',
    { pull: { author: keeper, reviews: [approval], timeline: baseChanged(4000) } },
    'refused',
  ],
  ['a dismissed approval', { pull: { author: keeper, reviews: [{ ...approval, state: 'DISMISSED' }] } }, 'refused'],
  ['a deleted author', { pull: { author: null } }, 'refused'],
  ['a deleted caller', { pull: { comments: [{ ...command, author: null }] } }, 'nothing'],
  ['a cut-off list of files', { pull: { pathsComplete: false } }, 'refused'],
  ['a symlink', { evidence: { links: ['link'] } }, 'refused'],
  ['an approved symlink', { evidence: { links: ['link'] }, pull: { author: keeper, reviews: [approval] } }, 'land'],
  ['a trusted branch', { config: backports, pull: { author: bot } }, 'land'],
  [
    "a fork's branch of that name",
    { config: backports, pull: { author: bot, head: { commit: head, branch: 'backport-1', isFork: true } } },
    'refused',
  ],
  ['an unreadable team', { standing: { unreadable: 'no access' } }, 'blocked'],
  ['no checks', { pull: { checks: [] } }, 'waiting'],
  ['only skipped checks', { pull: { checks: [{ ...green, result: 'skipped' }] } }, 'waiting'],
  ['only our own check', { pull: { checks: [{ ...green, workflow: 'Bot' }] } }, 'waiting'],
  ['our own check running', { pull: { checks: [green, { ...green, workflow: 'Bot', result: 'pending' }] } }, 'land'],
  [
    'a failure since rerun',
    {
      pull: {
        checks: [
          { ...green, order: 2 },
          { ...green, result: 'failure' },
        ],
      },
    },
    'land',
  ],
  [
    'a failure of the same name elsewhere',
    {
      pull: {
        checks: [
          { ...green, order: 2 },
          { ...green, workflow: 'Lint', result: 'failure' },
        ],
      },
    },
    'refused',
  ],
  [
    'an ignored failure',
    {
      config: 'merge: { checks: { ignored: ["*darwin*"] } }',
      pull: { checks: [green, { ...green, name: 'ci/darwin', result: 'failure' }] },
    },
    'land',
  ],
  ['a required check not reported', { config: 'merge: { checks: { required: [build, lint] } }' }, 'waiting'],
  ['an ejection from the queue', { pull: { queue: 'available', comments: [command, reply('queued')] } }, 'ejected'],
  [
    'a refusal edited into waiting',
    { pull: { comments: [command, reply('waiting', { editedByOthers: true })] } },
    'nothing',
  ],
  ['a marker from someone else', { pull: { comments: [command, reply('refused', { author: committer })] } }, 'land'],
])('%s', (_, change, expected) => expect(rule(change)).toBe(expected));
