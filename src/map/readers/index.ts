import { type FormatName, formatOf } from '../layout.ts';
import type { MaintainerList, Reader } from '../reader.ts';
import type { Hints, Tree } from '../tree.ts';
import type { Layout } from '../types.ts';
import { CodeownersReader } from './codeowners/reader.ts';
import type { LoginFormat } from './logins/reader.ts';
import { type NixOptions, NixReader } from './nix/reader.ts';
import { NIX_HINTS } from './nix/toolchains.ts';

/** What any of the readers may be given. */
export type OwnershipOptions = NixOptions;

interface Format {
  /** A promise where the format's code loads only when it is used. */
  open(tree: Tree, layout: Layout, options: OwnershipOptions): Reader | Promise<Reader>;
  hints?: Hints;
}

function listIn(tree: Tree, layout: Layout, options: OwnershipOptions): MaintainerList {
  return new NixReader(tree, layout, options);
}

/** For a format that names people by their logins. Its code and its parsers load when it is opened. */
function byLogins(load: (layout: Layout) => Promise<LoginFormat>): Format {
  return {
    async open(...given: Parameters<Format['open']>): Promise<Reader> {
      const [{ LoginReader }, format] = await Promise.all([import('./logins/reader.ts'), load(given[1])]);
      return new LoginReader(format, ...given, listIn(...given));
    },
  };
}

const FORMATS: Record<FormatName, Format> = {
  nix: { open: (...given) => new NixReader(...given), hints: NIX_HINTS },
  codeowners: { open: (...given) => new CodeownersReader(...given, listIn(...given)) },
  manifest: byLogins(async (layout) => (await import('./manifest/format.ts')).manifestFormat(layout)),
  botmeta: byLogins(async (layout) => (await import('./botmeta/format.ts')).botmetaFormat(layout)),
  'component-owners': byLogins(async (layout) =>
    (await import('./component-owners/format.ts')).componentOwnersFormat(layout),
  ),
  prow: byLogins(async (layout) => (await import('./prow/format.ts')).prowFormat(layout)),
};

export function openReader(tree: Tree, layout: Layout, options: OwnershipOptions): Reader | Promise<Reader> {
  return FORMATS[formatOf(layout)].open(tree, layout, options);
}

export function hintsOf(layout: Layout): Hints | undefined {
  return FORMATS[formatOf(layout)].hints;
}
