import { openSet, select } from '../../../nix/language/attrs.ts';
import { syntaxOf } from '../../../nix/language/evaluator.ts';
import { call } from '../../../nix/language/operators.ts';
import { excerptsOf } from '../../../nix/language/syntax/excerpts.ts';
import { Thunk, Unknown } from '../../../nix/language/values.ts';
import type { PackageDetails } from '../../types.ts';
import { detailsOf } from './package-details.ts';
import type { PackageSet } from './package-set.ts';

/** A file with more `meta` sets than this is a collection, and a change to it concerns few of them. */
const MOST_PACKAGES = 3;
/** Any other argument could lead through many files, for the sake of a label. */
const FOLLOWED = ['lib', 'stdenv'];

/**
 * What each `meta` in a file outside the layout's packages says, read without the builder that it is passed to.
 * Undefined if the text is not Nix. May throw `NotFetched`.
 */
export function looseDetails(set: PackageSet, file: string, source: string): PackageDetails[] | undefined {
  const { evaluator, pkgs } = set;
  const { budget } = evaluator;
  const syntax = syntaxOf(source, file);
  if (syntax instanceof Unknown) return undefined;
  const excerpts = excerptsOf(syntax, ({ bindings }) => bindings.has('meta'), MOST_PACKAGES);
  if (excerpts.length > MOST_PACKAGES) return [];
  const scope = openSet('arguments', (name) =>
    FOLLOWED.includes(name) ? new Thunk(() => select(pkgs, name)) : new Unknown(`'${name}' is not followed`),
  );
  return excerpts.map((excerpt) => {
    const holder = budget.run(() => call(evaluator.evaluateSyntax(excerpt, file), scope));
    return detailsOf(budget, holder, () => select(pkgs, 'hostPlatform'), { platforms: false });
  });
}
