import { isPackageFolder } from '../../layout.ts';
import { ask, kindAt, type Tree } from '../../tree.ts';
import type { Layout } from '../../types.ts';
import { type DataFile, orFault, parseYaml, SharedFiles, validLogins } from '../logins/document.ts';
import type { Listing } from '../logins/listing.ts';
import type { LoginFormat } from '../logins/reader.ts';

interface Component {
  key: string;
  /** With no outer slash; empty for the whole repository. */
  path: string;
  owners: unknown;
}

interface Components {
  file: DataFile;
  /** The longest path first. */
  all: Component[];
  ignoredAuthors: string[];
}

function interpret(file: DataFile): Components {
  const data = file.mapping(parseYaml(file));
  const all = Object.entries(file.mapping(data.components, 'components')).map(([key, owners]) => ({
    key,
    path: key
      .trim()
      .split('/')
      .filter((segment) => segment !== '' && segment !== '.')
      .join('/'),
    owners,
  }));
  return {
    file,
    all: all.sort((one, other) => other.path.length - one.path.length),
    ignoredAuthors: file
      .words(data['ignored-authors'], 'ignored-authors')
      .map((login) => login.replace(/^@/, '').toLowerCase()),
  };
}

function isWithin(path: string, { path: folder }: Component): boolean {
  return `${path}/`.startsWith(`${folder}/`);
}

/** `/` and `*.md` find reviewers, and own no component. */
function alsoCovers(path: string, component: Component): boolean {
  return component.path === '' || (component.path.startsWith('*.') && path.endsWith(component.path.slice(1)));
}

function listingAt({ file, all, ignoredAuthors }: Components, path: string): Listing | undefined {
  const [owning, others] = [all.filter((each) => isWithin(path, each)), all.filter((each) => alsoCovers(path, each))];
  const nearest = owning[0] ?? others[0];
  if (!nearest) return undefined;
  const people = owning.map(({ key, owners }) => file.people(file.words(owners, 'components', key), 'components', key));
  return {
    maintainers: people.flatMap(({ maintainers }) => maintainers),
    unreachable: people.flatMap(({ unreachable }) => unreachable),
    notified: others.flatMap(({ key, owners }) => validLogins(file.words(owners, 'components', key))),
    ignoredAuthors,
    origin: () => ({ file: file.path, line: file.lineOf('components', nearest.key) }),
  };
}

/** Each key of `components` in one file is a package, owned by those under it and under every key around it. */
export function componentOwnersFormat(layout: Layout): LoginFormat {
  const { centralFile = '' } = layout;
  const shared = new SharedFiles(interpret);
  function pathsIn(tree: Tree): string[] {
    const paths = new Set(shared.require(tree, centralFile).all.map(({ path }) => path));
    // Whoever could merge that file could make themselves the owner of anything.
    return [...paths].filter(
      (path) => path && isPackageFolder(layout, path) && !`${centralFile}/`.startsWith(`${path}/`),
    );
  }
  return {
    candidates: (tree) => ask(tree, () => pathsIn(tree)),
    async foldersOf(tree: Tree, paths: readonly string[]): Promise<(string | undefined)[]> {
      // With a broken file every path is outside, so that the pull request which fixes it is looked after too.
      const read = await ask(tree, () => orFault(() => pathsIn(tree)));
      const folders = Array.isArray(read) ? read : [];
      return paths.map((path) => folders.find((folder) => `${path}/`.startsWith(`${folder}/`)));
    },
    filesOf: () => [centralFile],
    listingOf: (tree, folder) =>
      pathsIn(tree).includes(folder) && kindAt(tree, folder)
        ? listingAt(shared.require(tree, centralFile), folder)
        : undefined,
    listingOutside: (tree, path) => listingAt(shared.require(tree, centralFile), path),
  };
}
