import { certainItems } from '../../../nix/language/agree.ts';
import { EMPTY_SET, lookUp, select } from '../../../nix/language/attrs.ts';
import type { Budget } from '../../../nix/language/budget.ts';
import { asBoolean, asList, asString, attempt, known } from '../../../nix/language/primop.ts';
import { Attrs, force, type Lazy, PartialList, Unknown, type Value } from '../../../nix/language/values.ts';
import { PRICE } from '../../../nix/language/work.ts';
import { detached } from '../../../support/detached.ts';
import type { DetailOptions, License, PackageDetails } from '../../types.ts';

const SYSTEM = 'x86_64-linux';

/** Those of some platforms that a language's toolchain runs on, which is taken to include ours. */
class Narrowed extends PartialList {}

export function narrowed(platforms: Lazy): Value {
  const list = force(platforms);
  if (list instanceof Narrowed) return list;
  const ours = certainItems(list).some((item) => force(item) === SYSTEM);
  if (!ours) for (const item of asList(list)) known(force(item));
  return new Narrowed(ours ? [SYSTEM] : [], "the platforms of a language's toolchain are not read");
}

function partsOf(license: Value): Value[] | undefined {
  if (Array.isArray(license)) return license.map(force);
  const type = typeof license === 'string' ? 'simple' : asString(select(license, 'licenseType', 'simple'));
  if (type === 'simple') return undefined;
  if (type === 'compound') return asList(select(license, 'licenses')).map(force);
  return [select(license, 'license'), ...(type === 'plus' ? [] : [select(license, 'exception')])];
}

function isFree(budget: Budget, license: Value): boolean {
  budget.spend(1);
  if (typeof license === 'string') return true;
  // nixpkgs looks no deeper into a list than each entry's own `free`.
  if (Array.isArray(license))
    return license.map(force).every((item) => !(known(item) instanceof Attrs) || asBoolean(select(item, 'free', true)));
  const parts = partsOf(license);
  if (!parts) return asBoolean(select(license, 'free', true));
  const free = parts.map((part) => isFree(budget, part));
  return select(license, 'operator', null) === 'OR' ? free.includes(true) : !free.includes(false);
}

function licensesIn(budget: Budget, license: Value): License[] {
  budget.spend(1);
  if (typeof license === 'string') return [{ name: detached(license), free: true }];
  const parts = partsOf(license);
  if (parts) {
    const all = parts.flatMap((part) => licensesIn(budget, part));
    budget.spend(all.length * PRICE.entry);
    return all;
  }
  const spdxId = known(select(license, 'spdxId', null));
  const name = asString(select(license, 'shortName', select(license, 'fullName', spdxId ?? 'unnamed')));
  return [{ name, ...(typeof spdxId === 'string' && { spdxId }), free: isFree(budget, license) }];
}

/** As `lib.matchAttrs`. */
function fits(budget: Budget, pattern: Value, value: Value): boolean {
  budget.spend(1);
  if (!(known(pattern) instanceof Attrs && known(value) instanceof Attrs)) {
    if (Array.isArray(pattern)) throw new Unknown('a platform pattern holds a list');
    return pattern === known(value);
  }
  return known((pattern as Attrs).names()).every((name) => {
    const found = lookUp(value, name);
    return found !== undefined && fits(budget, select(pattern, name), force(found));
  });
}

function includesOurs(budget: Budget, list: Value, platform: () => Value): boolean {
  if (certainItems(list).some((item) => force(item) === SYSTEM)) return true;
  if (list instanceof Narrowed) return false;
  return asList(list)
    .map(force)
    .some((item) => {
      if (typeof item === 'string') return false;
      const isWhole = known(lookUp(item, 'parsed')) !== undefined;
      return fits(budget, item, isWhole ? platform() : select(platform(), 'parsed'));
    });
}

/** Each field has a budget of its own, so that one that cannot be known leaves the others be. */
export function detailsOf(
  budget: Budget,
  pkg: Value,
  platform: () => Value,
  { platforms = true }: DetailOptions = {},
): PackageDetails {
  function field<Result>(read: (meta: Value) => Result): Result | null {
    const result = budget.run(() => attempt(() => read(select(pkg, 'meta', EMPTY_SET))));
    return result instanceof Unknown ? null : result;
  }
  return {
    licenses: field((meta) => licensesIn(budget, select(meta, 'license', []))),
    unfree: field((meta) => !isFree(budget, select(meta, 'license', []))),
    broken: field((meta) => asBoolean(select(meta, 'broken', false))),
    supported: !platforms
      ? null
      : field(
          (meta) =>
            includesOurs(budget, select(meta, 'platforms', [SYSTEM]), platform) &&
            !includesOurs(budget, select(meta, 'badPlatforms', []), platform),
        ),
    platforms: !platforms ? null : field((meta) => asList(select(meta, 'platforms')).map(asString)),
    knownVulnerabilities: field((meta) =>
      asList(select(meta, 'knownVulnerabilities', []))
        .map(asString)
        .map(detached),
    ),
  };
}
