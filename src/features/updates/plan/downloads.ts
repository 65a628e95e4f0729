import { certainItems } from '../../../nix/language/agree.ts';
import { Attrs, force, type Lazy, Unknown, type Value } from '../../../nix/language/values.ts';
import { sourceOfRepository, sourceOfUrl } from '../sources/source-of-url.ts';
import type { Source } from '../sources/types.ts';
import { at, knownNames, textAt } from './values.ts';

/** One call of a fetcher. */
export interface Download {
  fetcher: string;
  /** Alternatives for one file; none for a clone. */
  urls: string[];
  /** Everything that says what is fetched; undefined when that cannot be read. */
  address: string | undefined;
  source: Source | undefined;
  hash: string | undefined;
  hashAttribute: string | undefined;
  unpack: boolean;
  stripRoot: boolean;
  /** The result is the file or its unpacked contents and nothing else, so that it can be hashed without Nix. */
  isPlain: boolean;
}

const HASH_ATTRIBUTES = ['hash', 'sha256', 'sha512', 'sha1', 'outputHash'];
const PLAIN_FETCHERS =
  /^fetch(url|zip|Pypi|Crate|From(GitHub|GitLab|Gitea|Sourcehut|Bitbucket|RepoOrCz))$|^fetchMavenArtifact$/;
/** Any other argument, unless it is switched off, may alter the result or the request. */
const HARMLESS_ARGUMENTS = new Set(
  `url urls name pname version meta passthru hash sha256 sha512 owner repo rev tag group domain protocol githubBase
  stripRoot extension format dist python abi platform crateName registryDl unpack groupId artifactId
  classifier`.split(/\s+/),
);
/** These lead to other packages, or to nothing that is fetched for this one. */
const NOT_SEARCHED = /Inputs$|^(meta|tests|updateScript|dependencies|build-system|optional-dependencies)$/;
const DEEPEST = 4;

function isOff(value: Value): boolean {
  return value === false || value === null || value === '' || (Array.isArray(value) && value.length === 0);
}

function isPlain(fetcher: string, args: Value): boolean {
  const names = knownNames(args);
  if (!names || !PLAIN_FETCHERS.test(fetcher) || at(args, 'stripRoot') instanceof Unknown) return false;
  return names.every((name) => HARMLESS_ARGUMENTS.has(name) || isOff(at(args, name)));
}

function sourceOf(facts: Attrs, urls: readonly string[]): Source | undefined {
  const [repository, ref] = [textAt(facts, 'repository'), textAt(facts, 'ref')];
  if (repository === undefined) return urls.map(sourceOfUrl).find((source) => source !== undefined);
  if (ref === undefined || at(facts, 'args', 'vc') === 'hg') return undefined;
  const [kind, host, owner, repo] = ['kind', 'host', 'owner', 'repo'].map((name) => textAt(facts, 'forge', name));
  if (host && owner && repo && (kind === 'gitlab' || kind === 'gitea')) return { kind, host, owner, repo, ref };
  return sourceOfRepository(repository, ref);
}

function describe(facts: Attrs): Download {
  const fetcher = textAt(facts, 'fetcher') as string;
  const args = at(facts, 'args');
  const urls = certainItems(at(facts, 'urls'))
    .map(force)
    .filter((url) => typeof url === 'string');
  const [repository, ref] = [textAt(facts, 'repository'), textAt(facts, 'ref')];
  const place = urls.join(' ') || (repository && ref && `${repository} ${ref}`);
  const hashAttribute = HASH_ATTRIBUTES.find((name) => !isOff(at(args, name)));
  const [unpack, stripRoot] = [at(facts, 'unpack'), at(args, 'stripRoot')];
  const plain = isPlain(fetcher, args) && typeof unpack === 'boolean';
  const alterations = plain ? [] : (knownNames(args) ?? []).filter((name) => !HARMLESS_ARGUMENTS.has(name));
  const altered = alterations.filter((name) => name !== hashAttribute).map((name) => textAt(args, name) ?? name);
  return {
    fetcher,
    urls,
    address: place ? [place, ...altered].join('\n') : undefined,
    source: sourceOf(facts, urls),
    hash: hashAttribute && textAt(args, hashAttribute),
    hashAttribute,
    unpack: unpack === true,
    stripRoot: stripRoot !== false,
    isPlain: plain,
  };
}

/** The download behind `src`, also through wrappers such as `applyPatches`; or why there is none. */
export function mainDownloadOf(pkg: Value): Download | Unknown {
  let current = pkg;
  for (let depth = 0; depth < DEEPEST; depth++) {
    const src = at(current, 'src') ?? force(certainItems(at(current, 'srcs'))[0] ?? null);
    if (src instanceof Unknown) return new Unknown(`its source cannot be read without Nix: ${src.reason}`);
    if (!(src instanceof Attrs)) break;
    const facts = at(src, '__fetch');
    if (facts instanceof Attrs) return describe(facts);
    current = src;
  }
  return new Unknown('it has no source that a known fetcher downloads');
}

/** Every download that can be reached through the package's own attributes. */
export function allDownloadsOf(pkg: Value): Download[] {
  const found: Download[] = [];
  const seen = new Set<Value>();
  function visit(lazy: Lazy, depth: number): void {
    const value = force(lazy);
    if (depth > DEEPEST || seen.has(value)) return;
    seen.add(value);
    for (const item of certainItems(value)) visit(item, depth + 1);
    if (!(value instanceof Attrs)) return;
    const facts = at(value, '__fetch');
    if (facts instanceof Attrs) {
      found.push(describe(facts));
      return;
    }
    const isDerivation = at(value, 'type') === 'derivation';
    const own = isDerivation ? at(value, 'drvAttrs') : value;
    const names = isDerivation && depth > 0 ? ['src'] : (knownNames(own) ?? []);
    for (const name of names) if (!NOT_SEARCHED.test(name)) visit(at(own, name), depth + 1);
  }
  visit(pkg, 0);
  return found;
}
