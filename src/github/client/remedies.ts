// What a person can do about each of GitHub's refusals. The first whose pattern matches the refusal is given.

const BUTTON = "A committer can also use GitHub's own merge button.";

export const ASK_DOCTOR = 'An administrator can learn more from "upkeep doctor --pull" with its number.';

function grant(...permissions: string[]): string {
  const holder = /^(Members|Workflows)/.test(permissions.join()) ? 'upkeep an App token with' : "upkeep's token";
  return `An administrator can give ${holder} the permission "${permissions.join('" and "')}".`;
}

const BY_WORDS: [RegExp, string][] = [
  [/bad credentials|requires authentication/i, 'Give upkeep a token that is valid and has not expired.'],
  [/SAML|IP allow list/i, "An owner of the organization can authorize upkeep's token, or the address it runs from."],
  [/required scopes/i, 'Add that scope to the token.'],
  [/repository was archived/i, 'An administrator can unarchive the repository.'],
  [
    /\bworkflows?\W (permission|scope)|workflows=write/i,
    `Either the branch changes a workflow file, or it lacks such a change that its base has: then its author can update the branch. ${grant('Workflows: write')}`,
  ],
  [
    /not permitted to create or approve pull requests/i,
    'An administrator can allow that under Settings, Actions, General, or give upkeep an App token.',
  ],
  [
    /(merges|merge commits|merge method \w+( merging)?) (is|are) not allowed/i,
    'Set merge.method to one that is allowed.',
  ],
  [/can't be rebased/i, 'Its author can rebase the branch, or an administrator can set merge.method to another.'],
  [/approving review|review is required|waiting on code owner/i, 'Ask someone with write access to approve it.'],
  [
    /status checks?\b/i,
    'Wait for that check, or run it again. If it never reports, an administrator can drop it from the branch rules.',
  ],
  [/conversations? must be resolved/i, 'Resolve the open review threads.'],
  [/verified signatures|signed commits/i, 'Its author can sign the commits.'],
  [/conflict|not mergeable|out of date|not up to date/i, 'Its author can update the branch from its base.'],
  [/still a draft|is a draft|in draft/i, 'Its author can mark it ready for review.'],
  [
    /rule violation|protected (branch|ref)|not (authorized|allowed) to push/i,
    'An administrator can change the branch rules so that they let upkeep do this.',
  ],
  [/\bis locked|locked (issue|conversation)/i, 'Someone with write access can unlock the conversation.'],
];

/** GraphQL does not say which permission was missing, only where. The innermost field decides. */
const BY_FIELD: [RegExp, string][] = [
  [/^(workflowRun|workflow)$/, grant('Actions: read')],
  [/^(statusCheckRollup|contexts|checkSuites?|checkRuns)$/, grant('Checks: read', 'Commit statuses: read')],
  [/^(teams?|members|membersWithRole|organization)$/, grant('Members: read')],
  [
    /^(mergePullRequest|(en|de)queuePullRequest|\w+AutoMerge|(create|update|delete)Refs?|createCommitOnBranch)$/,
    grant('Contents: write'),
  ],
  [/^(add|remove|update|delete|create|request|close|minimize)[A-Z]/, grant('Pull requests: write')],
  [/^(object|baseRef|defaultBranchRef|commits?|tree)$/, grant('Contents: read')],
  [/^issues?$/, grant('Issues: read')],
];

export function remedyByWords(refusal: string): string | undefined {
  return BY_WORDS.find(([pattern]) => pattern.test(refusal))?.[1];
}

/** `fields` lead to what was forbidden, from the root. */
export function remedyByField(fields: readonly string[]): string {
  const found = fields.toReversed().flatMap((field) => BY_FIELD.filter(([pattern]) => pattern.test(field)));
  return (
    found[0]?.[1] ??
    'An administrator can compare the permissions of the token with those that "upkeep doctor" asks for.'
  );
}

/** For a merge that was refused, whatever the words. */
export function remedyForMerge(known: string | undefined, mayBeBehind: boolean): string {
  const behind = 'If the base has changed a workflow file since this branch began, its author can update the branch.';
  const steps = [known ?? 'An administrator can check what the branch rules ask for.', BUTTON];
  return [...(mayBeBehind && !known?.includes('workflow file') ? [behind] : []), ...steps].join(' ');
}
