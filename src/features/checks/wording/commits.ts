/** Each follows the commit's subject. */
export const COMMIT_FAULTS = {
  unsquashed: 'is a fixup commit. Please squash it into the commit that it fixes: `git rebase -i --autosquash`.',
  merge: 'is a merge commit. Please rebase onto the base branch instead.',
  'no-colon':
    'has no colon and space in its subject. Please start with the package or area, as in `hello: 1.0 -> 1.1`.',
  conventional:
    'starts its subject with a Conventional Commits type. Please put the package or area there, as in `hello: fix build`.',
  period: 'ends its subject with a period (full stop). Please drop it.',
  'no-name': 'has no author or committer name. Please set `user.name` in git, then amend with `--reset-author`.',
  'no-address':
    'has no valid author or committer e-mail address. Please set `user.email` in git, then amend with `--reset-author`.',
};
export type CommitFault = keyof typeof COMMIT_FAULTS;

export const REWORDING =
  'To edit a commit message, use `git commit --amend`, or `git rebase -i` for an earlier one, then `git push --force-with-lease`.';
