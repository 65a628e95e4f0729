import { githubLoginsOf } from '../../map/accounts.ts';
import type { PackageFacts, Person } from '../../map/types.ts';
import { printable } from '../../support/terminal.ts';

// Writes the JSON by hand and in pieces: `JSON.stringify` takes fresh memory at each call, which is slow to touch.

const PIECE = 200;
const NEEDS_ESCAPES = /[^ !#-[\]-~]/;

/** By list of maintainers, since thousands of packages share each of the common ones. */
type Spelt = Map<readonly Person[], { ids: string; logins: string }>;

function quoted(text: string): string {
  return NEEDS_ESCAPES.test(text) ? printable(JSON.stringify(text)) : `"${text}"`;
}

function listOf(texts: readonly string[]): string {
  return `[${texts.map(quoted).join()}]`;
}

function entryOf(facts: PackageFacts, spelt: Spelt): string {
  const { name, folder, maintainers, complete, version, reason, logins, likelyLogins } = facts;
  const isShared = !logins && !likelyLogins;
  let people = isShared ? spelt.get(maintainers) : undefined;
  if (!people) {
    people = { ids: maintainers.map(({ id }) => id).join(), logins: listOf(githubLoginsOf(facts)) };
    if (isShared) spelt.set(maintainers, people);
  }
  let known = `"complete":${complete},"version":${version === null ? version : quoted(version)}`;
  if (reason !== undefined) known += `,"reason":${quoted(reason)}`;
  if (logins) known += `,"logins":${listOf(logins)}`;
  return `${quoted(name)}:{"maintainers":[${people.ids}],${known},"path":${quoted(folder)},"githubLogins":${people.logins}}`;
}

export function printMap(packages: readonly PackageFacts[]): void {
  const spelt: Spelt = new Map();
  let piece = '{"packages":{';
  for (let at = 0; at < packages.length; at++) {
    piece += (at > 0 ? ',' : '') + entryOf(packages[at] as PackageFacts, spelt);
    if (at % PIECE !== PIECE - 1) continue;
    // A text would wait for a full pipe as thousands of parts, for the collector to copy.
    process.stdout.write(Buffer.from(piece));
    piece = '';
  }
  process.stdout.write(`${piece}}}\n`);
}
