import type { Value } from '../../../nix/language/values.ts';
import { lastNameOf } from '../plan/attributes.ts';
import { MAIN_SYSTEM } from '../plan/overlay.ts';
import type { PackageFiles } from '../plan/package-files.ts';
import type { Package } from '../types.ts';
import type { WorkTree } from '../work-tree.ts';
import { type Literal, literalsIn, type Replacement, replaceIn } from './literals.ts';

const COMMON_SYSTEMS = ['aarch64-linux', 'x86_64-darwin', 'aarch64-darwin'];
const ASKS_FOR_PLATFORM = /Platform\b|\bsystem\b|\bis(Darwin|Linux|Aarch|x86|i686|64bit)/;
const SYSTEM =
  /\b(?:x86_64|aarch64|i686|armv[5-7]\w+|riscv64|powerpc64(?:le)?|loongarch64|s390x)-(?:linux|darwin|freebsd)\b/g;

/** One package's text, on which replacements can be tried without writing anything. */
export class Draft {
  readonly package: Package;
  readonly files: PackageFiles;
  readonly literals: Literal[];
  /** The systems on which it may fetch something else, the main one first. */
  readonly systems: string[];
  readonly #tree: WorkTree;

  constructor(tree: WorkTree, pkg: Package, files: PackageFiles) {
    this.#tree = tree;
    this.package = pkg;
    this.files = files;
    this.literals = [...files.written].flatMap(([path, text]) => literalsIn(path, text));
    // In a file that is shared, many packages may have the same version.
    const name = pkg.isAttribute ? lastNameOf(pkg.name) : undefined;
    if (name)
      this.literals.sort((one, other) => Number(other.within.includes(name)) - Number(one.within.includes(name)));
    const text = [...files.written.values()].join('\n');
    const others = ASKS_FOR_PLATFORM.test(text) ? [...COMMON_SYSTEMS, ...(text.match(SYSTEM) ?? [])] : [];
    this.systems = [...new Set([MAIN_SYSTEM, ...others])];
  }

  textWith(replacements: readonly Replacement[]): Map<string, string> {
    return replaceIn(this.files.written, replacements);
  }

  ask<Answer>(replacements: readonly Replacement[], system: string, question: (pkg: Value) => Answer): Promise<Answer> {
    return this.#tree.inspect(this.package, question, { files: this.textWith(replacements), system });
  }

  /** The answers of those attributes that move with the package. */
  async askCompanions<Answer>(
    replacements: readonly Replacement[],
    question: (pkg: Value) => Answer,
  ): Promise<Answer[]> {
    const answers: Answer[] = [];
    for (const other of this.package.companions ?? [])
      answers.push(await this.#tree.inspect(other, question, { files: this.textWith(replacements) }));
    return answers;
  }

  placeOf({ path, start }: Literal): string {
    return `${path}:${(this.files.written.get(path) as string).slice(0, start).split('\n').length}`;
  }
}
