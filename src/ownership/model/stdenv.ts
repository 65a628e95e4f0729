/** What `stdenv.mkDerivation` does to `meta`, `version` and overrides, on x86_64-linux. It builds nothing. */
export const STDENV = `
{ lib, root, unknown }:
let
  finishMeta = meta: meta // {
    maintainers = meta.maintainers or [ ] ++ builtins.concatMap (team: team.members or [ ]) (meta.teams or [ ]);
    nonTeamMaintainers = meta.nonTeamMaintainers or meta.maintainers or [ ];
  };

  derive = recipe:
    let
      attrs = recipe (attrs // { inherit finalPackage overrideAttrs; });
      overrideAttrs = change: derive (final:
        let
          previous = recipe final;
          once = change previous;
        in
        previous // (
          if !lib.isFunction change then change else if lib.isFunction once then change final previous else once
        )
      );
      passthru = attrs.passthru or { };
      finalPackage = { buildInputs = [ ]; nativeBuildInputs = [ ]; propagatedBuildInputs = [ ]; outputs = [ "out" ]; }
        // attrs
        // {
          type = "derivation";
          name = attrs.name or "\${attrs.pname}-\${attrs.version}";
          meta = finishMeta (attrs.meta or { });
          outPath = unknown "a store path";
          drvPath = unknown "a store path";
          out = finalPackage;
          drvAttrs = attrs;
          inherit overrideAttrs passthru stdenv;
        }
        // passthru;
    in
    finalPackage;

  platform = (import (root + "/lib")).systems.elaborate "x86_64-linux" // predicates // {
    system = "x86_64-linux";
    config = "x86_64-unknown-linux-gnu";
    libc = "glibc";
    canExecute = other: other.system == "x86_64-linux";
  };
  predicates = {
    isLinux = true; isUnix = true; isx86 = true; isx86_64 = true; is64bit = true; isGnu = true;
    isDarwin = false; isWindows = false; isCygwin = false; isMinGW = false; isFreeBSD = false; isOpenBSD = false;
    isBSD = false; isAarch = false; isAarch32 = false; isAarch64 = false; isi686 = false; isx86_32 = false;
    is32bit = false; isMusl = false; isStatic = false; isAndroid = false;
  };

  stdenv = unknown "a detail of stdenv" // predicates // {
    mkDerivation = recipe: derive (lib.toFunction recipe);
    override = _: stdenv;
    inherit (platform) system;
    buildPlatform = platform;
    hostPlatform = platform;
    targetPlatform = platform;
  };
in
stdenv
`;
