# The traversal of nix-env: every derivation at the top, or in a set that has recurseForDerivations.
{ root, skipped ? "[]" }:
let
  pkgs = import (root + "/pkgs/top-level/impure.nix") {
    system = "x86_64-linux";
    config.allowAliases = false;
    overlays = [ ];
  };
  inherit (pkgs) lib;
  inherit (builtins) attrNames concatMap deepSeq isAttrs isString tryEval;
  attempt = fallback: value: let result = tryEval value; in if result.success then result.value else fallback;

  factsOf = path: package:
    let
      version = package.version or null;
      people = package.meta.maintainers or [ ] ++ concatMap (team: team.members or [ ]) (package.meta.teams or [ ]);
      facts = {
        inherit path;
        position = package.meta.position or null;
        maintainers = lib.catAttrs "githubId" people;
        version = attempt null (if isString version then version else null);
      };
    in
    deepSeq facts [ facts ];

  members = inSet: path: set: concatMap (name:
    let value = set.${name}; here = path ++ [ name ]; in
    attempt [ ] (
      if !isAttrs value then [ ]
      else if lib.isDerivation value then factsOf here value
      else if value.recurseForDerivations or false then inSet here value
      else [ ]
    ));

  skippedIn = lib.groupBy (path: toString (lib.init path)) (builtins.fromJSON skipped);
  everything = path: set:
    members everything path set (attrNames (removeAttrs set (map lib.last (skippedIn.${toString path} or [ ]))));
in
rec {
  all = everything [ ] pkgs;
  namesAt = path: attrNames (lib.getAttrFromPath path pkgs);
  membersAt = path: from: count:
    members (path: _: [ { inherit path; isSet = true; } ]) path (lib.getAttrFromPath path pkgs)
      (lib.sublist from count (namesAt path));
}
