import type { Layout } from '../../map/types.ts';

// What each value of `layout.format` sets. A manifest that fits these keys needs no code, only an entry here.

const { raw } = String;
/** An `@login` among other words, and no part of an e-mail address. */
const AT_LOGIN = raw`(?<![\w.])@([\w-]+)`;
/** MacPorts' commands that take the version, each with the arguments before it. */
const PORT_GROUPS = ['go|perl5|ruby', 'github|gitlab|gitea|codeberg|sourcehut|bitbucket', 'R|octave']
  .map((names, index) => raw`(?:${names})\.setup(?:[ \t]+\S+){${index + 1}}`)
  .join('|');

export const FORMAT_NAMES = [
  'bazel-registry',
  'conda',
  'definitely-typed',
  'helm',
  'home-assistant',
  'macports',
  'otel-collector',
  'spack',
  'termux',
  'botmeta',
  'component-owners',
  'prow',
] as const;

export type FormatPreset = (typeof FORMAT_NAMES)[number];

export const formatPresets: Record<FormatPreset, Pick<Layout, 'packages' | 'exclude' | 'manifest' | 'centralFile'>> = {
  'bazel-registry': {
    packages: ['modules/*'],
    manifest: {
      file: 'metadata.json',
      people: 'maintainers',
      login: 'github',
      id: 'github_user_id',
      optOut: 'do_not_notify',
      version: 'versions',
    },
  },
  conda: {
    packages: ['recipe'],
    // A `meta.yaml` is a Jinja template, which no YAML parser reads.
    manifest: {
      file: ['meta.yaml', 'recipe.yaml'],
      syntax: 'text',
      people: raw`^[ \t]*recipe-maintainers:[ \t]*(\[[^\]]*|.*(?:\n[ \t]*(?:[-#].*)?$)*)`,
      entries: raw`#.*|(?:^[ \t]*-|[\[,])([^,#\n]+)`,
      loginPattern: raw`^["']?([^"']*)["']?$`,
      version: raw`^(?:\{%-? *set +version *= *|[ \t]+version: *)["']?(\d[\w.+-]*)`,
    },
  },
  'definitely-typed': {
    packages: ['types/*'],
    manifest: { file: 'package.json', people: 'owners', login: 'githubUsername', version: 'version' },
  },
  helm: {
    packages: ['charts/*'],
    manifest: {
      file: 'Chart.yaml',
      people: 'maintainers',
      login: 'url',
      loginPattern: raw`^(?:https?://)?(?:www\.)?github\.com/(@?[\w-]+)/?$`,
      version: 'version',
    },
  },
  'home-assistant': {
    packages: ['homeassistant/components/*'],
    manifest: { file: 'manifest.json', people: 'codeowners' },
  },
  macports: {
    packages: ['*/*'],
    manifest: {
      file: 'Portfile',
      people: raw`^maintainers(?:-append)?[ \t]((?:\\\n|.)*)`,
      entries: raw`(\{[^{}]*\}|[^\s\\{}]+)`,
      loginPattern: AT_LOGIN,
      nobody: ['nomaintainer', 'openmaintainer'],
      version: raw`^(?:version|${PORT_GROUPS})[ \t]+v?(\d[^\s$]*)(?!\S)`,
    },
  },
  'otel-collector': {
    packages: ['**'],
    // A component's parts have metadata too, which names nobody.
    exclude: ['*/*/internal', '**/testdata'],
    manifest: { file: 'metadata.yaml', people: 'status.codeowners.active' },
  },
  spack: {
    packages: ['repos/spack_repo/builtin/packages/*'],
    manifest: {
      file: 'package.py',
      // Comments and long strings are passed over, as a docstring may show a call.
      people: raw`(?:#.*\n?)+|"""[^]*?"""|'''[^]*?'''|^[ \t]+maintainers *(?:\(|= *\[)((?:#.*|[^()\]#])*)`,
      entries: raw`#.*|("[^"\n]*"|'[^'\n]*'|[^\s,]+)`,
      loginPattern: raw`^["'](.*)["']$`,
      version: raw`^[ \t]+version\(\s*["'](\d[^"'\n]*)`,
    },
  },
  termux: {
    packages: ['{packages,root-packages,x11-packages}/*'],
    manifest: {
      file: 'build.sh',
      people: raw`^TERMUX_PKG_MAINTAINER=([^#\n]*)`,
      entries: raw`([^,&"]+)`,
      loginPattern: AT_LOGIN,
      nobody: ['termux'],
      version: raw`^TERMUX_PKG_VERSION=["']?(\d[\w.:+~-]*)["']?[ \t]*(?:#.*)?$`,
    },
  },
  botmeta: { packages: ['plugins/**'], centralFile: '.github/BOTMETA.yml' },
  'component-owners': { packages: ['**'], centralFile: '.github/component_owners.yml' },
  // A vendored project's OWNERS name its own people.
  prow: { packages: ['**'], exclude: ['**/vendor'] },
};
