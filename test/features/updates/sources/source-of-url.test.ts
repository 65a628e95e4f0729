import { expect, test } from 'vitest';
import { sourceOfRepository, sourceOfUrl } from '../../../../src/features/updates/sources/source-of-url.ts';

const PROJECT = { owner: 'o', repo: 'r', ref: 'v1' };
const GITHUB = { kind: 'github', ...PROJECT };
const GITLAB = { kind: 'gitlab', host: 'git.example', ...PROJECT, owner: 'o/s' };

test.each([
  ['https://github.com/o/r/archive/refs/tags/v1.tar.gz', GITHUB],
  ['https://www.github.com/o/r/archive/v1.zip', GITHUB],
  ['https://github.com/o/r/archive/v1/r-1.tar.gz', GITHUB],
  ['https://codeload.github.com/o/r/tar.gz/v1', GITHUB],
  ['https://raw.githubusercontent.com/o/r/v1/a/b', GITHUB],
  ['https://github.com/o/r/releases/download/cli%2Fv1/r.deb', { ...GITHUB, ref: 'cli/v1', isAsset: true }],
  ['https://git.example/o/s/r/-/archive/v1/r-v1.tar.bz2', GITLAB],
  ['https://git.example/api/v4/projects/o%2Fs%2Fr/repository/archive.tar.gz?sha=v1', GITLAB],
  ['https://codeberg.org/o/r/archive/v1.tar.gz', { kind: 'gitea', host: 'codeberg.org', ...PROJECT }],
  ['https://git.sr.ht/~o/r/archive/v1.tar.gz', { kind: 'git', url: 'https://git.sr.ht/~o/r', ref: 'v1' }],
  ['https://git.kernel.org/pub/r.git/snapshot/r-v1.tar.gz', { kind: 'git', url: 'https://git.kernel.org/pub/r.git' }],
  ['https://registry.npmjs.org/@o/r/-/r-1.tgz', { kind: 'npm', name: '@o/r' }],
  ['mirror://pypi/r/r-s/r_s-1.tar.gz', { kind: 'pypi', name: 'r-s' }],
  ['https://files.pythonhosted.org/packages/ab/cd/ef01/r_s-1.0-py3-none-any.whl', { kind: 'pypi', name: 'r_s' }],
  ['https://static.crates.io/crates/r/r-1.crate', { kind: 'crates', name: 'r' }],
  ['mirror://maven/org/o/r/1/r-1-all.jar', { kind: 'maven', group: 'org.o', artifact: 'r' }],
  ['https://repo1.maven.org/maven2/org/o/r/1/r-1.jar', { kind: 'maven', group: 'org.o', artifact: 'r' }],
  ['https://github.com.example/o/r/archive/v1.zip', undefined],
  ['https://github.com/o/r/files/1/r.zip', undefined],
  ['https://example.org/%zz', undefined],
  ['mirror://gnu/r/r-1.tar.gz', undefined],
  [
    'https://search.maven.org/remotecontent?filepath=org/o/r/1/r-1.jar',
    { kind: 'maven', group: 'org.o', artifact: 'r' },
  ],
  ['no address', undefined],
])('%s', (url, source) => {
  expect(sourceOfUrl(url)).toEqual(source);
});

test.each([
  ['https://github.com/o/r.git/', GITHUB],
  ['https://gitlab.com/o/s/r.git', { ...GITLAB, host: 'gitlab.com' }],
  ['git://git.example/r.git', { kind: 'git', url: 'git://git.example/r.git', ref: 'v1' }],
])('the repository %s', (url, source) => {
  expect(sourceOfRepository(url, 'v1')).toEqual(source);
});
