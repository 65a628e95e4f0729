import { attrsOf, openSet } from '../../../../nix/language/attrs.ts';
import { type Attrs, type Lazy, Thunk, Unknown } from '../../../../nix/language/values.ts';

const UNFREE = /^(unfree$|unfreeRedistributable$|cc-by-n[cd]-|bsl11$|sspl$|elastic20$|fsl11|commons-clause$)/;
const FREE =
  /^(free$|mit0?$|bsd|[al]?gpl\d|fdl\d|asl\d|mpl\d|epl\d|eupl\d|artistic\d|cc0$|cc-by-(sa-)?\d|unfreeRedistributableFirmware$|(isc|zlib|boost|unlicense|publicDomain|ofl|psfl|wtfpl|ncsa|cddl|postgresql|openssl|curl|ruby|vim|x11)$)/;
const SPDX_IDS = new Map([
  ['mit', 'MIT'],
  ['isc', 'ISC'],
  ['asl20', 'Apache-2.0'],
  ['mpl20', 'MPL-2.0'],
  ['bsd2', 'BSD-2-Clause'],
  ['bsd3', 'BSD-3-Clause'],
  ['gpl2Only', 'GPL-2.0-only'],
  ['gpl2Plus', 'GPL-2.0-or-later'],
  ['gpl3Only', 'GPL-3.0-only'],
  ['gpl3Plus', 'GPL-3.0-or-later'],
]);

const LINUX = ['aarch64-linux', 'armv7l-linux', 'i686-linux', 'riscv64-linux', 'x86_64-linux'];
const DARWIN = ['aarch64-darwin', 'x86_64-darwin'];
const UNIX = [...LINUX, ...DARWIN, 'x86_64-freebsd', 'x86_64-netbsd', 'x86_64-openbsd'];
const ALL = [...UNIX, 'x86_64-windows'];
const PARTS = ['linux', 'darwin', 'freebsd', 'netbsd', 'openbsd', 'windows', 'aarch64', 'x86_64', 'i686', 'riscv64'];

function licenseNamed(name: string): Attrs {
  const isKnown = FREE.test(name) || UNFREE.test(name);
  const spdxId = SPDX_IDS.get(name);
  return attrsOf([
    ['shortName', name],
    [
      'free',
      isKnown ? FREE.test(name) : new Thunk(() => new Unknown(`the repository does not say if ${name} is free`)),
    ],
    ...(spdxId ? [['spdxId', spdxId] as const] : []),
  ]);
}

/** The well-known `lib.licenses` and `lib.platforms`, for a repository that does not define its own. */
export function fallbackTables(): Attrs {
  const platforms = new Map<string, Lazy>([
    ['all', ALL],
    ['unix', UNIX],
    ['none', []],
    ['x86', ALL.filter((system) => /^(i686|x86_64)-/.test(system))],
    ...PARTS.map((part) => [part, ALL.filter((system) => system.split('-').includes(part))] as const),
  ]);
  return attrsOf([
    ['licenses', openSet('licences', licenseNamed)],
    [
      'platforms',
      openSet(
        'platforms',
        (name) => platforms.get(name) ?? new Unknown(`the repository does not define lib.platforms.${name}`),
      ),
    ],
  ]);
}
