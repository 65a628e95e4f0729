import { TEAM_THEMES, themeOf } from './themes.ts';

/** A guard is broken by replacing `from`, which must occur once in `file` under src/, with `to`. */
export interface Guard {
  name: string;
  /** The histories in which to look. */
  theme: string;
  teamwork: boolean;
  file: string;
  from: string;
  to: string;
}

const TABLE: Record<string, [theme: string, name: string, from: string, to: string][]> = {
  'github/writes/merging.ts': [['races', 'the merge call carries the head', 'expectedHeadOid: pull.head.commit, ', '']],
  'features/merge/rules/consent.ts': [
    ['bases', 'a change of base ends consent', 'lastBaseChange(pull) >= at', 'false'],
    ['bases', 'reopening ends consent', "event.kind === 'reopened'", 'false'],
    ['pushes', 'a push ends even a command that names the commit', 'lastPush && lastPush.at > at', 'false'],
    ['pushes', 'a named commit must be the head', 'commit && commit !== pull.head.commit', 'false'],
    [
      'old screens',
      'a command in a review is for the reviewed commit',
      'reviewed.commit !== pull.head.commit',
      'false',
    ],
    ['pushes', 'a tie on the clock proves nothing', 'lastPush.at < at ?', 'lastPush.at <= at ?'],
    ['no log', 'no log proves nothing', "< at ? undefined : 'unproven'", '< at ? undefined : undefined'],
    ['carried', 'an approval that merges must follow the push', '!isApproval || followsHead(pull, log, at)', 'true'],
  ],
  'features/merge/rules/commands/spoken-lines.ts': [
    ['edits', 'a quote is no command', 'enclosures > 0 || ', ''],
    ['edits', 'struck-out HTML is no command', 'htmlDepth > 0 || ', ''],
  ],
  'features/merge/rules/commands/parse-commands.ts': [
    [
      'edits',
      'the original under an e-mail is no command',
      '= withoutOriginal(body)',
      '= { text: body, isDoubtful: false }',
    ],
  ],
  'features/merge/rules/commands/parse-line.ts': [
    ['stops', 'a hold takes a reason', "'')) : { kind: verb }", "'')) : rest ? nearMiss(verb) : { kind: verb }"],
    ['stops', 'a cancel takes a reason', "case 'cancel':", "case 'no verb':"],
    ['authors', '`hold cancel` lifts a hold', 'LIFTS.test(rest)', 'false'],
  ],
  'map/package-folders.ts': [['nested', 'the deepest package owns a path', 'return deepest;', 'return outermost;']],
  'features/merge/what-lands.ts': [
    ['landings', 'several merge bases are refused', '!lineage?.isOnlyBase', '!lineage'],
    ['landings', 'a file that the base moved is refused', 'moved.length > 0', 'false'],
    ['rebases', 'a rebase is judged commit by commit', 'unclear.length > 0', 'false'],
  ],
  'github/git/lineage.ts': [
    [
      'rebases',
      "a queue's own method is judged",
      "!['MERGE', 'SQUASH'].includes(",
      "false && !['MERGE', 'SQUASH'].includes(",
    ],
  ],
  'features/merge/rules/commands/given-commands.ts': [
    ['edits', "someone else's edit voids a command", 'if (!message.editedByOthers) return', 'return'],
    ['late edits', 'an edit into a command dates it', 'if (!command || commandKey(command) !== key) break;', ''],
    ['late edits', 'an edit beside a command does not renew it', '!command || commandKey(command) !== key', 'true'],
  ],
  'features/merge/rules/updates.ts': [
    ['reviews', 'only an update merges on approval', 'version !== before.version', 'true'],
  ],
  'map/companions.ts': [
    [
      'companions',
      'a companion belongs to the package that it names',
      'packages.get(owner))',
      "packages.get('apple'))",
    ],
  ],
  'core/observe/observe-touched.ts': [
    // Giving it a folder also gets it past the second guard, that the base has no such file.
    [
      'companions',
      'a companion without a name is only added',
      'owner || isOnlyAdded(pull, path) ? { path, folder: owner?.folder } : []',
      "({ path, folder: owner?.folder ?? 'news' })",
    ],
  ],
  'features/merge/links.ts': [
    ['companions', 'a companion that is a link needs approval', '[...found, companions]', 'found'],
  ],
  'features/merge/housekeeping.ts': [
    ['kept approvals', 'housekeeping adds no path', 'return fork && diffTrees(', "return fork ? 'same' : diffTrees("],
    ['kept approvals', 'housekeeping leaves modes and content alone', 'answer !== answers[0]', 'false'],
    [
      'kept approvals',
      'a push that was undone ends what is kept',
      'pushes.slice(0, different)',
      'pushes.filter((_, index) => answers[index] === answers[0])',
    ],
  ],
  'features/merge/evidence.ts': [
    ['kept trust', 'whoever made the change is no housekeeper', '?? 0) - 1, 0)', '?? 0), 0)'],
  ],
  'features/merge/rules/approvals.ts': [
    ['old approvals', 'an approval must be for the head', 'if (commit !== pull.head.commit)', 'if (false)'],
    ['old approvals', 'an approval must be for this base', 'approval.at <= lastBaseChange(facts.pull)', 'false'],
    ['old approvals', 'an approval must follow the push', '!followsHead(pull, evidence.log, at)', 'false'],
    ['kept approvals', 'a kept approval names a commit with this change', 'push.commit === commit', 'true'],
    ['kept approvals', 'a kept approval follows a push of this change', 'push.at < at', 'true'],
  ],
  'features/merge/rules/joint-consent.ts': [
    ['joint plots', 'every package needs someone', '!able.some((person) => isAmong(willing, person))', 'false'],
    ['joint plots', 'a stale approval is no consent', '!whyStale(facts, evidence, approval)', 'true'],
    ['joint plots', 'an approval is no consent after a cancel', '!hasCancelledSince(facts, author, at)', 'true'],
    ['joint plots', 'a command for later is no consent yet', 'isDue ? [caller] : []', '[caller]'],
  ],
  'features/merge/rules/roles.ts': [
    ['joint teams', 'those who agree are in the team', 'team?.has(id) ?? true', 'true'],
  ],
  'features/merge/rules/vouching.ts': [
    ['vouching', "an approval must be a committer's", "return 'no-committer';", 'return undefined;'],
    ['vouching', 'the author must be trusted', 'byCommitter || hasTrustedAuthor(facts)', 'true'],
    ['peers', 'a peer may merge every package', "return 'no-peer';", 'return undefined;'],
    ['peers', 'the caller is no peer', 'caller.id === author.id', 'false'],
    ['peers', 'a peer has not cancelled', 'hasCancelledSince(facts, author, at)', 'false'],
    ['pushes', "trust ends at others' pushes", 'evidence.otherPushers.length > 0', 'false'],
    ['authors', "trust ends at others' change of base", 'by.length > 0', 'false'],
    ['no log', 'unknown pushers are not trusted', 'complete && pushes[0]?.commit === pull.head.commit', 'true'],
  ],
  'features/merge/rules/checklist.ts': [
    [
      'peers',
      'a peer does not approve sensitive changes or links',
      "vouching.by === 'committer-approved'",
      "vouching.by?.endsWith('approved')",
    ],
    ['joint plots', 'a joint command takes a maintainer', '&& maintainsAny(facts, given.caller)', ''],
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
    ['stops', 'a title holds', 'if (isMarkedUnfinished(facts))', 'if (false)'],
    ['second thoughts', "a command outweighs one's own objection", 'id === earlier?.author.id', 'false'],
    ['second thoughts', 'a later objection stands', ' && at < given.at', ''],
    ['stops', 'a label blocks', 'labels.length > 0', 'false'],
    ['waiting', 'a delay is waited out', 'facts.now < due', 'false'],
    ['waiting', 'a command lapses', 'facts.now > deadline', 'false'],
  ],
  'features/merge/rules/ci/summary.ts': [
    ['hidden failures', 'a failed check blocks', "counted.filter(({ result }) => result === 'failure')", '[]'],
    ['waiting', 'no checks is not success', 'passed: succeeded && ', 'passed: '],
    ['waiting', 'a running check is waited for', ' + pending.length', ''],
    ['hidden failures', 'a queued run is waited for', '[...jobs, ...runs]', 'jobs'],
    ['late checks', "a labeler's success proves nothing", "check.run?.event === 'pull_request_target'", 'false'],
    [
      'hidden failures',
      'a skipped required job fails with its run',
      'isSkip(check) && isRequired(facts, check)',
      'false',
    ],
    [
      'branch rules',
      "the branch rules' checks are waited for",
      '!latest.some((check) => satisfies(check, rule))',
      'false',
    ],
  ],
  'features/merge/rules/ci/latest-results.ts': [
    ['hidden failures', 'a skip replaces no result', 'runs.filter((check) => !isSkip(check))', 'runs'],
    ['hidden failures', "one event's run hides no other's", '} ${run.event}`', '}`'],
    ['hidden failures', "one workflow's job hides no other's", 'workflow ${run.workflowId} ', 'workflow '],
  ],
  'features/merge/rules/ruling.ts': [
    [
      'joint plots',
      'a command that has ended is no consent',
      'isAlive(ruleOnMerge(facts, evidence, given, command, () => []))',
      'true',
    ],
    ['re-runs', 'a command waits for a re-run', ' && !awaitsRerun(given, row)', ''],
  ],
  'features/merge/rules/commands/stops.ts': [
    ['stops', 'cancel ends a command', "!cancel.says.includes('cancel')", 'true'],
    ['stops', 'a stranger cannot cancel', 'mayCancel(facts, cancel.caller)', 'true'],
    ['stops', 'a stranger cannot hold', 'mayCancel(facts, given.caller)', 'true'],
    [
      'authors',
      'the author can hold',
      'mayCancel(facts, given.caller)',
      'possibleMergers(facts).some(({ id }) => id === given.caller.id) || isCommitter(facts, given.caller)',
    ],
    ['stops', 'only the holder or a committer lifts a hold', 'account.id === hold.caller.id', 'true'],
    ['waiting', 'a later command replaces an earlier', 'isLater && other.caller.id === merge.caller.id', 'false'],
  ],
  'features/merge/landing.ts': [
    ['queue', 'the queue is left when consent ends', 'await apply(pass, dequeue(facts.pull));', ''],
    ['auto-merge', 'auto-merge is disarmed when consent ends', 'await apply(pass, disarm(facts.pull));', ''],
    ['faults', 'a passing error is retried', "error.kind === 'transient'", 'false'],
  ],
  'features/merge/replying.ts': [
    [
      'stops',
      'a reply is edited, not posted again',
      'untold.length > 0 ? postAnew : edit',
      'reply?.comment.body.startsWith(draft.text) ? edit : (_: Pass, final: Draft) => post(pass, final)',
    ],
    ['faults', 'a duplicate reply is removed', 'await apply(pass, deleteReply(nodeId));', ''],
  ],
  'features/merge/rules/commands/open-commands.ts': [
    ['faults', 'a run that merged and died still replies', 'pull.mergedBy?.login === botLogin', 'false'],
  ],
};

export const GUARDS: Guard[] = Object.entries(TABLE).flatMap(([file, rows]) =>
  rows.map(([theme, name, from, to]) => ({
    theme,
    teamwork: TEAM_THEMES.some((each) => each.name === theme),
    name,
    file,
    from,
    to,
  })),
);

export function seedsFor({ theme, teamwork }: Guard, seeds: number[]): number[] {
  return seeds.filter((seed) => themeOf(seed, teamwork).name === theme);
}
