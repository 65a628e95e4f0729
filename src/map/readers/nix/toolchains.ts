import type { EntryKind, Hints, Wanted } from '../../tree.ts';
import { likelyImports } from './likely-imports.ts';

// Evaluating one of nixpkgs' builders leads through a dozen files, each known only once the one before has been read.
// These lists let a remote tree fetch them together. They are hints: a wrong or missing one changes no answer.
//
// They cannot be derived from the files: `likelyImports` does that, but only once a file has arrived, which is the
// request that these save. And the large collections and by-name are entered by a computed name, not by a path.
// `scripts/verify/hints.js CHECKOUT` renews them: it names the paths that are gone, and those that are missing.

/** A final slash makes a directory. */
function under(folder: string, names: string): Wanted[] {
  return names.split(/\s+/).map((name) => ({
    kind: name.endsWith('/') ? 'directory' : 'file',
    path: `${folder}/${name}`.replace(/\/+$/, ''),
  }));
}

/** A name that all-packages.nix lacks is looked for in its shard of by-name. */
function shards(names: string): Wanted[] {
  return under('pkgs/by-name', names.replace(/\S+/g, '$&/'));
}

const BASICS = [
  ...under('lib', 'default.nix attrsets.nix customisation.nix fixed-points.nix lists.nix meta.nix strings.nix'),
  ...under(
    'lib',
    'filesystem.nix trivial.nix .version systems/default.nix systems/architectures.nix systems/inspect.nix',
  ),
  ...under('pkgs', 'stdenv/adapters.nix build-support/trivial-builders/default.nix build-support/buildenv/default.nix'),
  ...shards('co de en me op ov pa ru si sy us wi'),
];

const FETCHERS = under('pkgs/build-support', 'fetchgithub/default.nix fetchzip/default.nix fetchurl/default.nix');
const IMAGES = under('pkgs/build-support', 'appimage/default.nix build-fhsenv-bubblewrap/default.nix');
const PYTHON = [
  ...under(
    'pkgs/development/interpreters/python',
    'default.nix cpython/default.nix passthrufun.nix cpython/docs/default.nix',
  ),
  ...under(
    'pkgs/development/interpreters/python',
    'python-packages-base.nix mk-python-derivation.nix hooks/default.nix',
  ),
  ...under('pkgs/top-level', 'python-packages.nix'),
];
const RUBY = [
  ...under('pkgs/development/ruby-modules', 'bundler-app/default.nix bundler-env/default.nix gem/default.nix'),
  ...under('pkgs/development/ruby-modules', 'bundled-common/default.nix bundled-common/functions.nix'),
  ...under('pkgs/development', 'ruby-modules/gem-config/default.nix interpreters/ruby/default.nix'),
  ...under('pkgs/development', 'interpreters/ruby/ruby-version.nix'),
];
const PERL = [
  ...under('pkgs/development', 'interpreters/perl/default.nix interpreters/perl/interpreter.nix'),
  ...under('pkgs', 'top-level/perl-packages.nix development/perl-modules/generic/default.nix'),
];
const PHP = [
  ...under('pkgs/development/interpreters/php', 'default.nix generic.nix'),
  ...under('pkgs/build-support/php', 'builders/default.nix builders/v2/build-composer-project.nix'),
  ...under('pkgs/top-level', 'php-packages.nix'),
  ...shards('ph'),
];
const HASKELL = [
  ...under('pkgs/top-level', 'haskell-packages.nix'),
  ...under('pkgs/development/haskell-modules', 'default.nix make-package-set.nix lib/default.nix lib/compose.nix'),
  ...under('pkgs/development/haskell-modules', 'hackage-packages.nix non-hackage-packages.nix replacements-by-name/'),
  ...under('pkgs/development/haskell-modules', 'configuration-common.nix configuration-nix.nix'),
  ...under('pkgs/development/haskell-modules', 'configuration-tensorflow.nix initial-packages.nix'),
  ...shards('in no'),
];
const OCAML = [
  ...under('pkgs', 'top-level/ocaml-packages.nix build-support/ocaml/dune.nix'),
  ...under('pkgs/development', 'compilers/ocaml/generic.nix ocaml-modules/janestreet/0.17.nix'),
];
const DOTNET = [
  ...under('pkgs/development/compilers', 'dotnet/default.nix dotnet/dotnet.nix dotnet/source/packages.nix dotnet/'),
  ...shards('di fe re'),
];
const FLUTTER = [
  ...under('pkgs/development/compilers/flutter', 'default.nix sdk-symlink.nix versions/'),
  ...under('pkgs/build-support', 'dart/build-dart-application/default.nix'),
  ...under('pkgs/development/compilers/flutter', 'flutter.nix wrapper.nix build-support/build-flutter-application.nix'),
];

const GCC = [...under('pkgs/development/compilers/gcc', 'all.nix versions.nix common/libgcc.nix'), ...shards('la')];
const LLVM = [...under('pkgs/development/compilers/llvm', 'default.nix common/default.nix'), ...shards('ll')];
const CUDA = [
  ...under('pkgs', 'top-level/cuda-packages.nix stdenv/generic/check-meta.nix'),
  ...under('pkgs/development/cuda-modules', 'default.nix aliases.nix packages/ _cuda/default.nix _cuda/db/default.nix'),
  ...under('pkgs/development/cuda-modules/_cuda', 'manifests/default.nix manifests/ manifests/cuda/ lib/redist.nix'),
  ...under('pkgs/development/cuda-modules/_cuda/db/bootstrap', 'default.nix cuda.nix nvcc.nix redist.nix'),
];
const QT = [
  ...under('pkgs/top-level', 'qt6-packages.nix'),
  ...under('pkgs/development/libraries/qt-6', 'default.nix srcs.nix qtModule.nix modules/qtbase/default.nix'),
  ...shards('un'),
];
const QT5 = [
  ...under('pkgs/top-level', 'qt5-packages.nix'),
  ...under('pkgs/development/libraries/qt-5', '5.15/default.nix 5.15/srcs.nix qtModule.nix modules/qtbase.nix'),
];
const KDE = [
  ...under('pkgs/kde', 'default.nix frameworks/default.nix gear/default.nix plasma/default.nix'),
  ...under('pkgs/kde', 'lib/mk-kde-derivation.nix generated/dependencies.json generated/projects.json'),
  ...QT,
];
const LINUX = [
  ...under('pkgs/top-level', 'linux-kernels.nix'),
  ...under('pkgs/os-specific/linux/kernel', 'mainline.nix generic.nix build.nix kernels-org.json'),
];
const VIM_PLUGINS = [
  ...under('pkgs/applications/editors/vim/plugins', 'default.nix aliases.nix deprecated.json generated.nix'),
  ...under('pkgs/applications/editors/vim/plugins', 'overrides.nix cocPlugins.nix non-generated/'),
  ...under('pkgs/applications/editors/vim/plugins/nvim-treesitter', 'overrides.nix generated.nix'),
  ...under('pkgs/applications/editors/vim/plugins/utils', 'vim-utils.nix build-vim-plugin.nix'),
];
const EMACS = [
  ...under('pkgs/applications/editors/emacs', 'default.nix sources.nix make-emacs.nix elisp-packages/manual-packages/'),
  ...under('pkgs/applications/editors/emacs/elisp-packages', 'manual-packages.nix recipes-archive-melpa.json'),
  ...under('pkgs/applications/editors/emacs/elisp-packages', 'melpa-packages.nix libgenerated.nix'),
  ...under('pkgs/applications/editors/emacs/elisp-packages', 'nongnu-packages.nix nongnu-common-overrides.nix'),
  ...under('pkgs/top-level', 'emacs-packages.nix'),
];
const POSTGRESQL = [
  ...under('pkgs/servers/sql/postgresql', 'default.nix generic.nix ext.nix ext/ 14.nix 15.nix 16.nix 17.nix 18.nix'),
  ...under('pkgs/development/interpreters', 'tcl/8.6.nix tcl/generic.nix'),
  ...under('lib/systems', 'doubles.nix'),
  ...shards('py tc'),
];

export const TOOLCHAINS: Wanted[][] = [
  BASICS,
  FETCHERS,
  IMAGES,
  PYTHON,
  RUBY,
  PERL,
  PHP,
  HASKELL,
  OCAML,
  DOTNET,
  FLUTTER,
  GCC,
  LLVM,
  CUDA,
  KDE,
  LINUX,
  QT,
  QT5,
  VIM_PLUGINS,
  EMACS,
  POSTGRESQL,
];

/** Folders with a subfolder for each version, all of which are read, and what is read in each. */
const VERSIONED: Map<string, string> = new Map([
  ['pkgs/development/compilers/dotnet', '/ releases.nix 1xx/release.json 3xx/release.json'],
  ['pkgs/development/compilers/flutter/versions', 'data.json'],
]);

const SHARD = /^pkgs\/by-name\/[^/]+$/;
const byFile: Map<string, Wanted[]> = new Map(
  TOOLCHAINS.flatMap((toolchain) => toolchain.map(({ path }) => [path, [...toolchain, ...BASICS]])),
);

const COMMON = [...BASICS, ...FETCHERS, ...IMAGES, ...PYTHON, ...RUBY];
const MANY_CHANGES = 5;

/** Among many packages of nixpkgs, one nearly always leads into the common toolchains. */
function likelyForChanges(changes: readonly (readonly string[])[]): Wanted[] {
  const ofPackages = changes.filter((paths) => paths.some((path) => path.startsWith('pkgs/')));
  return ofPackages.length >= MANY_CHANGES ? COMMON : [];
}

/** What a question that lacks this will probably lack next. */
function likelyAfter({ kind, path }: Wanted): Wanted[] {
  if (kind === 'directory' && SHARD.test(path)) return BASICS;
  const versioned = [...VERSIONED.keys()].find((folder) => path.startsWith(`${folder}/`));
  return byFile.get(versioned ?? path) ?? [];
}

/** For a file outside by-name, whose attributes are about to be sought through these callers and under its name. */
export function likelyForCallers(callers: readonly string[], name: string): Wanted[] {
  const files = callers.flatMap((path): Wanted[] => [{ kind: 'file', path }, ...(byFile.get(path) ?? [])]);
  return [...files, ...shards(name.slice(0, 2).toLowerCase()), ...BASICS];
}

function likelyInVersions(folder: string, entries: ReadonlyMap<string, EntryKind>): Wanted[] {
  const names = VERSIONED.get(folder);
  return names
    ? [...entries.keys()].filter((entry) => /^\d/.test(entry)).flatMap((entry) => under(`${folder}/${entry}`, names))
    : [];
}

export const NIX_HINTS: Hints = {
  after: likelyAfter,
  inside: likelyInVersions,
  imports: likelyImports,
  forChanges: likelyForChanges,
};
