import { kindAt, type Tree } from '../../../map/tree.ts';
import type { PackageFiles } from './package-files.ts';

interface PinningTool {
  name: string;
  /** One of these is at the root of a repository that uses it. */
  files: string[];
  /** What its table of sources is usually called where a package is handed it. */
  arguments: string[];
  /** A package may import the table itself instead. */
  imported: RegExp;
}

const TOOLS: PinningTool[] = [
  {
    name: 'nvfetcher',
    files: ['nvfetcher.toml', '_sources/generated.nix', 'pkgs/nvfetcher.toml', 'pkgs/_sources/generated.nix'],
    arguments: ['sources', 'source', 'generated'],
    imported: /\/_sources\/generated\.nix\b/,
  },
  { name: 'npins', files: ['npins/sources.json'], arguments: ['pins', 'sources'], imported: /\.\/npins\b/ },
  { name: 'niv', files: ['nix/sources.json'], arguments: ['sources'], imported: /\.\/nix\/sources\.nix\b/ },
];

function isHanded(text: string, name: string): boolean {
  const isAsked = new RegExp(`[{,]\\s*${name}\\s*[,}]`).test(text);
  return isAsked && new RegExp(`\\binherit\\s*\\(${name}\\b|(?<![\\w./-])${name}\\.[\\w"$]`).test(text);
}

/** The tool that keeps this package's source in a table for the whole repository, and is the one to renew it. */
export function pinningToolOf(tree: Tree, { written }: PackageFiles): string | undefined {
  const texts = [...written].flatMap(([path, text]) => (path.endsWith('.nix') ? text.replace(/^\s*#.*/gm, '') : []));
  return TOOLS.find((tool) =>
    texts.some(
      (text) =>
        tool.imported.test(text) ||
        (tool.files.some((file) => kindAt(tree, file)) && tool.arguments.some((name) => isHanded(text, name))),
    ),
  )?.name;
}
