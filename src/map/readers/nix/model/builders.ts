/**
 * Top-level names known without reading the repository: the plumbing of the package set, and the common builders,
 * which hand `meta.maintainers`, `meta.teams` and `version` to `mkDerivation` unchanged. Any other builder is
 * evaluated from its source. `declared` holds the repository's own definitions.
 */
export const BUILDERS = `
{ lib, stdenv, pkgs, declared, root, unknown, narrowed, build, allowAliases }:
let
  builderOf = platformsOf: let make = build platformsOf; self = { __functor = _: make; override = _: self; }; in self;
  toolchain = narrowed [ stdenv.system ];
  orToolchain = meta: meta.platforms or toolchain;
  builder = builderOf orToolchain;
  narrowingBuilder = builderOf (meta: narrowed (meta.platforms or [ stdenv.system ]));
  buildPython = recipe: build orToolchain recipe // {
    overridePythonAttrs = change: buildPython (final:
      let previous = lib.toFunction recipe final; in previous // lib.toFunction change previous
    );
  };
  pythonBuilder = { __functor = _: buildPython; override = _: pythonBuilder; };
  pythonBuilders = {
    buildPythonApplication = pythonBuilder;
    buildPythonPackage = pythonBuilder;
    toPythonApplication = lib.id;
  };
  # Not lib.makeScope, which lets the scope's own callPackage win and so loops on one that only passes it on.
  splicedScope = { f, keep ? _: { }, extra ? _: { }, ... }@args:
    let
      spliced = extra self // self // keep self;
      made = f self;
      self = made // lib.filterAttrs (name: _: made ? \${name}) pythonBuilders // {
        newScope = more: pkgs.newScope (spliced // more);
        callPackage = pkgs.newScope spliced;
        overrideScope = change: splicedScope (args // { f = lib.extends change f; });
        packages = f;
      };
    in
    self;
  otherPlatform = unknown "a package set for another platform" // {
    stdenv = unknown "a detail of another platform" // { inherit (stdenv) mkDerivation; };
  };
in
{
  faithful = [ lib stdenv.mkDerivation pythonBuilder builder narrowingBuilder ];
  named = {
    inherit lib pkgs;
    inherit (stdenv) system buildPlatform hostPlatform targetPlatform;
    path = root;
    config = { inherit allowAliases; cudaSupport = false; rocmSupport = false; recursionMode = "eval"; };
    overlays = [ ];
    buildPackages = pkgs;
    targetPackages = pkgs;
    __splicedPackages = pkgs;
    callPackage = lib.callPackageWith pkgs;
    callPackages = lib.callPackagesWith pkgs;
    newScope = extra: lib.callPackageWith (pkgs // extra);
    splicePackages = sets: sets.pkgsHostTarget;
    generateSplicesForMkScope = _: unknown "a package set for another platform";
    makeScopeWithSplicing = _: keep: extra: f: splicedScope { inherit keep extra f; };
    makeScopeWithSplicing' = splicedScope;
    rustPlatform = declared.rustPlatform // { buildRustPackage = narrowingBuilder; };
    buildNpmPackage = builder;
    buildDotnetModule = narrowingBuilder;
    stdenvAdapters = import (root + "/pkgs/stdenv/adapters.nix") pkgs // { useLibsFrom = _: _: stdenv; };
  };
  # Keyed by patterns; each takes the name that matched.
  families = {
    "stdenv(NoCC|_32bit)?|(gcc|clang|libcxx|multi)[0-9]*(Multi)?Stdenv" = _: stdenv;
    "buildGo([0-9]+|Latest)?Module" = _: builder;
    "python3[0-9]*Packages" = name: declared.\${name} // pythonBuilders;
    "python3[0-9]*" = name: declared.\${name} // { pkgs = declared.\${name}.pkgs // pythonBuilders; };
    "llvmPackages(_[0-9]+|_latest)?" = name: declared.\${name} // { inherit stdenv; libcxxStdenv = stdenv; };
    "pkgs(Build|Host|Target){2}" = _: pkgs;
    "pkgs([A-Z].*|i686Linux|x86_64Darwin)" = _: otherPlatform;
  };
}
`;
