import { type FormatName, formatOf } from '../layout.ts';
import type { MaintainerList, Reader } from '../reader.ts';
import type { Hints, Tree } from '../tree.ts';
import type { Layout } from '../types.ts';
import { CodeownersReader } from './codeowners/reader.ts';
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

const FORMATS: Record<FormatName, Format> = {
  nix: { open: (...given) => new NixReader(...given), hints: NIX_HINTS },
  codeowners: { open: (...given) => new CodeownersReader(...given, listIn(...given)) },
};

export function openReader(tree: Tree, layout: Layout, options: OwnershipOptions): Reader | Promise<Reader> {
  return FORMATS[formatOf(layout)].open(tree, layout, options);
}

export function hintsOf(layout: Layout): Hints | undefined {
  return FORMATS[formatOf(layout)].hints;
}
