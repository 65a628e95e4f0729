/** `stdenv` on x86_64-linux, as far as it is known without building anything. */
export const STDENV = `
{ root, unknown, mkDerivation }:
let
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
    inherit mkDerivation;
    override = _: stdenv;
    inherit (platform) system;
    buildPlatform = platform;
    hostPlatform = platform;
    targetPlatform = platform;
  };
in
stdenv
`;
