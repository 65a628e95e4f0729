import { defaultLayout, defaultOwners } from '../map/layout.ts';
import { Ownership } from '../map/ownership.ts';
import { folderTree, type OpenMap, openRepository, type SourceOptions, scannerOf } from './open-repository.ts';
import { showProgress, warn } from './progress.ts';

/** A repository's map from its configured sources. With no configuration file, no library for reading one is loaded. */
export async function openMap(options: SourceOptions): Promise<OpenMap> {
  if (options.repository !== undefined) return (await import('./open-remote.ts')).openDefaultBranch(options);
  const tree = folderTree('--repo', options.repo);
  if (options.config === undefined && options.borrowed === undefined && !tree.list('.github')?.has('upkeep.yml')) {
    return {
      tree,
      layout: defaultLayout,
      owners: defaultOwners,
      optOut: [],
      ownership: new Ownership(tree, defaultLayout, { scan: scannerOf(tree) }),
    };
  }
  const opened = await openRepository(options, tree);
  const { nix, artifact } = opened.config.sources;
  if (artifact.use !== 'never') warn('Only the bot reads sources.artifact, so this answer is made without it.');
  if (nix.use === 'never') return opened;
  const { nixProvider } = await import('../core/map/nix-provider.ts');
  const { ProvidedOwnership } = await import('../core/map/provided-ownership.ts');
  const sources = nixProvider(nix, {
    root: options.repo,
    commit: null,
    warn,
    onProgress: (done, total) => showProgress('Asking Nix', done, total),
  });
  return { ...opened, ownership: new ProvidedOwnership(tree, opened.layout, { borrowed: opened.borrowed }, sources) };
}
