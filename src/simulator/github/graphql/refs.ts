import { found, Refusal } from '../errors.ts';
import { compare } from '../state/commits.ts';
import type { Model } from '../state/model.ts';
import { nodeId } from '../state/node-ids.ts';
import type { Release, Repository } from '../state/repository.ts';
import { WEB } from '../state/shapes.ts';
import { ruleFields } from './branch-rules.ts';
import { connection, Field, listing, type Ordering, orderOf, type Paging, page, sortable } from './fields.ts';
import { commitObject, gitObject } from './git-objects.ts';
import { mentions } from './people.ts';

interface RefFilter extends Ordering {
  refPrefix: string;
  query?: string | null;
}

function comparison(model: Model, repository: Repository, base: string, headRef: string): object {
  const head = found(repository.findCommit(headRef), `head ref "${headRef}"`);
  const { status, ahead, behind } = compare(repository.git, base, head);
  const toCommit = (oid: string): object => commitObject(model, repository, oid);
  return {
    status: status.toUpperCase(),
    aheadBy: ahead.length,
    behindBy: behind,
    baseTarget: () => toCommit(base),
    headTarget: () => toCommit(head),
    commits: connection(() => ahead, toCommit),
  };
}

/** In a listing, `name` is what follows the prefix that was asked for. */
export function refObject(model: Model, repository: Repository, written: string, listed?: string): object | null {
  const [name, oid] = repository.findRef(written) ?? [];
  if (name === undefined || oid === undefined) return null;
  const prefix = listed ?? /^refs\/\w+\//.exec(name)?.[0] ?? '';
  return {
    __typename: 'Ref',
    id: () => nodeId('Ref', `${repository.fullName}:${name}`),
    name: name.slice(prefix.length),
    prefix,
    ...ruleFields(model, repository.branches.get(name.replace(/^refs\/heads\//, ''))),
    target: () => gitObject(model, repository, oid),
    compare: new Field<{ headRef: string }>(['headRef'], ({ headRef }) =>
      comparison(model, repository, repository.findCommit(oid) ?? oid, headRef),
    ),
  };
}

function listRefs(model: Model, repository: Repository, args: RefFilter & Paging): object {
  const { refPrefix, query } = args;
  if (!/^refs\/.*\/$/.test(refPrefix)) throw new Refusal(422, 'refPrefix must start with "refs/" and end with a "/"');
  const names = [...repository.refs().keys()].filter(
    (name) => name.startsWith(refPrefix) && mentions(name.slice(refPrefix.length), query),
  );
  function dated(name: string): string {
    const commit = name.startsWith('refs/tags/') ? repository.findCommit(name) : undefined;
    return commit ? `${repository.git.read(commit).committer.date} ${name}` : name;
  }
  const order = orderOf<string>(args, { ALPHABETICAL: (name) => name, TAG_COMMIT_DATE: dated });
  return page(names, args, (name) => refObject(model, repository, name, refPrefix), order);
}

function releaseObject(model: Model, repository: Repository, release: Release | undefined): object | null {
  if (!release) return null;
  const { id, tag, at } = release;
  return {
    databaseId: id,
    name: tag,
    tagName: tag,
    description: release.notes,
    url: `${WEB}/${repository.fullName}/releases/tag/${encodeURIComponent(tag)}`,
    isDraft: false,
    isPrerelease: release.prerelease,
    isLatest: () => release === repository.latestRelease,
    createdAt: at,
    publishedAt: at,
    tag: () => refObject(model, repository, `refs/tags/${tag}`),
    tagCommit: () => gitObject(model, repository, repository.findCommit(`refs/tags/${tag}`)),
  };
}

/** The fields of a Repository that tell of its branches, tags and releases. */
export function refFields(model: Model, repository: Repository): object {
  const toRelease = (release: Release | undefined): object | null => releaseObject(model, repository, release);
  return {
    defaultBranchRef: () => refObject(model, repository, `refs/heads/${repository.defaultBranch.name}`),
    ref: new Field<{ qualifiedName: string }>(['qualifiedName'], (args) =>
      refObject(model, repository, args.qualifiedName),
    ),
    refs: listing<RefFilter>(['refPrefix', 'query', 'orderBy'], (args) => listRefs(model, repository, args)),
    latestRelease: () => toRelease(repository.latestRelease),
    release: new Field<{ tagName: string }>(['tagName'], ({ tagName }) =>
      toRelease(repository.published.find(({ tag }) => tag === tagName)),
    ),
    releases: listing<Ordering>(['orderBy'], (args) => {
      const keys = { CREATED_AT: ({ at, id }: Release) => `${at} ${sortable(id)}`, NAME: ({ tag }: Release) => tag };
      return page(repository.published, args, toRelease, orderOf(args, keys));
    }),
  };
}
