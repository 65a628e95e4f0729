import { found, Refusal } from '../errors.ts';
import { importFolder } from '../git/folder.ts';
import { Git } from '../git/git.ts';
import type { Branches, RepositorySetup, TagSetup, World } from '../types.ts';
import { labelNamed } from './labels.ts';
import { type Clock, Model } from './model.ts';
import type { Repository } from './repository.ts';

function addBranches(model: Model, repository: Repository, branches: Branches, folderTree?: string): void {
  let first: string | undefined;
  for (const [name, files] of Object.entries(branches)) {
    const start = first ? { parents: [first] } : { parents: [], tree: folderTree };
    const oid =
      typeof files === 'string'
        ? repository.branch(files).oid
        : repository.git.commit({ ...start, files, message: `Start ${name}`, author: model.identity(model.people.ci) });
    repository.addBranch(name, oid);
    first ??= oid;
  }
  found(first, `branch in ${repository.fullName}`);
}

export function addTag(model: Model, repository: Repository, { tag, files, dated, ...setup }: TagSetup): void {
  if (repository.tags.has(tag)) throw new Refusal(422, `${repository.fullName} already has the tag ${tag}`);
  const { git, defaultBranch } = repository;
  const author = model.identity(model.people.ci, dated);
  const target = git.commit({ parents: [defaultBranch.oid], files, message: `Release ${tag}`, author });
  defaultBranch.oid = target;
  const annotation = { type: 'tag', name: tag, target, tagger: author, message: tag } as const;
  // A draft's tag is made only when it is published.
  if (!setup.draft) repository.tags.set(tag, setup.annotated ? git.store.put(annotation) : target);
  const { release = true, prerelease = false, draft = false, notes = '' } = setup;
  if (release) repository.releases.push({ id: model.nextId(), tag, prerelease, draft, notes, at: author.date });
}

function addRepository(model: Model, name: string, setup: RepositorySetup): void {
  if (model.findRepository(name)) throw new Refusal(422, `The repository ${name} is listed twice`);
  const { branches = { main: {} }, tags = [], archived = false } = setup;
  const folder = setup.folder === undefined ? undefined : importFolder(setup.folder);
  const repository = model.addRepository(name, new Git(folder?.store));
  repository.archived = archived;
  addBranches(model, repository, branches, folder?.tree);
  for (const tag of tags) addTag(model, repository, tag);
}

export function buildWorld(world: World, clock: Clock, installation: number): Model {
  const folder = world.folder === undefined ? undefined : importFolder(world.folder);
  const model = new Model(world, new Git(folder?.store), clock, installation);
  addBranches(model, model.repository, world.branches, folder?.tree);
  for (const name of world.labels ?? []) labelNamed(model, name);
  for (const [name, setup] of Object.entries(world.repositories ?? {})) addRepository(model, name, setup);
  return model;
}
