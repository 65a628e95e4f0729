import { patternIn } from '../sources/tag-pattern.ts';
import type { Update } from '../sources/types.ts';
import type { Draft } from './draft.ts';
import type { Replacement } from './literals.ts';

// For a project that has changed the prefix of its tags, where the package builds the tag from its version.

export interface Restyling {
  from: string;
  to: string;
}

/** `tag = version;` and `rev = "refs/tags/${pname}-${finalAttrs.version}";` alike. */
const TAG_BINDING =
  /(?<![\w.-])((?:rev|tag)\s*=\s*)(?:([\w.]*version)|"(refs\/tags\/)?[^"\n]{0,80}?\$\{([\w.]*version)\}")(?=\s*;)/gi;
/** What stands before the version in the part of an address that is the tag. */
const PREFIX_IN_ADDRESS =
  /(?<=\/(?:archive|download|tags?|blob|tree|raw|releases)\/)(?:[\w.@=+-]|\$\{[\w.]+\}){0,80}?(?=\$\{[\w.]*version\})/gi;

export function restylingOf(oldTag: string | undefined, oldVersion: string, release: Update): Restyling | undefined {
  const [from, to] = [
    patternIn(oldTag ?? '', oldVersion)?.prefix,
    patternIn(release.tag ?? '', release.version)?.prefix,
  ];
  // The new prefix is upstream's text, and goes into a Nix string.
  return from !== undefined && to !== undefined && from !== to && /^[\w.+@/=-]*$/.test(to) ? { from, to } : undefined;
}

function replacing(path: string, source: string, [start, end]: [number, number], text: string): Replacement {
  const place = { within: [], attribute: undefined, fixedAddress: undefined };
  return { literal: { path, start, end, text: source.slice(start, end), ...place }, text };
}

function inBindings({ files }: Draft, { to }: Restyling): Replacement[] {
  return [...files.written].flatMap(([path, source]) =>
    [...source.matchAll(TAG_BINDING)].map(({ 0: whole, 1: name = '', 2: bare, 3: refs = '', 4: quoted, index }) => {
      const version = bare ?? quoted;
      const text = refs + to ? `"${refs}${to}\${${version}}"` : `${version}`;
      return replacing(path, source, [index + name.length, index + whole.length], text);
    }),
  );
}

function inAddresses({ files }: Draft, { to }: Restyling): Replacement[] {
  return [...files.written].flatMap(([path, source]) =>
    [...source.matchAll(PREFIX_IN_ADDRESS)].map(({ 0: prefix, index }) =>
      replacing(path, source, [index, index + prefix.length], to),
    ),
  );
}

/** The prefix as a string of its own, or before any interpolation, such as one that respells the version. */
function inLiterals({ literals }: Draft, { from, to }: Restyling): Replacement[] {
  return literals
    .filter(({ text }) => text === `${from}\${` || (from !== '' && text === from))
    .map((literal) => ({ literal, text: to + literal.text.slice(from.length) }));
}

/** Changes that may give the source its new tag. Each has to be tried. */
export function restylings(draft: Draft, restyling: Restyling): Replacement[] {
  return [inBindings, inAddresses, inLiterals].flatMap((find) => find(draft, restyling));
}

/** A link to the release's notes names the tag too. */
export function restyledChangelog(draft: Draft, restyling: Restyling): Replacement[] {
  const links = draft.literals.filter(({ attribute }) => attribute === 'changelog');
  return inAddresses(draft, restyling).filter(
    ({ literal: { path, start, end, text } }) =>
      text === restyling.from && links.some((link) => link.path === path && link.start <= start && end <= link.end),
  );
}
