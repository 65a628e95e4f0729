/** The system that the evaluator assumes. */
export const MAIN_SYSTEM = 'x86_64-linux';

/**
 * Fetchers that describe their download in `__fetch` instead of making it, and updaters that only name themselves.
 * The addresses are those that nixpkgs' fetchers of the same names compute.
 */
const FETCHERS = `
  inherit (prev) lib;
  fetcher = name: describe: { __functor = _: fetch name describe; override = _: fetcher name describe; };
  fetch = name: describe: given:
    let
      args = lib.toFunction given result;
      facts = { fetcher = name; inherit args; urls = [ ]; ref = null; unpack = true; } // describe args;
      result = args // {
        type = "derivation";
        __fetch = facts;
        name = args.name or (throw "the name of a download needs real Nix");
        outPath = throw "a store path needs real Nix";
        url = args.url or (builtins.head facts.urls);
        urls = facts.urls;
        override = change: fetch name describe (args // lib.toFunction change args);
        overrideAttrs = _: result // { __fetch = facts // { fetcher = "overrideAttrs"; }; };
      } // lib.optionalAttrs (facts ? repository) {
        rev = facts.ref;
        tag = args.tag or null;
        gitRepoUrl = facts.repository + ".git";
        meta = { homepage = facts.repository; } // args.meta or { };
      };
    in result;

  refOf = args: if args.tag or null != null then "refs/tags/" + args.tag else args.rev;
  urlsOf = args: if args.url or "" != "" then [ args.url ] else args.urls;
  file = unpack: args: { inherit unpack; urls = urlsOf args; };
  archive = repository: path: args: {
    inherit repository;
    ref = refOf args;
    urls = [ "\${repository}/\${path}/\${refOf args}.tar.gz" ];
  };
  forge = kind: host: args: archive "https://\${host}/\${args.owner}/\${args.repo}" "archive" args // {
    forge = { inherit kind host; inherit (args) owner repo; };
  };
  gitea = name: domain: fetcher name (args: forge "gitea" (args.domain or domain) args);
  gitlab = args:
    let
      host = args.domain or "gitlab.com";
      owner = lib.optionalString (args.group or null != null) "\${args.group}/" + args.owner;
      site = "\${args.protocol or "https"}://\${host}";
      project = builtins.replaceStrings [ "." "/" ] [ "%2E" "%2F" ] "\${owner}/\${args.repo}";
      sha = builtins.replaceStrings [ "+" "%" "/" ] [ "%2B" "%25" "%2F" ] (refOf args);
    in {
      forge = { kind = "gitlab"; inherit host owner; inherit (args) repo; };
      repository = "\${site}/\${owner}/\${args.repo}";
      ref = refOf args;
      urls = [ "\${site}/api/v4/projects/\${project}/repository/archive.tar.gz?sha=\${sha}" ];
    };
  pypi = { pname, version, python ? "py2.py3", ... }@args:
    let start = "\${builtins.substring 0 1 pname}/\${pname}/\${pname}-\${version}"; in
    if args.format or null == "wheel" then
      "https://files.pythonhosted.org/packages/\${args.dist or "py2.py3"}/\${start}-\${python}-\${args.abi or "none"}-\${args.platform or "any"}.whl"
    else
      "mirror://pypi/\${start}.\${args.extension or "tar.gz"}";
  crate = args:
    "\${args.registryDl or "https://static.crates.io/crates"}/\${args.crateName or args.pname}/\${args.version}/download";
  jar = { groupId, artifactId, version, classifier ? null, ... }: repository:
    strings.removeSuffix "/" repository + "/\${builtins.replaceStrings [ "." ] [ "/" ] groupId}/\${artifactId}/\${version}/\${artifactId}-\${version}"
    + lib.optionalString (classifier != null) "-\${classifier}" + ".jar";
  elsewhere = name: fetcher name (_: { });
  updater = name: args: { __updater = name; inherit args; };

  fetchers = {
    fetchurl = fetcher "fetchurl" (file false);
    fetchzip = fetcher "fetchzip" (file true);
    fetchpatch = fetcher "fetchpatch" (file false);
    fetchpatch2 = fetcher "fetchpatch2" (file false);
    fetchgit = fetcher "fetchgit" (args: { repository = args.url; ref = refOf args; });
    fetchFromGitHub = fetcher "fetchFromGitHub" (args: forge "github" (args.githubBase or "github.com") args);
    fetchFromGitLab = fetcher "fetchFromGitLab" gitlab;
    fetchFromGitea = gitea "fetchFromGitea" null;
    fetchFromForgejo = gitea "fetchFromGitea" null;
    fetchFromCodeberg = gitea "fetchFromGitea" "codeberg.org";
    fetchFromSourcehut = fetcher "fetchFromSourcehut" (args:
      archive "https://\${args.vc or "git"}.\${args.domain or "sr.ht"}/\${args.owner}/\${args.repo}" "archive" {
        rev = if args.tag or null != null then args.tag else args.rev;
      });
    fetchFromBitbucket = fetcher "fetchFromBitbucket" (args:
      archive "https://bitbucket.org/\${args.owner}/\${args.repo}" "get" args);
    fetchFromGitiles = fetcher "fetchFromGitiles" (args: archive args.url "+archive" args);
    fetchFromRepoOrCz = fetcher "fetchFromRepoOrCz" (args: archive "https://repo.or.cz/\${args.repo}.git" "snapshot" args);
    fetchPypi = fetcher "fetchPypi" (args: { unpack = false; urls = [ (pypi args) ]; });
    fetchCrate = fetcher "fetchCrate" (args: { unpack = args.unpack or true; urls = [ (crate args) ]; });
    fetchMavenArtifact = fetcher "fetchMavenArtifact" (args: {
      unpack = false;
      urls = if args ? url || args ? urls then urlsOf args else map (jar args) (args.repos or [ "https://repo1.maven.org/maven2" ]);
    });
    fetchsvn = elsewhere "fetchsvn";
    fetchhg = elsewhere "fetchhg";
    fetchbzr = elsewhere "fetchbzr";
    fetchcvs = elsewhere "fetchcvs";
    fetchfossil = elsewhere "fetchfossil";
    fetchFromRadicle = elsewhere "fetchFromRadicle";
    requireFile = elsewhere "requireFile";

    nix-update-script = updater "nix-update-script";
    gitUpdater = updater "gitUpdater";
    unstableGitUpdater = updater "unstableGitUpdater";
    gnome = prev.gnome // { updateScript = updater "gnome.updateScript"; };
  };
`;

/** What packages commonly use on the way to an address, for a repository that takes it from a nixpkgs elsewhere. */
const HELPERS = `
  part = index: version: builtins.elemAt (builtins.splitVersion version) index;
  length = builtins.stringLength;
  strings = rec {
    hasPrefix = prefix: text: builtins.substring 0 (length prefix) text == prefix;
    hasSuffix = suffix: text:
      length text >= length suffix && builtins.substring (length text - length suffix) (-1) text == suffix;
    removePrefix = prefix: text: if hasPrefix prefix text then builtins.substring (length prefix) (-1) text else text;
    removeSuffix = suffix: text:
      if hasSuffix suffix text then builtins.substring 0 (length text - length suffix) text else text;
    replaceString = from: to: builtins.replaceStrings [ from ] [ to ];
    trim = text: builtins.head (builtins.match "[[:space:]]*([^[:space:]]*)[[:space:]]*" text);
    fileContents = file: removeSuffix "\\n" (builtins.readFile file);
    versions = {
      major = part 0;
      minor = part 1;
      patch = part 2;
      majorMinor = version: "\${part 0 version}.\${part 1 version}";
    };
  };
  helpers = {
    lib = if builtins.pathExists (prev.path + "/lib/strings.nix") then lib else lib // strings;
    python3Packages = prev.python3Packages // { inherit (fetchers) fetchPypi; };
    python3 = prev.python3 // { pkgs = prev.python3.pkgs // { inherit (fetchers) fetchPypi; }; };
    maven = prev.maven // { buildMavenPackage = prev.buildNpmPackage; };
    appimageTools = prev.appimageTools // { wrapType2 = prev.buildNpmPackage; };
  };
`;

function predicatesOf(system: string): string {
  const [cpu = '', kernel] = system.split('-');
  const is64bit = /64|s390x/.test(cpu);
  return Object.entries({
    isLinux: kernel === 'linux',
    isGnu: kernel === 'linux',
    isDarwin: kernel === 'darwin',
    isFreeBSD: kernel === 'freebsd',
    isBSD: kernel === 'freebsd',
    isx86: cpu === 'x86_64' || cpu === 'i686',
    isx86_64: cpu === 'x86_64',
    isx86_32: cpu === 'i686',
    isi686: cpu === 'i686',
    isAarch: cpu === 'aarch64' || cpu.startsWith('arm'),
    isAarch64: cpu === 'aarch64',
    isAarch32: cpu.startsWith('arm'),
    is64bit,
    is32bit: !is64bit,
  })
    .map(([name, holds]) => `${name} = ${holds};`)
    .join(' ');
}

function platformOf(system: string): string {
  return `
    let
      predicates = { ${predicatesOf(system)} system = "${system}"; };
      platform = lib.systems.elaborate "${system}" // predicates;
      platforms = { hostPlatform = platform; buildPlatform = platform; targetPlatform = platform; };
      stdenv = prev.stdenv // predicates // platforms;
    in platforms // { inherit stdenv; stdenvNoCC = stdenv; clangStdenv = stdenv; system = "${system}"; }`;
}

/** Nix source to lay over the package set, so that it shows what each package downloads on that system. */
export function overlayFor(system: string): string {
  const platform = system === MAIN_SYSTEM ? '{ }' : platformOf(system);
  return `final: prev: let ${FETCHERS} ${HELPERS} in fetchers // helpers // (${platform})`;
}
