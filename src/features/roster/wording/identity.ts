import type { Account } from '../../../facts/facts.ts';
import { code, codeList } from '../../../facts/markdown.ts';

interface Mismatch {
  github: string;
  githubId: number;
  loginOfId: string | undefined;
  idOfLogin: number | undefined;
}

function fixOf({ loginOfId, idOfLogin }: Mismatch, keepsId: boolean): string {
  if (loginOfId && (keepsId || !idOfLogin)) return `Please write ${code(`github = "${loginOfId}";`)}, if that is you.`;
  if (idOfLogin && !keepsId) return `Please write ${code(`githubId = ${idOfLogin};`)}, if that login is yours.`;
  return 'Please copy `login` and `id` from `https://api.github.com/users/<login>`.';
}

export const IDENTITY = {
  changedId: (handle: string, from: number | undefined, to: number | undefined): string =>
    `**The \`githubId\` of ${code(handle)} is changed from ${from ?? 'none'} to ${to ?? 'none'}.** The id alone says ` +
    `who may merge, so this hands over the merge rights for everything that ${code(handle)} maintains. An account ` +
    'keeps its id when it is renamed: then change only `github`. For a real move to another account, a committer ' +
    'should confirm it with the old one, and then dismiss this review.',
  mismatch(handle: string, facts: Mismatch, keepsId: boolean): string {
    const { github, githubId, loginOfId, idOfLogin } = facts;
    const ofId = loginOfId ? `belongs to ${code(loginOfId)}` : 'does not exist';
    const ofLogin = idOfLogin ? `has the id ${idOfLogin}` : 'does not exist';
    return (
      `In ${code(handle)}, \`github\` and \`githubId\` do not match, but must be the same account: the id ${githubId} ` +
      `${ofId}, and the login ${code(github)} ${ofLogin}. ${fixOf(facts, keepsId)}`
    );
  },
  notAuthor(handle: string, id: number, login: string | undefined, author: Account | null, isNew: boolean): string {
    const owner = login ? code(login) : 'its owner';
    const by = author ? `, ${code(author.login)} (${author.id})` : '';
    return (
      `The ${isNew ? 'new' : 'changed'} entry ${code(handle)} has the \`githubId\` ${id}, which does not match the ` +
      `author of this pull request${by}. People ${isNew ? 'add' : 'change'} their own entry, so please let ${owner} ` +
      'open the pull request, or approve its latest commit.'
    );
  },
  noOwnCommit: (handle: string): string =>
    `The new entry ${code(handle)} needs its own commit. Please put it in a separate commit titled ` +
    `${code(`maintainers: add ${handle}`)}, before those that use it.`,
  sharedCommit: (handle: string, { subject, paths }: { subject: string; paths: string[] }): string =>
    `The new entry ${code(handle)} needs its own commit, but ${code(subject)} changes ${codeList(paths)}. Please ` +
    'move all but the entry to a separate commit.',
  tooMany: (count: number): string =>
    `This adds or changes ${count} entries, too many to check the commits and GPG signatures of each. Please split it.`,
};
