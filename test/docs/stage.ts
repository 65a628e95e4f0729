import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { folderWith, ROOT } from '../action/support.ts';
import { at, FILES, LIST, recipe, repositoryWith } from '../cli/maps/support.ts';
import { ciWorkflow, HOSTED, upkeep } from '../features/setup/support.ts';
import { tarball, recipe as tool, world } from '../features/updates/work-tree/fixture.ts';
import { nodesOf } from './pages.ts';

// The folders in which the manual's commands are run.

export interface Stage {
  folder: string;
  /** What stands in for an argument that names something outside. */
  arguments?: Record<string, string>;
  env?: NodeJS.ProcessEnv;
}

function smallNixpkgs() {
  const list = '{ stv0g = { name = "S"; github = "stv0g"; githubId = 285829; }; }';
  return repositoryWith({ [LIST]: list, [at('hello')]: recipe('hello', '[ stv0g ]') }).folder;
}

async function orchard(): Promise<Stage> {
  const { folder, git, commit } = repositoryWith({
    ...FILES,
    [LIST]: '{ keeper = { github = "Keeper"; githubId = 11; }; helper = { github = "helper"; githubId = 12; }; }',
    '.github/workflows/pull-request-target.yml': ciWorkflow('PR'),
  });
  git('branch', 'release-26.05');
  git('switch', '-q', '-c', 'my-branch');
  commit({
    [at('apple')]: recipe('apple', '[ keeper ]', { extra: 'patched = true;' }),
    [at('berry')]: `${FILES[at('berry')]}\n`,
  });
  const nixpkgs = smallNixpkgs();
  return { folder, arguments: { '../nixpkgs': nixpkgs, NIXPKGS_CHECKOUT: nixpkgs } };
}

async function initialised(): Promise<Stage> {
  const stage = await orchard();
  await upkeep(stage.folder, ['init', ...HOSTED]);
  return stage;
}

async function outdated(): Promise<Stage> {
  const { root, env, initialise } = await world({ tool: tool().replace('  src =', '\n\n\n  src =') });
  initialise();
  return { folder: root, env };
}

async function downloads(): Promise<Stage> {
  const hash = `sha256 = "${'0'.repeat(64)}";`;
  const { root, upstream } = await world({
    'tool-1.2.tar.gz': await tarball({ 'top/README': 'Hello' }),
    'pkgs/hello/package.nix': `{ fetchurl }: [ (fetchurl { ${hash} }) (fetchurl { ${hash} }) ]`,
    'pkgs/pins.nix': `fetchTarball {\n  url = "https://example.org/pin.tar.gz";\n  ${hash}\n}`,
    'pkgs/tool/gemset.nix': `{ ${hash} }`,
  });
  return {
    folder: root,
    arguments: { 'https://example.org/tool-1.2.tar.gz': `${upstream.url}/archive/tool.tar.gz`, 'PATH…': 'default.nix' },
  };
}

function yamlOn(wanted: string) {
  return nodesOf('code').find(({ page, node }) => page === wanted && node.lang === 'yaml').node.value;
}

async function scenarios(): Promise<Stage> {
  const folder = folderWith({ 'bump.yml': yamlOn('docs/reference/scenarios.md') });
  cpSync(join(ROOT, 'examples'), join(folder, 'examples'), { recursive: true });
  return { folder, arguments: { '../nixpkgs': smallNixpkgs() } };
}

async function firstMerge(): Promise<Stage> {
  const stage = await initialised();
  writeFileSync(join(stage.folder, 'first-merge.yml'), yamlOn('docs/guides/simulate.md'));
  return stage;
}

const STAGES: Record<string, () => Promise<Stage>> = {
  'docs/guides/simulate.md': firstMerge,
  'docs/guides/troubleshooting.md': initialised,
  'docs/guides/updates.md': outdated,
  'docs/reference/setup.md': initialised,
  'docs/reference/updates.md': outdated,
  'docs/reference/update-pull-requests.md': outdated,
  'docs/reference/cli.md': downloads,
  'docs/reference/scenarios.md': scenarios,
};

export function stageFor(page: string): Promise<Stage> {
  return (STAGES[page] ?? orchard)();
}
