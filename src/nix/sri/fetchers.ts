import type { Expr, Var } from '../language/syntax/ast.ts';
import { lastName, type Syntax } from '../language/syntax/syntax.ts';

/** The functions of nixpkgs that take `hash` in place of `sha256`. */
// biome-ignore format: a table
const FETCHERS = new Set([
  'fetchurl', 'fetchzip', 'fetchpatch', 'fetchpatch2', 'requireFile', 'pullImage',
  'fetchgit', 'fetchhg', 'fetchsvn', 'fetchbzr', 'fetchcvs', 'fetchdarcs', 'fetchfossil', 'fetchmtn',
  'fetchFromGitHub', 'fetchFromGitLab', 'fetchFromGitea', 'fetchFromCodeberg', 'fetchFromForgejo',
  'fetchFromBitbucket', 'fetchFromSourcehut', 'fetchFromSavannah', 'fetchFromGitiles', 'fetchFromRepoOrCz',
  'fetchFrom9Front', 'fetchPypi', 'fetchCrate', 'fetchMavenArtifact', 'fetchYarnDeps', 'fetchFirefoxAddon',
  'fetchNextcloudApp',
]);

/** What the file says a variable may be: its definition, its default, or the scopes of the `with`s around it. */
function originsOf(variable: Var, syntax: Syntax): Expr[] {
  const scopes: Expr[] = [];
  let child: Expr = variable;
  for (const node of syntax.ancestorsOf(variable)) {
    if (node.kind === 'let' || (node.kind === 'attrs' && node.recursive)) {
      const binding = node.bindings.get(variable.name);
      if (binding && !binding.inherited) return [binding.value];
    } else if (node.kind === 'lambda') {
      const formal = node.formals?.find(({ name }) => name === variable.name);
      if (formal || node.name === variable.name) return formal?.fallback ? [formal.fallback] : [];
    } else if (node.kind === 'with' && child === node.body) {
      scopes.push(node.scope);
    }
    child = node;
  }
  return scopes;
}

/** Whether a set or function is Nix's own or written in this file, rather than taken from a package set. */
function isHomeMade(node: Expr, syntax: Syntax, seen: Set<Expr> = new Set()): boolean {
  if (seen.has(node)) return false;
  seen.add(node);
  if (node.kind === 'select') return isHomeMade(node.target, syntax, seen);
  if (node.kind === 'call') return !isPackageSetImport(node);
  if (node.kind !== 'var') return true;
  return node.name === 'builtins' || originsOf(node, syntax).some((origin) => isHomeMade(origin, syntax, seen));
}

/** `import <nixpkgs> { }` or `import nixpkgs { }`, but not `import ./helpers.nix { }`. */
function isPackageSetImport(node: Expr): boolean {
  if (node.kind !== 'call' || node.callee.kind !== 'call') return false;
  return lastName(node.callee.callee) === 'import' && node.callee.argument.kind !== 'path';
}

export function takesHash(callee: Expr, syntax: Syntax): boolean {
  const name = lastName(callee);
  if (name === undefined || !FETCHERS.has(name) || isHomeMade(callee, syntax)) return false;
  if (callee.kind !== 'var') return true;
  // `fetchurl = pkgs.fetchHex;` has a known name and is something else.
  return originsOf(callee, syntax).every((origin) => {
    const isScope = syntax.parentsOf(origin)[0]?.kind === 'with';
    return isScope || FETCHERS.has(lastName(origin) ?? '');
  });
}
