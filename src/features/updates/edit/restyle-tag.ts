import { patternIn } from '../sources/tag-pattern.ts';
import type { Update } from '../sources/types.ts';
import type { Draft } from './draft.ts';
import type { Literal, Replacement } from './literals.ts';

// For a project that has changed the prefix of its tags, where the package builds the tag from its version.

export interface Restyling {
  from: string;
  to: string;
}

/** `tag = version;` and `rev = "refs/tags/${pname}-${finalAttrs.version}";` alike. */
const TAG_BINDING =
  /(?<![\w.-])((?:rev|tag)\s*=\s*)(?:([\w.]*version)|"(refs\/tags\/)?[^"\n]{0,80}?\$\{([\w.]*version)\}")(?=\s*;)/gi;
const VERSION_NEXT = /^\$\{[\w.]*version\}/i;

export function restylingOf(oldTag: string | undefined, oldVersion: string, release: Update): Restyling | undefined {
  const [from, to] = [
    patternIn(oldTag ?? '', oldVersion)?.prefix,
    patternIn(release.tag ?? '', release.version)?.prefix,
  ];
  // The new prefix is upstream's text, and goes into a Nix string.
  return from !== undefined && to !== undefined && from !== to && /^[\w.+@/=-]*$/.test(to) ? { from, to } : undefined;
}

function rewrittenBindings({ files }: Draft, { to }: Restyling): Replacement[] {
  return [...files.written].flatMap(([path, source]) =>
    [...source.matchAll(TAG_BINDING)].map(({ 0: whole, 1: name = '', 2: bare, 3: refs = '', 4: quoted, index }) => {
      const [start, end, version] = [index + name.length, index + whole.length, bare ?? quoted];
      const place = { within: [], attribute: undefined, fixedAddress: undefined };
      const text = refs + to ? `"${refs}${to}\${${version}}"` : `${version}`;
      return { literal: { path, start, end, text: source.slice(start, end), ...place }, text };
    }),
  );
}

function withNewPrefix(literal: Literal, { from, to }: Restyling): Replacement {
  return { literal, text: literal.text.slice(0, literal.text.length - from.length) + to };
}

/** The literals that end in the old prefix, as a whole string or a part of an address. */
function prefixes({ literals }: Draft, { from }: Restyling): Literal[] {
  return literals.filter(({ text }) => text === from || text.endsWith(`/${from}`));
}

/** Changes that may give the source its new tag. Each has to be tried. */
export function restylings(draft: Draft, restyling: Restyling): Replacement[] {
  const leading = prefixes(draft, restyling).filter(
    ({ path, end, within }) => !within.includes('meta') && draft.files.written.get(path)?.startsWith('${', end),
  );
  return [...rewrittenBindings(draft, restyling), ...leading.map((literal) => withNewPrefix(literal, restyling))];
}

/** A link to the release's notes names the tag too. */
export function restyledChangelog(draft: Draft, restyling: Restyling): Replacement[] {
  return prefixes(draft, restyling)
    .filter(({ path, end, text, attribute }) => {
      const isTagNext = /\/(?:tags?|blob|tree|raw|releases)\/$/.test(
        text.slice(0, text.length - restyling.from.length),
      );
      return (
        attribute === 'changelog' && isTagNext && VERSION_NEXT.test(draft.files.written.get(path)?.slice(end) ?? '')
      );
    })
    .map((literal) => withNewPrefix(literal, restyling));
}
