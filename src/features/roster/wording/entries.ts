import { code, codeList } from '../../../facts/markdown.ts';

const EXAMPLES: Record<string, string> = {
  name: '`name = "Your Name";`',
  github: '`github = "your-login";`',
  githubId: '`githubId = 123;`, a number without quotes: the `id` at `https://api.github.com/users/<login>`',
};

export const ENTRY = {
  missing: (handle: string, field: string): string =>
    `${code(handle)} is missing the required field ${code(field)}. Please add ${EXAMPLES[field] ?? 'it'}.`,
  unknownField: (handle: string, field: string, known: readonly string[]): string =>
    `${code(handle)} has the unknown field ${code(field)}. Please use only ${codeList(known)}.`,
  noLogin: (handle: string, github: string): string =>
    `${code(handle)} has ${code(github)} as its \`github\`. Please give the login alone, without \`@\` or an address.`,
  noId: (handle: string, id: number): string =>
    `${code(handle)} has ${id} as its \`githubId\`, which is no account's id. Please write ${EXAMPLES.githubId}.`,
  noReply: (handle: string): string =>
    `${code(handle)} has a \`noreply.github.com\` address as its \`email\`, which reaches nobody. Please give ` +
    'another, or leave the field out.',
  noKeyList: (handle: string): string =>
    `${code(handle)} has malformed \`keys\`. Please write \`keys = [ { fingerprint = "…"; } ];\`.`,
  noFingerprint: (handle: string, fingerprint: string): string =>
    `${code(handle)} has ${code(fingerprint)} as a GPG \`fingerprint\`. Please give all 40 digits, as ` +
    '`gpg --fingerprint` prints them, of the key that signs the commit.',
  duplicate: (field: string, value: string, handles: readonly string[]): string =>
    `Duplicate ${code(field)}: ${code(value)} must be unique, but is already in use: ${codeList(handles)} have the ` +
    'same. Please keep one entry for each person, or correct the field.',
  unreadable: (reason: string): string => `The list does not evaluate: ${code(reason)}. Please correct that.`,
};

export const TEAM = {
  missing: (team: string, field: string): string =>
    `The team ${code(team)} is missing the required field ${code(field)}. Please add it.`,
  setsSynced: (team: string, field: string): string =>
    `The team ${code(team)} sets both \`github\` and ${code(field)}, which is synced from GitHub. Please remove one, ` +
    'and change a synced team on GitHub.',
  unreadable: (team: string): string =>
    `The members of the team ${code(team)} cannot be read. Please list them by handle, or set \`github\` to the slug ` +
    'of a team that has been synced already.',
  unknownMember: (team: string, handle: string): string =>
    `The team ${code(team)} names ${code(handle)}, who is not in the maintainer list. Please take them out of the ` +
    'team, or give them an entry.',
  unlisted: (team: string, login: string): string =>
    `The synced team ${code(team)} has the member ${code(login)}, who has no maintainer entry. Please give them one, ` +
    'or have them leave the team on GitHub first.',
};
