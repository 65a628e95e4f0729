import picomatch from 'picomatch';
import { describe, expect, test } from 'vitest';
import { z } from 'zod';
import { ConfigError } from '../../src/config/config-error.ts';
import { loadConfig, parseConfig } from '../../src/config/load.ts';
import { parseYamlFile } from '../../src/config/yaml-file.ts';
import { UnreadableFile } from '../../src/map/tree.ts';

const parse = (text?: string) => parseConfig(text, 'c.yml');

function refusal(text: string) {
  try {
    parse(text);
  } catch (error) {
    expect(error).toBeInstanceOf(ConfigError);
    return (error as Error).message;
  }
  throw new Error('the file was accepted');
}

describe('defaults and presets', () => {
  test.each([undefined, '', '# nothing\n', '---\n', '{}', 'merge:\n  checks:\n  # method: squash\nlabels:\n'])(
    '%j gives the defaults',
    (text) => {
      expect(parse(text)).toMatchObject({
        command: '/',
        teams: { committers: null, maintainers: null },
        merge: { enabled: true, branches: [], checks: { required: [], timeoutHours: 72 } },
        reviews: { limit: 15 },
      });
    },
  );

  test('mappings are laid over the preset key by key, and lists replace', () => {
    const config = parse(
      'preset: nixpkgs\nteams: {maintainers: null}\nmerge: {branches: [main], checks: {timeoutHours: 1}}\nlabels: {packageNew: false}',
    );
    expect(config.teams).toEqual({ committers: 'nixpkgs-committers', maintainers: null });
    expect(config.merge.branches).toEqual(['main']);
    expect(config.merge.checks).toEqual({
      required: ['no PR failures'],
      ignored: [],
      timeoutHours: 1,
      allowNone: false,
    });
    expect(config.labels).toMatchObject({ packageNew: false, oneApproval: '12.approvals: 1' });
    expect(parse('preset: nixpkgs').labels.packageNew).toBe('8.has: package (new)');
  });

  test('a blank section keeps what the preset says', () => {
    expect(parse('preset: nixpkgs\nteams:\n  # committers: x\n')).toEqual(parse('preset: nixpkgs'));
  });

  test('the nixpkgs preset merges into development branches only', () => {
    const allowed = picomatch(parse('preset: nixpkgs').merge.branches);
    const development = [
      'master',
      'release-25.11',
      'staging',
      'staging-next-25.11',
      'staging-nixos',
      'haskell-updates',
    ];
    const others = ['nixos-unstable', 'nixpkgs-25.11-darwin', 'python-updates', 'staging-wip', 'x/master', 'main'];
    expect([...development, ...others].filter((branch) => allowed(branch))).toEqual(development);
  });

  test.each(['\r\n', '\r'])('reads a byte-order mark and %j line ends', (end) => {
    expect(parse(`\uFEFFmerge:${end}  method: squash${end}`).merge.method).toBe('squash');
  });

  test('aliases and merge keys work', () => {
    const { merge } = parse('merge:\n  trustedAuthors:\n  - &a {login: a, branch: x}\n  - {<<: *a, login: b}');
    expect(merge.trustedAuthors[1]).toEqual({ login: 'b', branch: 'x' });
  });
});

describe('mistakes', () => {
  test('are reported together, in the order of the file', () => {
    expect(refusal('reviews:\n  limt: 3\nmerge:\n  method: sqash\n  enabled: no\n').split('\n')).toEqual([
      'c.yml:2: unknown key "reviews.limt"; the nearest valid key is "limit"',
      'c.yml:4: merge.method: expected "auto" or "merge" or "squash" or "rebase", but found "sqash"; the nearest valid value is "squash"',
      'c.yml:5: merge.enabled: expected true or false, but found "no"',
    ]);
  });

  test.each([
    ['preset: NixPkgs', /:1: .*nearest valid value is "nixpkgs"/],
    ['merge:\nmethod: squash', /:2: .*indent it as "merge.method"/],
    ['merge:\n  trustedAuthors:\n    - login: a\n      brnch: b', /:4: .*nearest valid key is "branch"/],
    ['merge:\n  trustedAuthors:\n    - id: 3', /:3: .*login is missing/],
    ['merge:\n  trustedAuthors: [{login: "@a"}]', /:2: .*without @/],
    ['merge:\n  branches: main', /:2: .*expected a list, but found "main"/],
    ['merge:\n  branches:\n    - main\n    - "!wip"', /:4: .*leading !/],
    ['merge:\n  branches:\n    - !wip', /:3: .*starts with ! in quotes/],
    ['merge:\n  branches:\n    - *-stable', /:3: .*starts with \* in quotes/],
    ['merge:\n  checks:\n    required:', /:3: .*expected a list, but found nothing/],
    ['reviews: {limit: 0}', /:1: .*at least 1, but found 0/],
    ['reviews: {limit: 1.5}', /whole number/],
    ['command: @bot', /:1: .*in quotes/],
    ['command: /merge', /only what comes before "merge"/],
    ['command: " "', /one line/],
    ['teams: {committers: "@org/core"}', /slug/],
    ['owners: [../OWNERS]', /path from the repository root/],
    ['layout: {packages: ["pkgs/**/*"]}', /to end in \*\* or \.nix/],
    ['layout: {packages: ["{a/b,c}/*"]}', /inside braces/],
    ['labels:\n  packageNew: true', /:2: .*or false, but found true/],
    [`labels:\n  packageNew: ${'x'.repeat(51)}`, /:2: .*up to 50/],
    ['labels:\n  packageNew: Package Update', /:2: .*is also labels.packageUpdate/],
    ['preset: nixpkgs\nlabels:\n  twoApprovals: "12.approvals: 1"', /:3: .*is also labels.oneApproval/],
    ['labels:\n  packageNew: neu \uFFFD', /:2: .*UTF-8/],
    ['command: a\ncommand: b', /:2: the key "command" is written twice/],
    ['command: a\n---\ncommand: b', /:2: a second document/],
    ['merge:\n\tenabled: true', /:2: Tabs/],
    ['merge:\n  enabled: true\n\tmethod: auto', /:3: .*not tabs/],
    ['preset:\u00A0nixpkgs\ncommand: /', /:1: .*no-break space/],
    ['merge:\n  blockingLabels: [on\u00A0hold]', /:2: .*no-break/],
    ['merge:\n  blockingLabels: [hold\u200B]', /:2: .*zero-width/],
    ['merge:\n  freezes:\n    - from:\u00A02027-01-01', /:3: .*no-break space/],
    ['```yaml\ncommand: /\n```', /:1: .*Markdown fence/],
    ['- a', /:1: the file: expected a mapping/],
    ['__proto__: {command: x}', /unknown key "__proto__"/],
    ['? [a]\n: b', /plain text/],
    ['a\0:\0', /not text/],
  ])('%j', (text, message) => {
    expect(refusal(text)).toMatch(message);
  });

  test('a key inside one choice of a union is explained', () => {
    const schema = z.object({ step: z.union([z.string(), z.strictObject({ title: z.string() })]) });
    expect(() => parseYamlFile('step:\n  titel: x', 's.yml', schema)).toThrow(
      /s.yml:2: .*nearest valid key is "title"/,
    );
  });
});

describe('limits', () => {
  const laughs = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} [${`*a${n}, `.repeat(9)}]`).join('\n');
  const merges = Array.from({ length: 12 }, (_, n) => `a${n + 1}: &a${n + 1} {<<: [${`*a${n}, `.repeat(9)}]}`);

  test.each([
    ['size', `# ${'x'.repeat(1 << 20)}`, /larger than 1 MiB/],
    ['flow nesting', `a: ${'['.repeat(20_000)}`, /:1: nested more than 32/],
    ['block nesting', `${'- '.repeat(20_000)}x\na: b`, /:1: nested more than 32/],
    ['alias expansion', `a0: &a0 [x]\n${laughs}`, /:\d+: with its aliases written out/],
    ['merge key expansion', `a0: &a0 {x: y}\n${merges.join('\n')}`, /:\d+: with its aliases written out/],
    ['one large anchor', `a: &a [${'1,'.repeat(200)}]\nb: [${'*a, '.repeat(600)}]`, /:2: with its aliases written out/],
    ['one long anchor', `a: &a ${'x'.repeat(100_000)}\nb: [${'*a, '.repeat(200)}]`, /:2: with its aliases written out/],
    ['many values', `owners: [${'1,'.repeat(50_000)}]`, /:1: more than 100000 keys, values/],
    ['many stray marks', ']'.repeat(100_001), /:1: more than 100000 keys, values/],
    ['many bad escapes', `command: "${'\\q'.repeat(100_001)}"`, /:1: more than 100000 keys, values/],
    ['problems read', Array.from({ length: 20_000 }, (_, n) => `k${n}: 1`).join('\n'), /and many more$/],
    ['alias count', `a: &a x\nb: [${'*a, '.repeat(1001)}]`, /:2: more than 1000 aliases/],
    ['alias cycle', 'merge: &a\n  checks: *a', /:2: \*a is inside its own anchor/],
    ['problems shown', Array.from({ length: 60 }, (_, n) => `k${n}: 1`).join('\n'), /and 10 more$/],
  ])('%s', (_name, text, message) => {
    expect(refusal(text)).toMatch(message);
  });

  test.each([
    ['size', `a: b\n# ${'x'.repeat((1 << 20) - 7)}`],
    ['nesting', `${'['.repeat(32)}${']'.repeat(32)}`],
    ['aliases', `a: &a x\nb: [${'*a, '.repeat(1000)}]`],
  ])('a file at the limit of %s is read', (_name, text) => {
    expect(parseYamlFile(text, 'c.yml', z.unknown()).value).toBeTruthy();
  });
});

describe('loadConfig', () => {
  const empty = { read: () => undefined, list: () => undefined };

  test('only the default file may be missing', async () => {
    expect(await loadConfig(empty)).toEqual(parse());
    await expect(loadConfig(empty, 'other.yml')).rejects.toThrow(/other.yml: no such file/);
  });

  test('an unreadable file is a configuration error', async () => {
    function read(): never {
      throw new UnreadableFile('not text');
    }
    await expect(loadConfig({ ...empty, read })).rejects.toBeInstanceOf(ConfigError);
  });
});
