import { describe, expect, test } from 'vitest';
import { parseConfig } from '../../../src/config/load.ts';
import { detectLayout } from '../../../src/features/setup/init/detect-layout.ts';
import { filesIn } from '../../../src/features/setup/init/survey.ts';
import { githubLoginsOf } from '../../../src/map/accounts.ts';
import { OverAllowance, ReadingAllowance } from '../../../src/map/allowance.ts';
import { Ownership } from '../../../src/map/ownership.ts';
import type { Tree } from '../../../src/map/tree.ts';
import { folderOf, remote } from '../trees.ts';

interface Sample {
  folder: string;
  file: string;
  text: string;
  version?: string;
  /** Of the statement that names the people. */
  line: number;
}

/** Each names `first` and `second`, and somewhere a `third` who is no maintainer. */
const SAMPLES: Record<string, Sample> = {
  'bazel-registry': {
    folder: 'modules/zip',
    file: 'modules/zip/metadata.json',
    text: '{\n"versions": ["1.9", "1.10"],\n"maintainers": [{"github": "first", "github_user_id": 1, "name": "third"}, {"github": "second"}]}',
    version: '1.10',
    line: 3,
  },
  conda: {
    folder: 'recipes/zip',
    file: 'recipes/zip/meta.yaml',
    text: '{% set version = "1.10" %}\npackage:\n  version: {{ version }}\nextra:\n  recipe-maintainers:\n    # - third\n    - first # lead, third\n\n    - "second"\n  skip-lints:\n    - third\n',
    version: '1.10',
    line: 5,
  },
  'definitely-typed': {
    folder: 'types/zip',
    file: 'types/zip/package.json',
    text: '{"version": "1.10.9999", "author": "third",\n"owners": [{"githubUsername": "first"}, {"githubUsername": "second"}]}',
    version: '1.10.9999',
    line: 2,
  },
  helm: {
    folder: 'deploy/stable/zip',
    file: 'deploy/stable/zip/Chart.yaml',
    text: '# maintainers\nname: zip\nversion: 1.10\nmaintainers:\n- name: third\n  url: https://github.com/first\n- url: https://www.GitHub.com/second/\n',
    version: '1.10',
    line: 4,
  },
  'home-assistant': {
    folder: 'custom_components/zip',
    file: 'custom_components/zip/manifest.json',
    text: '{"domain": "third", "codeowners": ["first", "second"]}',
    line: 1,
  },
  macports: {
    folder: 'archivers/zip',
    file: 'archivers/zip/Portfile',
    text: 'PortSystem 1.0\ngithub.setup third zip 1.10 v\nmaintainers {example.org:third @first} \\\n  @second openmaintainer\ndescription @third\n',
    version: '1.10',
    line: 3,
  },
  'otel-collector': {
    folder: 'extension/storage/zip',
    file: 'extension/storage/zip/metadata.yaml',
    text: 'status:\n  codeowners:\n    emeritus: [third]\n    active: ["first", "second"]\n',
    line: 4,
  },
  spack: {
    folder: 'spack_repo/own/packages/zip',
    file: 'spack_repo/own/packages/zip/package.py',
    text: 'from spack.package import *\nclass Zip(Package):\n    # maintainers("third")\n    maintainers(\n        "first",  # not "third" (retired)\n    )\n    maintainers(\'second\')\n    version("main")\n    version("1.10")\n',
    version: '1.10',
    line: 4,
  },
  termux: {
    folder: 'tur/zip',
    file: 'tur/zip/build.sh',
    text: 'TERMUX_PKG_VERSION="1.10"\nTERMUX_PKG_MAINTAINER="A <a@third> @first, @second & @termux" # @third\n',
    version: '1.10',
    line: 2,
  },
  botmeta: {
    folder: 'plugins/modules/zip_add.py',
    file: '.github/BOTMETA.yml',
    text: 'files:\n  plugins/: first\n  $modules/zip_:\n    maintainers: $team $none\n  $modules/zip_add.py:\n    ignore: Third\n  $modules/tar:\nmacros:\n  modules: plugins/modules\n  none:\n  team: ["second", third]\n',
    line: 3,
  },
  'component-owners': {
    folder: 'src/zip',
    file: '.github/component_owners.yml',
    text: 'components:\n  /src/zip/:\n    - "first"\n    - "second"\n  src/zi: third\n  /: third\n',
    line: 2,
  },
  prow: {
    folder: 'pkg/zip',
    file: 'pkg/zip/OWNERS',
    text: 'reviewers: [third]\napprovers:\n- "first"\n- "second"\nemeritus_approvers: [third]\n',
    line: 2,
  },
};

function filesOf({ folder, file, text }: Sample) {
  return { [folder.endsWith('.py') ? folder : `${folder}/README`]: '', [file]: text };
}

function layoutOf(layout: object) {
  return parseConfig(JSON.stringify({ layout }), 'upkeep.yml').layout;
}

function detect(tree: Tree) {
  return detectLayout(tree, filesIn(tree), 'NixOS/nixpkgs');
}

async function open(format: string, files: Record<string, string> = {}) {
  const sample = filesOf(SAMPLES[format]);
  const { keys } = await detect(folderOf(sample));
  expect(keys.format).toBe(format);
  return new Ownership(remote(folderOf({ ...sample, ...files })), layoutOf(keys));
}

async function mapOf(ownership: Ownership) {
  return [...(await ownership.packages(await ownership.names())).values()];
}

describe.each(Object.entries(SAMPLES))('%s', (format, { folder, file, text, version = null, line }) => {
  test('is recognised, and gives its people, its version and their line', async () => {
    const ownership = await open(format);
    const packages = await mapOf(ownership);
    expect(packages).toMatchObject([{ folder, version, lacksOnlyIds: true }]);
    expect(githubLoginsOf(packages[0])).toEqual(['first', 'second']);
    expect(await ownership.origin(folder)).toEqual({ file, line });
  });

  test('reads the same as people save it', async () => {
    const saved = `\uFEFF${text
      .replace(/(?<!@)first/, '@first')
      .replace('second', 'SeCond')
      .replaceAll('\n', '\r\n')}`;
    expect(await mapOf(await open(format, { [file]: saved }))).toEqual(await mapOf(await open(format)));
  });

  test('tells a change of people from any other', async () => {
    const ownership = await open(format);
    const changes = [`${text}\n`, text.replace('second', 'fourth')].map((next) => ({
      folder,
      files: new Map([[file, next]]),
    }));
    const { statement } = (await ownership.details([folder])).get(folder);
    const after = await ownership.afterChange(changes, {}, new ReadingAllowance());
    expect(after.map((state) => state.statement === statement)).toEqual([true, false]);
  });
});

const LAUGHS = [
  'a0: &a0 [x, x]',
  ...Array.from({ length: 40 }, (_, at) => `a${at + 1}: &a${at + 1} [*a${at}, *a${at}]`),
].join('\n');

test.each([
  ['bazel-registry', '{\n"maintainers": [\n{"github": "a"},\n]}', ":4: this is not valid JSON: Unexpected token ']'"],
  ['bazel-registry', '{\n"a": 1\n"b": 2}', ":3: this is not valid JSON: Expected ',' or '}'"],
  ['bazel-registry', '{\n"maintainers": [', ':2: this is not valid JSON: it ends too early'],
  ['bazel-registry', '[]', ':1: expected keys and values'],
  ['bazel-registry', '{\n"maintainers": "a"}', ':2: expected a list of entries with github in maintainers'],
  [
    'bazel-registry',
    '{"maintainers": [{"github": "a",\n"github_user_id": "a1"}]}',
    ':2: expected a number in github_user_id',
  ],
  [
    'bazel-registry',
    '{"maintainers": [\n{"name": "A", "email": "a@b.c"}]}',
    ':2: there is no GitHub login for "A <a@b.c>", and an e-mail',
  ],
  ['helm', 'name: a\nmaintainers:\n\t- url: b', ':3: Tabs are not allowed'],
  ['helm', 'name: a\nmaintainers:\n- url: https://github.com/a/b', ':3: there is no GitHub login'],
  ['helm', 'maintainers: [{ url: "https://github.com.example.org/a" }]', ':1: there is no GitHub login'],
  ['helm', LAUGHS, ':2: its aliases cannot be expanded'],
  ['helm', '['.repeat(100_000), ':1: nested more than'],
  ['helm', '#'.repeat(2 << 20), ' is larger than 1 MiB'],
  ['helm', 'a\0', ' is not text'],
  ['spack', 'class A:\n    maintainers(*others)\n', ':2: there is no GitHub login for "*others"'],
  ['conda', 'extra:\n  recipe-maintainers:\n    - {{ lead }}\n', ':3: there is no GitHub login'],
  ['otel-collector', 'type: a\nstatus: beta', ':2: expected keys and values in status'],
  ['prow', 'labels: []\napprovers: { a: b }', ':2: expected a list of logins in approvers'],
  ['botmeta', 'files:\n  plugins/:\n    maintainers: $gone', ':3: $gone is not among the macros'],
  ['botmeta', 'files:\n  plugins/:\n    maintainers: a\n    ignore: a.', ':4: "a." is ignored, but is no login'],
  ['component-owners', 'components:\n  src/zip:\n    - a: b', ':2: expected a list of logins in src/zip'],
])('a malformed file of %s leaves its package incomplete (%#)', async (format, text, cause) => {
  const { file } = SAMPLES[format];
  const packages = await mapOf(await open(format, { [file]: text }));
  expect(packages).toMatchObject([{ complete: false, maintainers: [], reason: expect.stringContaining(file + cause) }]);
  expect([githubLoginsOf(packages[0]), packages[0].lacksOnlyIds]).toEqual([[], undefined]);
});

test.each([
  ['macports', 'PortSystem 1.0\nR.setup\tcran cran zip4 0.3-1\n', '0.3-1'],
  ['macports', 'PortSystem 1.0\nperl5.setup 2Zip v2.212 ../by-authors\n', '2.212'],
  ['bazel-registry', '{"versions": ["1.10", "1.9"]}', '1.10'],
  ['bazel-registry', '{"versions": ["2.0-rc1", "2.0"]}', '2.0'],
  ['termux', 'TERMUX_PKG_VERSION="1.2" # Pinned. \n', '1.2'],
])('the version of %s is found in %j', async (format, text, version) => {
  expect(await mapOf(await open(format, { [SAMPLES[format].file]: text }))).toMatchObject([{ version }]);
});

test.each([
  [
    'spack',
    'class Zip:\n    """Say\n    maintainers("third")\n    """\n    # """\n    maintainers("first")\n    """"""',
  ],
  ['botmeta', 'files: { plugins/: $all }\nmacros: { all: $some $all, some: first }'],
  ['prow', 'approvers:\n- @first'],
])('in %s, %j names only one', async (format, text) => {
  const packages = await mapOf(await open(format, { [SAMPLES[format].file]: text }));
  expect([githubLoginsOf(packages[0]), packages[0].lacksOnlyIds]).toEqual([['first'], true]);
});

test('a manifest of your own, in TOML, and one that is malformed beside it', async () => {
  const manifest = {
    file: 'plugin.toml',
    people: 'plugin.people',
    login: 'github',
    id: 'id',
    optOut: 'quiet',
    version: 'plugin.version',
  };
  const tree = folderOf({
    'plugins/a/plugin.toml': '[plugin]\nversion = "2"\n[[plugin.people]]\ngithub = "First"\nid = 1\nquiet = true',
    'plugins/b/plugin.toml': '[plugin]\nversion = ',
    'plugins/c/plugin.toml': '',
    'plugins/d/README': '',
  });
  expect(await mapOf(new Ownership(tree, layoutOf({ packages: ['plugins/*'], manifest })))).toMatchObject([
    {
      name: 'a',
      complete: true,
      version: '2',
      maintainers: [{ id: 1, login: 'first' }],
      audience: { quiet: ['first'] },
    },
    { name: 'b', complete: false, reason: expect.stringMatching(/^plugins\/b\/plugin\.toml:2: Invalid TOML/) },
    { name: 'c', complete: true, maintainers: [] },
  ]);
});

test.each([
  [
    { 'pkg/OWNERS': 'approvers: [Team]', OWNERS: 'approvers: [root]', OWNERS_ALIASES: 'aliases: { team: [007] }' },
    ['007', 'first', 'root', 'second'],
  ],
  [{ 'pkg/OWNERS': 'options: { no_parent_owners: yes }', OWNERS: 'approvers: [root]' }, ['first', 'second']],
  [
    { 'pkg/OWNERS': 'filters: { ".*": { approvers: [all] }, "go$": { approvers: [some] } }' },
    ['all', 'first', 'second'],
  ],
  [{ 'pkg/OWNERS': '[', OWNERS: 'approvers: [root]' }, ['first', 'second']],
  [{ OWNERS_ALIASES: '[' }, []],
])('under %j a folder inherits %j', async (files, logins) => {
  expect(githubLoginsOf((await (await open('prow', files)).packagesIn(['pkg/zip'])).get('pkg/zip'))).toEqual(logins);
});

describe("a stranger's manifest", () => {
  function propose(ownership: Ownership, { folder, file }: Sample, text: string) {
    return ownership.afterChange([{ folder, files: new Map([[file, text]]) }], {}, new ReadingAllowance());
  }

  test.each([
    ['spack', '    maintainers(', '#('],
    ['spack', '    maintainers("', ' '],
    ['spack', '', '    version(\n'],
    ['conda', 'recipe-maintainers:', '\n '],
    ['conda', '', 'recipe-maintainers: [\n'],
    ['macports', 'maintainers ', '{'],
    ['macports', 'maintainers ', '\\\n'],
    ['termux', 'TERMUX_PKG_VERSION=', '1+'],
    ['bazel-registry', '', '['],
  ])('makes no preset backtrack: %s, %j then %j', async (format, start, repeated) => {
    const text = start + repeated.repeat(1_000_000 / repeated.length);
    expect(await propose(await open(format), SAMPLES[format], text)).toMatchObject([{ maintainers: [] }]);
  });

  test('is cut off where a configured pattern does', async () => {
    const layout = layoutOf({ format: 'termux', packages: ['tur/*'], manifest: { people: '^(a+)+b' } });
    const ownership = new Ownership(folderOf(filesOf(SAMPLES.termux)), layout);
    await expect(propose(ownership, SAMPLES.termux, 'a'.repeat(60))).rejects.toThrow(OverAllowance);
  }, 120_000);

  test('pays for a list each time that an alias brings it back', async () => {
    const filters = Array.from({ length: 900 }, (_, at) => `  f${at}: { approvers: *all }`);
    const text = `all: &all ${'a '.repeat(100_000)}\nfilters:\n${filters.join('\n')}`;
    await expect(propose(await open('prow'), SAMPLES.prow, text)).rejects.toThrow('too much time or memory');
  });

  test('may have any value where a flag belongs', async () => {
    const text = '{"maintainers": [{"github": "a", "do_not_notify": {"toString": 1}}]}';
    expect(await propose(await open('bazel-registry'), SAMPLES['bazel-registry'], text)).toMatchObject([
      { logins: ['a'] },
    ]);
  });

  test('costs no listing for each folder of a made-up path', async () => {
    const tree = remote(folderOf(filesOf(SAMPLES.prow)));
    const folders = await new Ownership(tree, layoutOf({ format: 'prow' })).foldersOf([`pkg/zip/${'a/'.repeat(500)}b`]);
    expect([[...folders.values()], tree.batches.flat().length]).toEqual([['pkg/zip'], 3]);
  });
});

describe('init', () => {
  const chart = SAMPLES.helm.text;
  const services = {
    CODEOWNERS: '/services/mail/ @first',
    ...Object.fromEntries([1, 2, 3, 4].map((at) => [`services/mail/${at}`, ''])),
  };

  test.each([
    [
      'leaves out subcharts and samples',
      ['charts/a', 'charts/a/charts/b', 'incubator/test', 'tests/charts/c', '_test/d', 'sample'],
      ['charts/*', 'incubator/*'],
    ],
    ['takes charts at the top', ['a', 'b'], ['*']],
    ['takes categories as a whole', [1, 2, 3, 4, 5, 6].map((at) => `charts/${at}/a`), ['charts/*/*']],
  ])('%s', async (_, folders, packages) => {
    const tree = folderOf(Object.fromEntries(folders.map((folder) => [`${folder}/Chart.yaml`, chart])));
    expect((await detect(tree)).keys).toEqual({ format: 'helm', packages });
  });

  describe('with charts that give only names', () => {
    const charts = (...entries: string[]) =>
      Object.fromEntries(entries.map((entry, at) => [`charts/c${at}/Chart.yaml`, `name: c\nmaintainers: [${entry}]`]));
    const ci = (run: string) => ({
      '.github/workflows/lint.yml': JSON.stringify({ on: 'pull_request', jobs: { lint: { steps: [{ run }] } } }),
    });
    const PROFILE = '{ name: third, url: "https://github.com/second" }';
    const NAMED = charts('{ name: First, email: a@example.org }', PROFILE, '{ name: Two Words }');
    const OFF = 'validate-maintainers: false';

    test.each([
      ['runs ct lint', ci('ct lint --all'), true],
      ['has the check off only in a comment', { ...ci('ct lint --config ./ci/a.yml'), 'ci/a.yml': `# ${OFF}` }, true],
      ['does not lint', ci('ct install'), false],
      ['has the check off by a flag', ci('ct lint --validate-maintainers=false'), false],
      ['has it off in the usual file', { ...ci('ct lint'), 'ct.yaml': OFF }, false],
      ['has it off in another', { ...ci('ct lint --config=ci/a.yml'), 'ci/a.yml': OFF }, false],
      ['has settings that cannot be found', ci('ct lint --config "$SETTINGS"'), false],
    ])('takes them for logins or offers to, where CI %s', async (_, files, isTaken) => {
      const tree = folderOf({ ...NAMED, ...files });
      const { keys, hasLoginLikeNames = false } = await detect(tree);
      const logins = (await mapOf(new Ownership(tree, layoutOf(keys)))).map(githubLoginsOf);
      expect([logins, hasLoginLikeNames]).toEqual([[isTaken ? ['first'] : [], ['second'], []], !isTaken]);
    });

    test('only offers to where most charts link a profile', async () => {
      const found = await detect(folderOf({ ...charts(PROFILE, PROFILE, '{ name: first }'), ...ci('ct lint') }));
      expect([found.keys.manifest, found.hasLoginLikeNames]).toEqual([undefined, true]);
    });

    test('prefers an owners file to one name on every chart', async () => {
      const files = {
        ...charts('{ name: acme }', '{ name: acme }'),
        ...ci('ct lint'),
        CODEOWNERS: '/charts/c0/ @first',
      };
      expect((await detect(folderOf(files))).kind).toBe('owners');
    });
  });

  test("prefers an owners file to an application's one chart", async () => {
    expect((await detect(folderOf({ ...services, 'deploy/app/Chart.yaml': chart }))).kind).toBe('owners');
  });

  test('is not misled by the name of a file', async () => {
    const files = {
      'packages/a/package.json': '{"owners": []}',
      'packages/a/build.sh': 'make',
      'packages/a/OWNERS': 'a@example.org',
    };
    expect((await detect(folderOf(files))).kind).toBe('unknown');
  });
});

test.each([
  [{ format: 'helm', ownersFile: 'CODEOWNERS' }, 'layout.ownersFile: expected only one map'],
  [{ format: 'helm', centralFile: 'a.yml' }, 'layout.centralFile: expected it only with'],
  [{ format: 'prow', manifest: {} }, 'layout.manifest: expected none'],
  [{ manifest: { file: 'a.json' } }, 'expected both file and people'],
  [
    { manifest: { file: 'a', people: '(' } },
    'layout.manifest.people: expected a regular expression (Unterminated group)',
  ],
  [{ manifest: { file: 'a', people: 'owners' } }, 'with a group in parentheses'],
  [{ format: 'spack', manifest: { id: 'id' } }, 'layout.manifest.id: expected it only where the syntax is not text'],
])('the layout %j is refused', (layout, message) => {
  expect(() => layoutOf(layout)).toThrow(message);
});
