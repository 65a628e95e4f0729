/**
 * The part of nixpkgs' `lib` that packages need on the way to `meta`, so that it costs no reads and works in a
 * repository without one. Every other name comes from the repository's own `lib/`.
 */
export const LIB = `
{ root, rosterFor, isFile, fallback, unique, makeOverridable, functionArgs, argumentsFor, genAttrs, filterAttrs, isSame,
  dontRecurseIntoAttrs, callPackageWith, take, findFirst }:
let
  inherit (builtins) attrNames foldl' mapAttrs;

  own = import (root + "/lib");
  roster = rosterFor lib;
  withLib = value: if builtins.isFunction value then value { inherit lib; } else value;

  load = f: if builtins.isPath f then import f else f;

  lib = own // {
    inherit (builtins)
      all any attrNames attrValues catAttrs concatLists concatMap concatStringsSep elem elemAt filter foldl'
      getAttr hasAttr head isAttrs isList isString length listToAttrs map mapAttrs readFile removeAttrs
      replaceStrings splitVersion stringLength substring tail warn;
    inherit callPackageWith take findFirst dontRecurseIntoAttrs filterAttrs functionArgs genAttrs makeOverridable unique;

    inherit (roster) maintainers teams;
    licenses =
      if isFile (root + "/lib/licenses/default.nix") then withLib (import (root + "/lib/licenses"))
      else if isFile (root + "/lib/licenses.nix") then withLib (import (root + "/lib/licenses.nix"))
      else fallback.licenses;
    platforms = if isFile (root + "/lib/systems/doubles.nix") then own.systems.doubles else fallback.platforms;
    systems = own.systems // { equals = a: b: isSame a b || own.systems.equals a b; };
    extend = change: let final = lib // change final lib; in final;

    id = x: x;
    const = x: _: x;
    flip = f: a: b: f b a;
    pipe = foldl' (x: f: f x);
    fix = f: let x = f x; in x;
    warnIf = _: _: x: x;
    optional = condition: x: if condition then [ x ] else [ ];
    optionals = condition: list: if condition then list else [ ];
    optionalAttrs = condition: set: if condition then set else { };
    optionalString = condition: text: if condition then text else "";
    flatten = x: if builtins.isList x then builtins.concatMap lib.flatten x else [ x ];
    mapAttrsToList = f: set: map (name: f name set.\${name}) (attrNames set);
    getAttrs = names: set: genAttrs names (name: set.\${name});
    importJSON = path: builtins.fromJSON (builtins.readFile path);
    versionOlder = a: b: builtins.compareVersions a b < 0;
    versionAtLeast = a: b: builtins.compareVersions a b >= 0;
    isFunction = f: builtins.isFunction f || f ? __functor;
    recurseIntoAttrs = set: set // { recurseForDerivations = true; };
    isDerivation = value: value.type or null == "derivation";
    extendDerivation = _: passthru: drv: drv // passthru;
    toFunction = f: if lib.isFunction f then f else _: f;

    callPackagesWith = available: file: given:
      let f = load file; args = argumentsFor available f // given; in
      mapAttrs (name: _: lib.makeOverridable (final: (f final).\${name}) args) (f args);
  };
in
lib
`;
