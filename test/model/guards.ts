/** A guard is broken by replacing `from`, which must occur once in `file` under src/, with `to`. */
export interface Guard {
  name: string;
  file: string;
  from: string;
  to: string;
}

const TABLE: Record<string, [name: string, from: string, to: string][]> = {
  'github/merging.ts': [['the merge call carries the head', 'expectedHeadOid: pull.head.commit, ', '']],
  'rules/merge/consent.ts': [
    ['a change of base ends consent', 'lastBaseChange(pull) >= at', 'false'],
    ['reopening ends consent', "event.kind === 'reopened'", 'false'],
    ['a push ends even a command that names the commit', 'lastPush && lastPush.at > at', 'false'],
    ['a named commit must be the head', "commit === pull.head.commit ? undefined : 'other-commit'", 'undefined'],
    ['a tie on the clock proves nothing', 'lastPush.at < at ?', 'lastPush.at <= at ?'],
    ['no log proves nothing', "undefined : 'unproven'", 'undefined : undefined'],
  ],
  'rules/merge/spoken-lines.ts': [
    [
      'quotes and code are no commands',
      '  let depth = 0;',
      "  if (body) return body.replaceAll('> ', '').split('\\n');\n  let depth = 0;",
    ],
    ['struck-out HTML is no command', 'depth === 0 && ', ''],
  ],
  'rules/merge/given-commands.ts': [
    ["someone else's edit voids a command", 'caller.isBot || message.editedByOthers', 'caller.isBot'],
    ['an edit into a command dates it', 'if (!command || commandKey(command) !== key) break;', ''],
    ['an edit beside a command does not renew it', '!command || commandKey(command) !== key', 'true'],
  ],
  'rules/merge/updates.ts': [['only an update merges on approval', 'version !== before.version', 'true']],
  'rules/merge/vouching.ts': [
    ["an approval must be a committer's", '!committers.has(by.id)', 'false'],
    ['an approval must be for the head', 'commit !== pull.head.commit', 'false'],
    ['an approval must be for this base', 'at <= lastBaseChange(pull)', 'false'],
    ['the author must be trusted', '!byCommitter && !hasTrustedAuthor(facts)', 'false'],
    ["trust ends at others' pushes", 'evidence?.otherPushers.length', 'false'],
    ['unknown pushers are not trusted', 'const isKnown = !evidence', 'const isKnown = true'],
  ],
  'rules/merge/checklist.ts': [
    ['the base is allowed', 'needs(onAllowedBase)', 'needs(true)'],
    ['all files are in packages', 'touched.outside.length === 0', 'true'],
    ['the caller maintains every package', 'unmaintained.length === 0', 'unmaintained.length < packages.length'],
    ['the caller is a maintainer', '!maintains(id, touched)', 'false'],
    ['the caller is in the team', 'standing.maintainersTeam?.has(id) ?? true', 'true'],
    ["a committer's request for changes blocks", 'standing.committers.has(author.id)', 'false'],
    ["a co-maintainer's request for changes blocks", 'maintainersCanBlock && ', 'false && '],
    ['marking it broken needs approval', 'changes.length > 0', 'false'],
    ['a symlink out needs approval', 'evidence?.links.length', 'false'],
    ['a freeze holds a major bump', 'if (frozen)', 'if (false)'],
    ['a hold blocks', 'holders.length > 0', 'false'],
    ['a label blocks', 'labels.length > 0', 'false'],
    ['a delay is waited out', 'facts.now < due', 'false'],
    ['a command lapses', 'facts.now > deadline', 'false'],
  ],
  'rules/merge/checks.ts': [
    [
      'a failed check blocks',
      "result === 'failure');",
      'false);\n  if (counted.some((c) => c.result === "failure")) return { failed, pending: [], passed: true };',
    ],
    ['no checks is not success', 'pending.length === 0 && succeeded', 'pending.length === 0'],
    ['a running check is waited for', 'pending.length === 0 && succeeded', 'counted.length > 0'],
  ],
  'rules/merge/stops.ts': [
    ['cancel ends a command', "cancel.command.kind !== 'cancel'", 'true'],
    ['a stranger cannot cancel', 'mayCancel(facts, cancel.caller)', 'true'],
    ['a stranger cannot hold', 'isSteward(facts, given.caller)', 'true'],
    ['only the holder or a committer lifts a hold', 'account.id === hold.caller.id', 'true'],
    ['a later command replaces an earlier', 'isLater && other.caller.id === merge.caller.id', 'false'],
  ],
  'jobs/merge/landing.ts': [
    ['the queue is left when consent ends', 'await apply(pass, dequeue(facts.pull));', ''],
    ['auto-merge is disarmed when consent ends', 'await apply(pass, disarm(facts.pull));', ''],
    ['a passing error is retried', "error.kind === 'transient'", 'false'],
  ],
  'jobs/merge/replying.ts': [
    [
      'a reply is edited, not posted again',
      'if (!reply) await post',
      'if (!reply || reply.comment.body !== body) await post',
    ],
    ['a duplicate reply is removed', 'await apply(pass, deleteReply(nodeId));', ''],
  ],
  'rules/merge/open-commands.ts': [
    ['a run that merged and died still replies', 'pull.mergedBy?.login === botLogin', 'false'],
  ],
};

export const GUARDS: Guard[] = Object.entries(TABLE).flatMap(([file, rows]) =>
  rows.map(([name, from, to]) => ({ name, file, from, to })),
);
