import { foldersAbove, isExcluded, isPackageFolder } from '../../layout.ts';
import { askEach, kindAt, type Tree, UnreadableFile } from '../../tree.ts';
import type { Layout } from '../../types.ts';
import {
  type DataFile,
  flagOf,
  type Mapping,
  orFault,
  parseYaml,
  SharedFiles,
  validLogins,
} from '../logins/document.ts';
import { type Listing, loginOf, loginsIn, sorted } from '../logins/listing.ts';
import { deepestWithEntry, existing, pathsMatching } from '../logins/places.ts';
import type { LoginFormat } from '../logins/reader.ts';

interface Owners {
  file: DataFile;
  approvers: string[];
  reviewers: string[];
  stopsInheritance: boolean;
  /** The people under filters for some of the files. They give no right and no ping. */
  partial: string[];
}

const ALIASES = 'OWNERS_ALIASES';
const EVERY_FILE = '.*';
const REVIEWERS = ['reviewers', 'required_reviewers'];
const ROLES = ['approvers', ...REVIEWERS];

function interpretOwners(file: DataFile): Owners {
  const data = file.mapping(parseYaml(file) ?? {});
  const filters = file.mapping(data.filters, 'filters');
  function wordsIn(section: Mapping, roles: readonly string[]): string[] {
    return roles.flatMap((role) => file.words(section[role], role));
  }
  // As in Prow, filters count only in a file that says nothing beside them.
  const isSimple = wordsIn(data, [...ROLES, 'labels']).length > 0;
  const whole = isSimple ? data : file.mapping(filters[EVERY_FILE], 'filters', EVERY_FILE);
  return {
    file,
    approvers: wordsIn(whole, ['approvers']),
    reviewers: wordsIn(whole, REVIEWERS),
    stopsInheritance: flagOf(file.mapping(data.options, 'options').no_parent_owners) === true,
    partial: Object.entries(filters).flatMap(([pattern, section]) =>
      ROLES.flatMap((role) =>
        wordsIn(file.mapping(section, 'filters', pattern), [role]).map((word) => `${pattern} ${role} ${loginOf(word)}`),
      ),
    ),
  };
}

function interpretAliases(file: DataFile): Map<string, string[]> {
  const aliases = Object.entries(file.mapping(file.mapping(parseYaml(file) ?? {}).aliases, 'aliases'));
  return new Map(aliases.map(([name, members]) => [name.toLowerCase(), file.words(members, 'aliases', name)]));
}

/** From the folder's own up to the root's. */
function ownersFilesOf(folder: string): string[] {
  return ['OWNERS', ...foldersAbove(`${folder}/OWNERS`).flatMap((each) => (each ? `${each}/OWNERS` : []))].reverse();
}

/** Prow's `OWNERS`: each folder with one is a package, whose approvers and those of its parents maintain it. */
export function prowFormat(layout: Layout): LoginFormat {
  const [owners, aliases] = [new SharedFiles(interpretOwners), new SharedFiles(interpretAliases)];

  /** It ends at a file that cannot be read, as that may be one which stops inheritance. */
  function chainOf(tree: Tree, folder: string): { chain: Owners[]; fault?: string } {
    const chain: Owners[] = [];
    for (const path of ownersFilesOf(folder)) {
      const found = orFault(() => owners.read(tree, path));
      if (found instanceof UnreadableFile) return { chain, fault: found.message };
      if (found && chain.push(found) && found.stopsInheritance) break;
    }
    return { chain };
  }

  function listingAt(tree: Tree, folder: string): Listing | undefined {
    const { chain, fault } = chainOf(tree, folder);
    const [own] = chain;
    if (!own) return fault ? { maintainers: [], fault } : undefined;
    const known = aliases.read(tree, ALIASES);
    function expand(words: readonly string[]): string[] {
      return words.flatMap((word) => known?.get(word.replace(/^@/, '').toLowerCase()) ?? word);
    }
    const levels = chain
      .map(({ file, approvers, reviewers }) => ({
        file,
        ...file.people(expand(approvers), 'approvers'),
        notified: validLogins(expand(reviewers)),
      }))
      .filter(
        ({ maintainers, unreachable, notified }) => maintainers.length + unreachable.length + notified.length > 0,
      );
    const [nearest = [], ...further] = levels.map(({ maintainers, notified }) => [
      ...loginsIn(maintainers),
      ...notified,
    ]);
    const naming = levels.find(({ maintainers }) => maintainers.length > 0)?.file;
    return {
      maintainers: levels.flatMap(({ maintainers }) => maintainers),
      unreachable: levels.flatMap(({ unreachable }) => unreachable),
      notified: levels.flatMap(({ notified }) => notified),
      distant: sorted(further.flat().filter((login) => !nearest.includes(login))),
      // Prow itself asks only some of them.
      isPool: true,
      // Someone who is inherited today and named here tomorrow would outlast their removal above.
      more: [sorted(validLogins(own.approvers)), own.stopsInheritance, sorted(own.partial)],
      ...(fault && { fault }),
      origin: () => naming && { file: naming.path, line: naming.lineOf('approvers') },
    };
  }

  return {
    async candidates(tree: Tree): Promise<string[]> {
      const folders = await pathsMatching(tree, layout, 'directory');
      const kinds = await askEach(tree, folders, (folder) => kindAt(tree, `${folder}/OWNERS`));
      return folders.filter((_, index) => kinds[index]);
    },
    // An OWNERS file may shut the parents out, so it takes its folder from them even where that is no package:
    // one that the patterns leave out, or one that only the change adds.
    async foldersOf(tree: Tree, paths: readonly string[]): Promise<(string | undefined)[]> {
      const folders = await deepestWithEntry(tree, layout, paths, foldersAbove);
      return askEach(tree, folders, (folder) =>
        folder && isPackageFolder(layout, folder) && kindAt(tree, `${folder}/OWNERS`) ? folder : undefined,
      );
    },
    filesOf: (folder) => [ALIASES, ...ownersFilesOf(folder)],
    listingOf: (tree, folder) => (tree.read(`${folder}/OWNERS`) === undefined ? undefined : listingAt(tree, folder)),
    listingOutside(tree: Tree, path: string): Listing | undefined {
      const folders = foldersAbove(path).filter((folder) => !isExcluded(layout, folder));
      const folder = existing(tree, folders).at(-1) ?? '';
      tree.expect?.([ALIASES, ...ownersFilesOf(folder)].map((file) => ({ kind: 'file', path: file })));
      return listingAt(tree, folder);
    },
  };
}
