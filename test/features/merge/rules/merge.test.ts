import { describe, expect, test } from 'vitest';
import { parseConfig } from '../../../../src/config/load.ts';
import { withMarker } from '../../../../src/facts/marker.ts';
import { awaitsOutsideCi } from '../../../../src/features/merge/rules/ci/outside-ci.ts';
import { handedOver, openCommands } from '../../../../src/features/merge/rules/commands/open-commands.ts';
import { NO_EVIDENCE } from '../../../../src/features/merge/rules/evidence.ts';
import { reliesOnApprovals } from '../../../../src/features/merge/rules/housekeeping.ts';
import { peopleWhoMatter } from '../../../../src/features/merge/rules/index.ts';
import { wayOf } from '../../../../src/features/merge/rules/links.ts';
import { ruleOn } from '../../../../src/features/merge/rules/ruling.ts';

// The rules on plain facts. Each case changes one thing in a pull request that would merge.

const DAY = 86_400_000;
const head = 'a'.repeat(40);
const keeper = { id: 1, login: 'keeper', isBot: false };
const committer = { id: 2, login: 'committer', isBot: false };
const bot = { id: 3, login: 'upkeep[bot]', isBot: true };
const triager = { id: 4, login: 'triager', isBot: false };
const command = { id: 1, nodeId: 'c1', author: keeper, body: '/merge', at: 5000, editedByOthers: false, revisions: [] };
const approval = { ...command, nodeId: 'r1', author: committer, body: '', at: 3000, state: 'APPROVED', commit: head };
const green = { name: 'build', workflow: 'CI', order: 1, result: 'success', run: { suite: 1, workflowId: 1 } };
const apple = {
  ...{ name: 'apple', folder: 'pkgs/apple', version: '1.2.3', maintainers: [keeper], named: [keeper], teams: [] },
  ...{ complete: true, unfree: false, broken: false, knownVulnerabilities: [] },
};

function reply(state, more = {}) {
  const body = withMarker('', { answers: 'c1', state });
  return { ...command, id: 2, nodeId: 'c2', author: bot, at: 6000, body, ...more };
}

function factsOf({ pull = {}, config = '', before = {}, after = {}, ...rest }) {
  const was = { ...apple, ...before };
  return {
    config: parseConfig(config, 'upkeep.yml'),
    now: 9000,
    defaultBranch: 'main',
    botLogin: bot.login,
    ownWorkflow: 'Bot',
    touched: {
      packages: [was],
      outside: [],
      changes: [{ folder: was.folder, before: was, after: after ? { ...was, ...after } : undefined }],
    },
    standing: { committers: new Set([committer.id]) },
    pull: {
      ...{ state: 'open', author: committer, base: { branch: 'main' }, queue: 'none', pathsComplete: true },
      head: { commit: head, branch: 'backport-1', isFork: false, parents: ['base'] },
      ...{ comments: [command], reviews: [], timeline: [], labels: [], ciResults: [green] },
      ...{ workflowRuns: [], branchRules: { checks: [], approvals: 0, unresolved: 0 } },
      ...pull,
    },
    ...rest,
  };
}

function pushed(at, commit = head, complete = true) {
  return { log: { pushes: [{ commit, at }], complete } };
}

function rule({ evidence = {}, ...change }) {
  const facts = factsOf(change);
  const [open] = openCommands(facts);
  return open ? ruleOn(facts, { ...NO_EVIDENCE, ...pushed(1000), ...evidence }, open).kind : 'nothing';
}

function cases(topic, table) {
  describe(topic, () => test.each(table)('%s', (_, change, expected) => expect(rule(change)).toBe(expected)));
}

const named = (commit) => [{ ...command, body: `/merge ${commit}` }];
const baseChanged = (at) => [{ kind: 'base-changed', at }];
const approved = { author: keeper, reviews: [approval] };

/** Written at 2000, pushed to at 3000, and edited into `/merge` at 5000. */
function edited(original) {
  const revisions = [
    { at: 2000, body: original },
    { at: 5000, body: '/merge' },
  ];
  return { evidence: pushed(3000), pull: { comments: [{ ...command, at: 2000, revisions }] } };
}

cases('consent', [
  ['nothing amiss', {}, 'land'],
  ['a push in the same second', { evidence: pushed(5000) }, 'refused'],
  ['an activity log that lags', { evidence: pushed(1000, 'older') }, 'refused'],
  ['no activity log', { evidence: NO_EVIDENCE }, 'refused'],
  ['no log, but the head named', { evidence: NO_EVIDENCE, pull: { comments: named(head) } }, 'refused'],
  [
    'no log, the head named and approved',
    { evidence: NO_EVIDENCE, pull: { comments: named(head), ...approved } },
    'land',
  ],
  ['the named head pushed away and back', { evidence: pushed(6000), pull: { comments: named(head) } }, 'refused'],
  ['another commit named', { pull: { comments: named('b'.repeat(40)) } }, 'refused'],
  ['a base changed after the command', { pull: { timeline: baseChanged(6000) } }, 'refused'],
  ['a base changed before the approval', { pull: { ...approved, timeline: baseChanged(2000) } }, 'land'],
  ['a base changed after the approval', { pull: { ...approved, timeline: baseChanged(4000) } }, 'refused'],
  ['a dismissed approval', { pull: { author: keeper, reviews: [{ ...approval, state: 'DISMISSED' }] } }, 'refused'],
  ['a deleted author', { pull: { author: null } }, 'refused'],
  ['a deleted caller', { pull: { comments: [{ ...command, author: null }] } }, 'nothing'],
  ['a cut-off list of files', { pull: { pathsComplete: false } }, 'refused'],
  ['an unreadable team', { standing: { unreadable: 'no access' } }, 'blocked'],
  ['an edit into the command', edited('Looking.'), 'land'],
  ['an edit beside the command', edited('Tpyo\n/merge'), 'refused'],
  ['an edit whose earlier text was erased', edited(undefined), 'refused'],
]);

cases('replies', [
  [
    'checks that run again in the queue',
    { pull: { queue: 'entered', comments: [command, reply('queued')], ciResults: [{ ...green, result: 'pending' }] } },
    'queued',
  ],
  [
    'a remark in passing, long after one that went unanswered',
    {
      now: 10 * DAY,
      pull: {
        comments: [0, 10].map((day) => ({ ...command, nodeId: `c${day}`, body: 'Looks good, /merge', at: day * DAY })),
      },
    },
    'hint',
  ],
  [
    'an ejection from the queue',
    {
      pull: {
        queue: 'available',
        comments: [command, reply('queued')],
        timeline: [{ kind: 'joined-queue', at: 7000 }],
      },
    },
    'ejected',
  ],
  ['a reply that no entry followed', { pull: { queue: 'available', comments: [command, reply('queued')] } }, 'land'],
  [
    'a refusal edited into waiting',
    { pull: { comments: [command, reply('waiting', { editedByOthers: true })] } },
    'nothing',
  ],
  [
    'leaving the queue by merging',
    { pull: { timeline: [{ kind: 'left-queue', at: 7000, reason: 'merged' }] } },
    'queued',
  ],
  ['a marker from someone else', { pull: { comments: [command, reply('refused', { author: committer })] } }, 'land'],
  ['a refusal in the first format', { pull: { comments: [command, reply('refused')] } }, 'nothing'],
  ['a wait in the first format', { pull: { comments: [command, reply('waiting')] } }, 'land'],
]);

const backports = 'merge: { trustedAuthors: [{ login: "upkeep[bot]", branch: backport-* }] }';
const ownUpdate = { author: bot, head: { commit: head, branch: 'upkeep/update/apple', isFork: false } };

cases('trust in an author', [
  ['a trusted branch', { config: backports, pull: { author: bot } }, 'land'],
  [
    "a fork's branch of that name",
    { config: backports, pull: { author: bot, head: { commit: head, branch: 'backport-1', isFork: true } } },
    'refused',
  ],
  ['our own update', { pull: ownUpdate }, 'land'],
  ['our account on another branch', { pull: { author: bot } }, 'refused'],
  ["someone else on our branch's name", { pull: { ...ownUpdate, author: triager } }, 'refused'],
  ["a non-committer's push", { pull: ownUpdate, evidence: { otherPushers: [keeper] } }, 'refused'],
  ["the same on a committer's branch", { evidence: { otherPushers: [null] } }, 'refused'],
  ['the same, approved', { pull: { ...ownUpdate, reviews: [approval] }, evidence: { otherPushers: [keeper] } }, 'land'],
  ['a log too long to read', { pull: ownUpdate, evidence: pushed(1000, head, false) }, 'refused'],
]);

const checked = (config, ...ciResults) => ({ config: `merge: { checks: { ${config} } }`, pull: { ciResults } });
const elsewhere = { ...green, run: { suite: 2, workflowId: 2 } };
const ours = { ...green, name: 'upkeep/lint', workflow: undefined, run: undefined, creator: bot };
const ofborg = 'required: ["ofborg*"], ignored: ["*darwin*"]';
const [linux, darwin] = ['ofborg/x86_64-linux', 'ofborg/aarch64-darwin'].map((name) => ({ ...green, name }));

const update = {
  config: 'merge: { trustedAuthors: [{ login: triager }], approvedUpdates: trusted }',
  pull: { author: triager, comments: [], reviews: [{ ...approval, author: keeper }] },
  after: { version: '1.3' },
};

cases('an approval in place of the command', [
  ['a new version', update, 'land'],
  ['an earlier version that is unknown', { ...update, before: { version: null } }, 'nothing'],
]);

cases('checks', [
  ['none', checked(''), 'waiting'],
  ['none, where that is allowed', checked('allowNone: true'), 'land'],
  ['one running, where none is allowed', checked('allowNone: true', { ...green, result: 'pending' }), 'waiting'],
  ['only skipped ones', checked('', { ...green, result: 'skipped' }), 'waiting'],
  [
    'a failure of the same name from another app that is not shown',
    checked('', { ...green, order: 2, run: { suite: 2 } }, { ...green, result: 'failure', run: { suite: 1 } }),
    'refused',
  ],
  ['only our own run', checked('', { ...green, workflow: 'Bot' }), 'waiting'],
  ['our own run going', checked('', green, { ...elsewhere, workflow: 'Bot', result: 'pending' }), 'land'],
  ['only our own status', checked('', ours), 'waiting'],
  ['only our own status, required', checked('required: [upkeep/lint]', ours), 'waiting'],
  ['our own status failing', checked('required: [build]', green, { ...ours, result: 'failure' }), 'refused'],
  [
    'our own status pending, and ignored',
    checked('ignored: ["upkeep/*"]', green, { ...ours, result: 'pending' }),
    'waiting',
  ],
  ['a failure since rerun', checked('', { ...green, order: 2 }, { ...green, result: 'failure' }), 'land'],
  [
    'a failure of the same name elsewhere',
    checked('', { ...green, order: 2 }, { ...elsewhere, workflow: 'Lint', result: 'failure' }),
    'refused',
  ],
  ['a required one not reported', checked('required: [build, lint]', green), 'waiting'],
  ['a required name is no pattern', checked('required: ["(build)"]', green), 'waiting'],
  ['all of ofborg but darwin', checked(ofborg, linux, { ...darwin, result: 'failure' }), 'land'],
  ['ofborg failing on linux', checked(ofborg, darwin, { ...linux, result: 'failure' }), 'refused'],
  ['of ofborg only darwin', checked(ofborg, darwin, green), 'waiting'],
]);

const vulnerable = { knownVulnerabilities: ['CVE-2026-1'] };

cases('changes that need approval', [
  ['the same statement of maintainers', { before: { statement: 'keeper' } }, 'land'],
  [
    'an unreadable statement of maintainers',
    { before: { statement: null }, after: { statement: 'keeper' } },
    'refused',
  ],
  ['turning unfree', { after: { unfree: true } }, 'refused'],
  ['staying unfree', { before: { unfree: true } }, 'land'],
  ['an unknown licence', { before: { unfree: null } }, 'refused'],
  ['no longer broken', { before: { broken: true }, after: { broken: false } }, 'land'],
  ['perhaps broken', { after: { broken: null } }, 'refused'],
  ['adding a vulnerability', { after: vulnerable }, 'land'],
  ['swapping a vulnerability', { before: vulnerable, after: { knownVulnerabilities: ['other'] } }, 'refused'],
  ['hiding the vulnerabilities', { before: vulnerable, after: { knownVulnerabilities: null } }, 'refused'],
  ['hiding the maintainers', { after: { complete: false } }, 'refused'],
  ['removing the package', { after: null }, 'refused'],
  ['a change that could not be read', { touched: { packages: [apple], outside: [], changes: [] } }, 'refused'],
]);

function ruled(branchRules, ...reviews) {
  return { pull: { reviews, branchRules: { checks: [], approvals: 1, unresolved: 0, ...branchRules } } };
}

cases('branch rules', [
  ['no decision and no approval', ruled({}), 'waiting'],
  ["no decision and a maintainer's approval", ruled({}, { ...approval, author: triager }), 'waiting'],
  ["no decision and a committer's approval", { pull: { ...ruled({}, approval).pull, author: keeper } }, 'land'],
  ["a code owner's approval is missing", ruled({ approvals: 0, reviewDecision: 'REVIEW_REQUIRED' }), 'waiting'],
  ['GitHub counts an objection that we do not', ruled({ reviewDecision: 'CHANGES_REQUESTED' }), 'waiting'],
  ['GitHub counts an approval that we do not', ruled({ reviewDecision: 'APPROVED' }), 'land'],
]);

const ceiling = '{ comparison: { workflow: eval.yml }, merge: { maxRebuilds: 10 } }';

cases('the ceiling on rebuilds', [
  ['at it', { config: ceiling, evidence: { rebuilds: 10 } }, 'land'],
  ['above it', { config: ceiling, evidence: { rebuilds: 11 } }, 'refused'],
  ['not counted yet', { config: ceiling }, 'waiting'],
  ['only labelled as small', { config: ceiling, pull: { labels: ['10.rebuild-linux: 1'] } }, 'waiting'],
  ['with nothing to count them', { config: 'merge: { maxRebuilds: 10 }' }, 'refused'],
]);

function frozen(version, { freeze = 'from: 1970-01-01, until: 1970-01-10', rebuilds = 1, ...more } = {}) {
  const config = `{ comparison: { workflow: eval.yml }, merge: { needsApproval: [], freezes: [{ ${freeze} }] } }`;
  return { config, after: { version }, evidence: { rebuilds: rebuilds ?? undefined }, ...more };
}
const labelled = (actor, at) => ({
  pull: { labels: ['Security'], timeline: [{ kind: 'labeled', label: 'Security', actor, at }] },
});

cases('a freeze', [
  ['a patch release', frozen('1.2.4'), 'land'],
  ['a minor release', frozen('1.3.0'), 'land'],
  ['a major release', frozen('2.0.0'), 'waiting'],
  ['a minor release before 1.0', frozen('0.3.0', { before: { version: '0.2.9' } }), 'waiting'],
  ['a patch release before 1.0', frozen('0.2.10', { before: { version: '0.2.9' } }), 'land'],
  ['a snapshot', frozen('1.2.3-unstable-2026-01-01'), 'waiting'],
  ['an unknown version', frozen(null), 'waiting'],
  ['a mass rebuild', frozen('1.2.4', { rebuilds: 500 }), 'waiting'],
  ['rebuilds not counted', frozen('1.2.4', { rebuilds: null }), 'waiting'],
  ['on another branch', frozen('2.0', { freeze: 'from: 1970-01-01, until: 1970-01-10, branches: [next]' }), 'land'],
  ['ending too late to wait for', frozen('2.0', { freeze: 'from: 1970-01-01, until: 1970-03-01' }), 'refused'],
  ['still to come', frozen('2.0', { freeze: 'from: 1970-01-02, until: 1970-01-10' }), 'land'],
  ["a committer's security label", frozen('2.0', labelled(committer, 2000)), 'land'],
  ['the same from before the push', frozen('2.0', labelled(committer, 500)), 'waiting'],
  ["a triager's security label", frozen('2.0', labelled(triager, 2000)), 'waiting'],
  [
    'an update that ends a known vulnerability',
    { ...frozen('2.0', { before: vulnerable }), after: { version: '2.0', knownVulnerabilities: [] } },
    'land',
  ],
  ['an update that keeps it', frozen('2.0', { before: vulnerable }), 'waiting'],
]);

const waitingUntil = (now) => ({ now, pull: { comments: [command, reply('waiting')] } });

cases('waiting out a freeze', [
  ['on its last day', frozen('2.0', waitingUntil(10 * DAY - 1)), 'waiting'],
  ['the day after', frozen('2.0', waitingUntil(10 * DAY)), 'land'],
  ['too long after', frozen('2.0', waitingUntil(14 * DAY)), 'refused'],
  ['a change that it did not hold', frozen('1.2.4', waitingUntil(10 * DAY)), 'refused'],
  [
    'one that began after the command lapsed',
    frozen('2.0', { ...waitingUntil(10 * DAY), freeze: 'from: 1970-01-06, until: 1970-01-10' }),
    'refused',
  ],
]);

test("another workflow's auto-merge under our account is not ours to disarm on a stranger's word", () => {
  const armedAfter = (author) => factsOf({ pull: { autoMerge: { by: bot }, comments: [{ ...command, author }] } });
  expect(handedOver(armedAfter(triager))).toBeUndefined();
  expect(handedOver(armedAfter(keeper))).toBe('auto-merge');
});

test.each([
  ['pending', true],
  ['failure', false],
])('a status that is %s beside one that is pending is worth staying for: %s', (result, expected) => {
  const ciResults = [
    { name: 'one', order: 1, result },
    { name: 'two', order: 2, result: 'pending' },
  ];
  expect(awaitsOutsideCi(factsOf({ pull: { ciResults } }))).toBe(expected);
});

test.each([
  ['', [committer]],
  ['merge: { freezes: [{ from: 2026-06-20, until: 2026-07-10 }] }', [committer, triager]],
])('with the configuration %j, access is asked only of those whom a rule needs', (settings, expected) => {
  const { pull, touched, config } = factsOf({ config: settings, pull: { comments: [{ ...command, author: null }] } });
  const [label] = config.merge.securityLabels;
  const labelled = { ...pull, labels: [label], timeline: [{ kind: 'labeled', label, actor: triager, at: 2000 }] };
  expect(peopleWhoMatter(labelled, touched, config)).toEqual(expected);
});

test('a package of one file leads out of itself as soon as it is a link', () => {
  const entries = new Map([
    ['apple.nix', 'symlink'],
    ['berry.nix', 'file'],
  ]);
  const tree = { list: () => entries, read: () => 'berry.nix' };
  expect(wayOf(tree, 'pkgs/apple.nix', 'pkgs/apple.nix')).toEqual({ steps: ['pkgs/apple.nix'], leavesFolder: true });
});

test.each([
  [committer, true],
  [triager, false],
])('only an approval that may count is worth reading earlier heads for: %j', (author, expected) => {
  expect(reliesOnApprovals(factsOf({ pull: { author: keeper, reviews: [{ ...approval, author }] } }))).toBe(expected);
});
