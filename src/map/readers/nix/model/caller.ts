/**
 * What a repository's own caller is likely to hand a package, beyond the top level of the set that it borrows: the
 * builders of the language sets, and the two arguments of an overlay. `pkgs` is the whole set, `theirs` the borrowed one.
 */
export const FROM_CALLER = `
{ pkgs, theirs }:
with theirs;
{
  inherit (python3Packages) buildPythonApplication buildPythonPackage toPythonApplication toPythonModule;
  inherit (beamPackages) buildErlangMk buildMix buildRebar3 mixRelease rebar3Relx;
  inherit (coqPackages) mkCoqDerivation;
  inherit (emacsPackages) elpaBuild melpaBuild trivialBuild;
  inherit (fishPlugins) buildFishPlugin;
  inherit (kdePackages) mkKdeDerivation;
  inherit (kodiPackages) buildKodiAddon buildKodiBinaryAddon;
  inherit (luaPackages) buildLuaApplication buildLuaPackage buildLuarocksPackage;
  inherit (ocamlPackages) buildDunePackage;
  inherit (octavePackages) buildOctavePackage;
  inherit (perlPackages) buildPerlModule buildPerlPackage;
  inherit (php) buildComposerProject buildComposerProject2 buildPecl;
  inherit (rPackages) buildRPackage;
  inherit (rustPlatform) buildRustPackage;
  inherit (tclPackages) mkTclDerivation;
  inherit (tmuxPlugins) mkTmuxPlugin;
  inherit (vimUtils) buildVimPlugin;
  inherit (vscode-utils) buildVscodeExtension buildVscodeMarketplaceExtension;
  # Qt's takes a meta, and Haskell's takes its fields one by one.
  mkDerivation = given: stdenv.mkDerivation (
    if builtins.isFunction given || given ? meta then given
    else given // { meta = builtins.intersectAttrs { maintainers = 0; teams = 0; license = 0; broken = 0; } given; }
  );
  final = pkgs;
  prev = theirs // { inherit (pkgs) lib; };
}
`;
