import { lookUp } from '../../../nix/language/attrs.ts';
import { Attrs, force, Path, Unknown, type Value } from '../../../nix/language/values.ts';
import { type Download, mainDownloadOf } from './downloads.ts';
import { type StockTerms, stockTermsOf } from './stock-updaters.ts';
import { at, textAt } from './values.ts';

export interface UpdateScript {
  /** Present for one of nixpkgs' stock updaters, asked for no more than upkeep does by itself. */
  stock: StockTerms | undefined;
  /** The program and its arguments, if none of them has to be built. Paths are relative to the root. */
  command: (string | Path)[] | undefined;
  attrPath: string | undefined;
  features: string[];
}

/** What an update needs to know of a package. */
export interface Recipe {
  /** `pname-version`, as Nix names the derivation. */
  fullName: string | undefined;
  pname: string | undefined;
  version: string | undefined;
  /** Or why it is not known. */
  download: Download | string;
  script: UpdateScript | undefined;
  homepage: string | undefined;
  changelog: string | undefined;
}

function listOf(value: Value): Value[] {
  return Array.isArray(value) ? value.map(force) : [value];
}

function scriptOf(pkg: Value): UpdateScript | undefined {
  const found = lookUp(pkg, 'updateScript');
  // A bare unknown does not even say that the attribute is there.
  if (found === undefined || found instanceof Unknown) return undefined;
  const script = force(found);
  if (script === null) return undefined;
  const settings = script instanceof Attrs ? script : null;
  const command = listOf(at(settings, 'command') ?? script);
  const features = listOf(at(settings, 'supportedFeatures') ?? []);
  const isKnown =
    command.every((word) => typeof word === 'string' || word instanceof Path) &&
    !features.some((feature) => feature instanceof Unknown) &&
    !(at(settings, 'attrPath') instanceof Unknown);
  return {
    stock: stockTermsOf(settings),
    command: isKnown ? (command as (string | Path)[]) : undefined,
    attrPath: textAt(settings, 'attrPath'),
    features: features.filter((feature) => typeof feature === 'string'),
  };
}

export function recipeOf(pkg: Value): Recipe {
  const download = mainDownloadOf(pkg);
  return {
    fullName: textAt(pkg, 'name'),
    pname: textAt(pkg, 'pname'),
    version: textAt(pkg, 'version'),
    download: download instanceof Unknown ? download.reason : download,
    script: scriptOf(pkg),
    homepage: textAt(pkg, 'meta', 'homepage'),
    changelog: textAt(pkg, 'meta', 'changelog'),
  };
}
