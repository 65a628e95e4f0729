import * as kind from '../../../../nix/language/outline/format.ts';
import { NODE } from '../../../../nix/language/outline/format.ts';
import { Outline } from '../../../../nix/language/outline/outline.ts';
import { definesEachOnce } from '../../../../nix/language/outline/parse-lazily.ts';
import { operatorCode, skim } from '../../../../nix/language/outline/skim.ts';
import { orUnknown, type Tree } from '../../../tree.ts';
import { type Place, Places } from './places.ts';

// Nine packages in ten are a modelled builder applied to a set that spells out its version and its maintainers. For
// those, this reads from the outline what evaluation would arrive at. Any doubt leaves the package to evaluation.

export interface PlainPackage {
  version: string;
  /** Whom it lists, each followed by a space: `maintainers.NAME`, `teams.NAME.members` or `teams.NAME`, all in `lib`. */
  listed: string;
}

/** A file that is plain if its builder, reached from an argument by these dotted names, is a modelled one. */
export interface PlainCall extends PlainPackage {
  builder: string;
  /** Its `meta.position` is in this file. */
  hasPosition: boolean;
}

/** Takes what was found in the folder at an index. */
export type UsePlain = (index: number, plain: PlainPackage | undefined) => void;

/** No budget bounds this reader, and its work grows with the square of the names in a file. */
const LARGEST = 64 * 1024;

const BUILDERS = [
  String.raw`(stdenv(NoCC)?|(gcc|clang)\d*Stdenv)\.mkDerivation`,
  String.raw`rustPlatform\.buildRustPackage`,
  String.raw`python3\d*(Packages|\.pkgs)\.buildPython(Application|Package)`,
  String.raw`buildGo(\d*|Latest)Module|buildNpmPackage|buildDotnetModule`,
];
const MODELLED = new RegExp(`^(${BUILDERS.join('|')})$`);
const JOIN = operatorCode('++');
const TEAM_MEMBERS = /^lib\.(maintainers\.)?(teams\.[^.]+\.members)$/;

class PlainReader extends Places {
  private listed = '';

  read(root: number): PlainCall | undefined {
    const { outline } = this;
    if (outline.kind(root) !== kind.LAMBDA) return undefined;
    const call = this.inside({ node: root, parent: undefined });
    if (outline.kind(call.node) !== kind.CALL) return undefined;
    const builder = this.pathOf(this.settle(outline.before(call.node - NODE), call.parent));
    if (builder === undefined) return undefined;
    const given = this.settle(call.node - NODE, call.parent);
    const set =
      outline.kind(given.node) === kind.LAMBDA && outline.detail(given.node) === 0 ? this.inside(given) : given;
    if (!this.isLiteralSet(set) || this.has(set.node, '__functor') || !this.passthruIsHarmless(set)) return undefined;
    const version = this.textOf(this.member(set, 'version'));
    if (version === undefined) return undefined;
    if (this.has(set.node, 'meta') && !this.readMeta(this.member(set, 'meta'))) return undefined;
    return { version, listed: this.listed, builder, hasPosition: !this.has(set.node, 'pos') };
  }

  private readMeta(meta: Place | undefined): boolean {
    if (!meta || !this.isLiteralSet(meta) || this.has(meta.node, 'nonTeamMaintainers')) return false;
    return this.readList(meta, 'maintainers', 'lib.maintainers.') && this.readList(meta, 'teams', 'lib.teams.');
  }

  private inside(lambda: Place): Place {
    return this.settle(lambda.node - NODE, lambda);
  }

  private textOf(place: Place | undefined): string | undefined {
    const { outline } = this;
    if (!place || outline.kind(place.node) !== kind.BARE_STRING) return undefined;
    return outline.source.slice(outline.start(place.node) + 1, outline.end(place.node) - 1);
  }

  /** What `passthru` holds hides the derivation's own attributes. */
  private passthruIsHarmless(set: Place): boolean {
    const { outline } = this;
    for (let at = outline.lastDefining(set.node, 'passthru'); at >= 0; at = outline.earlierDefining(at, 'passthru')) {
      if (outline.hasSteps(at)) {
        const step = outline.first(at) + NODE;
        if (outline.kind(step) !== kind.STEP || outline.spells(step, 'meta') || outline.spells(step, 'version'))
          return false;
        continue;
      }
      const passthru = this.valueOf(at, set);
      if (!passthru || !this.isLiteralSet(passthru)) return false;
      if (this.has(passthru.node, 'meta') || this.has(passthru.node, 'version')) return false;
    }
    return true;
  }

  private readList(meta: Place, name: string, prefix: string): boolean {
    if (!this.has(meta.node, name)) return true;
    const list = this.member(meta, name);
    return list !== undefined && this.addItems(list, prefix);
  }

  /** False unless it only joins lists of names and teams' members. */
  private addItems(list: Place, prefix: string): boolean {
    const { outline } = this;
    const form = outline.kind(list.node);
    const isJoin = form === kind.BINARY && outline.detail(list.node) === JOIN;
    if (form !== kind.LIST && !isJoin) return prefix === 'lib.maintainers.' && this.addMembers(list);
    if (this.isSpent()) return false;
    for (const child of outline.children(list.node)) {
      const item = this.settle(child, list.parent);
      if (isJoin) {
        if (!this.addItems(item, prefix)) return false;
        continue;
      }
      const path = this.pathOf(item);
      if (!path?.startsWith(prefix) || path.includes('.', prefix.length)) return false;
      this.listed += `${path.slice('lib.'.length)} `;
    }
    return true;
  }

  private addMembers(list: Place): boolean {
    const [, isUnderMaintainers, members] = TEAM_MEMBERS.exec(this.pathOf(list) ?? '') ?? [];
    if (members === undefined) return false;
    this.listed += `${members} `;
    if (!isUnderMaintainers) return true;
    // `with lib; with maintainers; teams.…`. A person called `teams` would win: whoever looks the members up rules that out.
    const { outline } = this;
    const start = outline.first(list.node);
    const [opened, inner] = this.opened(list.parent);
    return (
      outline.kind(start + NODE) === kind.STEP &&
      outline.spells(start, 'teams') &&
      this.isFree(start, list.parent) &&
      opened === 'lib.maintainers' &&
      this.opened(inner?.parent)[0] === 'lib'
    );
  }
}

/** May throw `NotFetched`. */
export function plainPackageIn(tree: Pick<Tree, 'read'>, folder: string): PlainPackage | undefined {
  const source = orUnknown(() => tree.read(`${folder}/package.nix`));
  const call = typeof source === 'string' ? plainCallIn(source) : undefined;
  return call && MODELLED.test(call.builder) ? call : undefined;
}

export function plainCallIn(source: string): PlainCall | undefined {
  const skimmed = source.length > LARGEST ? undefined : skim(source);
  if (!skimmed) return undefined;
  const outline = new Outline(source, skimmed.numbers);
  return definesEachOnce(outline, skimmed) ? new PlainReader(outline).read(skimmed.to - NODE) : undefined;
}
