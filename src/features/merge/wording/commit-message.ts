import type { Account, Commit, Pull } from '../../../facts/facts.ts';
import type { MessageSource } from '../../../github/repository/repository.ts';
import { distinctBy } from '../../../support/distinct.ts';

// The body of a merge or squash commit. GitHub drops its own once it is given one, so what it would have said is
// repeated here, as text that can do nothing. The title is left to GitHub.

export interface Credits {
  callers: Account[];
  approvers: Account[];
}

const LONGEST_TEXT = 20_000;
const LONGEST_NAME = 100;
const MOST_PEOPLE = 100;

const MENTION = /(?<![a-z\d])@(?=[a-z\d])/gi;
const CLOSING =
  /(?<![a-z\d])((?:close[sd]?|fix(?:e[sd])?|resolve[sd]?)[\s:]*)(?=(?:[\w.-]+\/[\w.-]+)?#\d|gh-\d|\S{0,300}\/(?:issues|pull)\/\d)/gi;
// A trailer that names a person or is upkeep's, and the lines at which git stops looking for trailers.
const READ_BY_GIT = /^\s*(?:(?:[\w-]+-by|upkeep-[\w-]+)\s*:|---|\S\s-+ >8)/i;
const CREDIT = /^(co-authored-by|signed-off-by): *([^<>]*)<([^<>]*)>\s*$/i;
const ADDRESS = /^[\w.+[\]-]{1,100}@[a-z\d.-]{1,100}$/i;

function linesOf(text: string): string[] {
  return text.split(/\r\n|[\n\r\v\f\u0085\p{Zl}\p{Zp}]/u).map((line) => line.replace(/(?!\t)[\p{Cc}\p{Cf}]/gu, ''));
}

/** A commit message is no Markdown, so only other words keep GitHub from acting on it. */
function inert(text: string): string {
  const lines = linesOf(text).map((line) => (READ_BY_GIT.test(line) ? `> ${line}` : line));
  return lines
    .join('\n')
    .replace(MENTION, '@ ')
    .replace(CLOSING, (words) => `${words}${/\s$/.test(words) ? '' : ' '}issue `);
}

interface Trailer {
  key: string;
  name: string;
  email: string;
}

function naming(key: string, { id, login }: Account): Trailer {
  return { key, name: login, email: `${id}+${login}@users.noreply.github.com` };
}

function wordTrailer({ key, name, email }: Trailer): string {
  const plain = linesOf(name.slice(0, LONGEST_NAME)).join(' ').replace(/[<>:]/g, ' ').trim();
  return `${key}: ${inert(plain) || email} <${email}>`;
}

/** Parts a message into its text and its credits. People can sign off only for themselves. */
function takeCredits({ message, people = [] }: Commit): { text: string; credits: Trailer[] } {
  const lines = linesOf(message.slice(0, LONGEST_TEXT).trimEnd());
  const lastGap = lines.lastIndexOf('');
  const credits: Trailer[] = [];
  const kept = lines.filter((line, index) => {
    const [, key = '', name = '', email = ''] = (lastGap >= 0 && index > lastGap && CREDIT.exec(line)) || [];
    const isCoAuthor = /^co/i.test(key);
    if (!key || !(isCoAuthor || people.some((person) => person.email === email))) return true;
    credits.push({ key: isCoAuthor ? 'Co-authored-by' : 'Signed-off-by', name, email });
    return false;
  });
  return { text: kept.join('\n').trimEnd(), credits };
}

/** A squash is in the name of whoever opened the pull request, and would lose everyone else. */
function authorsOf({ commits, author }: Pull): Trailer[] {
  return commits.flatMap((commit) => {
    const [writer] = commit.people ?? [];
    const isOpener = author !== null && commit.authorId === author.id;
    return [...(writer && !isOpener ? [{ key: 'Co-authored-by', ...writer }] : []), ...takeCredits(commit).credits];
  });
}

function usualText({ title, body, commits }: Pull, source: MessageSource): string {
  if (source !== 'COMMIT_MESSAGES') return { PR_TITLE: title, PR_BODY: body, BLANK: '' }[source];
  const texts = commits.map((commit) => takeCredits(commit).text);
  // The subject of a lone commit is the title.
  return texts.length === 1 ? texts.join().replace(/^.*/, '') : texts.map((text) => `* ${text}`).join('\n\n');
}

export function wordCommitBody(pull: Pull, method: 'merge' | 'squash', source: MessageSource, who: Credits): string {
  const authors = method === 'squash' ? authorsOf(pull).filter(({ email }) => ADDRESS.test(email)) : [];
  const trailers = [
    ...who.callers.map((caller) => naming('Merge-requested-by', caller)),
    ...who.approvers.map((approver) => naming('Approved-by', approver)),
    ...authors,
  ];
  const once = distinctBy(trailers, ({ key, email }) => `${key} ${email.toLowerCase()}`).slice(0, MOST_PEOPLE);
  const text = inert(usualText(pull, source).slice(0, LONGEST_TEXT).trim());
  return [text, once.map(wordTrailer).join('\n')].filter(Boolean).join('\n\n');
}
