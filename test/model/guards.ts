import { themeOf } from './themes.ts';

/** A guard is broken by replacing `from`, which must occur once in `file` under src/, with `to`. */
export interface Guard {
  name: string;
  /** The histories in which to look. */
  theme: string;
  file: string;
  from: string;
  to: string;
}

const TABLE: Record<string, [theme: string, name: string, from: string, to: string][]> = {
  'github/merging.ts': [['races', 'the merge call carries the head', 'expectedHeadOid: pull.head.commit, ', '']],
  'rules/merge/consent.ts': [
    ['bases', 'a change of base ends consent', 'lastBaseChange(pull) >= at', 'false'],
    ['bases', 'reopening ends consent', "event.kind === 'reopened'", 'false'],
    ['pushes', 'a push ends even a command that names the commit', 'lastPush && lastPush.at > at', 'false'],
    [
      'pushes',
      'a named commit must be the head',
      "commit === pull.head.commit ? undefined : 'other-commit'",
      'undefined',
    ],
    [
      'old screens',
      'a command in a review is for the reviewed commit',
      'reviewed.commit !== pull.head.commit',
      'false',
    ],
    ['pushes', 'a tie on the clock proves nothing', 'lastPush.at < at ?', 'lastPush.at <= at ?'],
    ['no log', 'no log proves nothing', "undefined : 'unproven'", 'undefined : undefined'],
  ],
  'rules/merge/spoken-lines.ts': [
    [
      'edits',
      'quotes and code are no commands',
      '  let depth = 0;',
      "  if (body) return body.replaceAll('> ', '').split('\\n');\n  let depth = 0;",
    ],
    ['edits', 'struck-out HTML is no command', 'depth === 0 && ', ''],
  ],
  'rules/merge/given-commands.ts': [
    ['edits', "someone else's edit voids a command", 'caller.isBot || message.editedByOthers', 'caller.isBot'],
    ['late edits', 'an edit into a command dates it', 'if (!command || commandKey(command) !== key) break;', ''],
    ['late edits', 'an edit beside a command does not renew it', '!command || commandKey(command) !== key', 'true'],
  ],
  'rules/merge/updates.ts': [['reviews', 'only an update merges on approval', 'version !== before.version', 'true']],
  'rules/merge/vouching.ts': [
    ['vouching', "an approval must be a committer's", '!committers.has(by.id)', 'false'],
    ['old approvals', 'an approval must be for the head', 'commit !== pull.head.commit', 'false'],
    ['old approvals', 'an approval must be for this base', 'at <= lastBaseChange(pull)', 'false'],
    ['vouching', 'the author must be trusted', '!byCommitter && !hasTrustedAuthor(facts)', 'false'],
    ['pushes', "trust ends at others' pushes", 'evidence?.otherPushers.length', 'false'],
    ['no log', 'unknown pushers are not trusted', 'const isKnown = !evidence', 'const isKnown = true'],
  ],
  'rules/merge/checklist.ts': [
    ['bases', 'the base is allowed', 'needs(onAllowedBase)', 'needs(true)'],
    ['content', 'all files are in packages', 'touched.outside.length === 0', 'true'],
    [
      'content',
      'the caller maintains every package',
      'unmaintained.length === 0',
      'unmaintained.length < packages.length',
    ],
    ['people', 'the caller is a maintainer', '!maintains(id, touched)', 'false'],
    ['people', 'the caller is in the team', 'standing.maintainersTeam?.has(id) ?? true', 'true'],
    ['reviews', "a committer's request for changes blocks", 'standing.committers.has(author.id)', 'false'],
    ['reviews', "a co-maintainer's request for changes blocks", 'maintainersCanBlock && ', 'false && '],
    ['content', 'marking it broken needs approval', 'changes.length > 0', 'false'],
    ['content', 'a symlink out needs approval', 'evidence?.links.length', 'false'],
    ['content', 'a freeze holds a major bump', 'if (frozen)', 'if (false)'],
    ['stops', 'a hold blocks', 'holders.length > 0', 'false'],
    ['stops', 'a label blocks', 'labels.length > 0', 'false'],
    ['waiting', 'a delay is waited out', 'facts.now < due', 'false'],
    ['waiting', 'a command lapses', 'facts.now > deadline', 'false'],
  ],
  'rules/merge/checks.ts': [
    [
      'waiting',
      'a failed check blocks',
      "result === 'failure');",
      'false);\n  if (counted.some((c) => c.result === "failure")) return { failed, pending: [], passed: true };',
    ],
    ['waiting', 'no checks is not success', 'pending.length === 0 && succeeded', 'pending.length === 0'],
    ['waiting', 'a running check is waited for', 'pending.length === 0 && succeeded', 'counted.length > 0'],
  ],
  'rules/merge/stops.ts': [
    ['stops', 'cancel ends a command', "cancel.command.kind !== 'cancel'", 'true'],
    ['stops', 'a stranger cannot cancel', 'mayCancel(facts, cancel.caller)', 'true'],
    ['stops', 'a stranger cannot hold', 'isSteward(facts, given.caller)', 'true'],
    ['stops', 'only the holder or a committer lifts a hold', 'account.id === hold.caller.id', 'true'],
    ['waiting', 'a later command replaces an earlier', 'isLater && other.caller.id === merge.caller.id', 'false'],
  ],
  'jobs/merge/landing.ts': [
    ['queue', 'the queue is left when consent ends', 'await apply(pass, dequeue(facts.pull));', ''],
    ['auto-merge', 'auto-merge is disarmed when consent ends', 'await apply(pass, disarm(facts.pull));', ''],
    ['faults', 'a passing error is retried', "error.kind === 'transient'", 'false'],
  ],
  'jobs/merge/replying.ts': [
    [
      'stops',
      'a reply is edited, not posted again',
      'if (!reply) await post',
      'if (!reply || reply.comment.body !== body) await post',
    ],
    ['faults', 'a duplicate reply is removed', 'await apply(pass, deleteReply(nodeId));', ''],
  ],
  'rules/merge/open-commands.ts': [
    ['faults', 'a run that merged and died still replies', 'pull.mergedBy?.login === botLogin', 'false'],
  ],
};

export const GUARDS: Guard[] = Object.entries(TABLE).flatMap(([file, rows]) =>
  rows.map(([theme, name, from, to]) => ({ theme, name, file, from, to })),
);

export function seedsFor({ theme }: Guard, seeds: number[]): number[] {
  return seeds.filter((seed) => themeOf(seed).name === theme);
}
