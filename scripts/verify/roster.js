// Runs the roster's checks and its scheduled job on the lists of a nixpkgs checkout, which is only read. The simulated
// GitHub gets an account for every entry and the teams that `github-teams.json` describes, so a sync has to arrive at
// the very same bytes. Needs `npm run build`.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSource } from '../load-source.js';

const [LIST, TEAMS, SYNCED] = ['maintainer-list.nix', 'team-list.nix', 'github-teams.json'].map(
  (name) => `maintainers/${name}`,
);
const NEWCOMER = 'upkeep-newcomer';
const NEWCOMER_ID = 999_999_999;

/** The synced file has the later word on logins. People are given in reverse, so that their order is not inherited. */
function worldOf(listed, files) {
  const synced = Object.entries(JSON.parse(files[SYNCED])).reverse();
  const logins = new Map(listed.map(({ id, login }) => [id, login]));
  const teams = { 'nixpkgs-committers': { access: 'write', members: [] } };
  for (const [slug, { maintainers, members, description, ...team }] of synced) {
    for (const [login, id] of Object.entries({ ...maintainers, ...members })) logins.set(id, login);
    const roles = { maintainers: Object.keys(maintainers).reverse(), members: Object.keys(members).reverse() };
    teams[slug] = {
      ...team,
      ...roles,
      description: description ?? undefined,
      access: 'none',
      parent: 'nixpkgs-maintainers',
    };
  }
  return {
    repository: 'NixOS/nixpkgs',
    users: { ...Object.fromEntries([...logins].map(([id, login]) => [login, id])), [NEWCOMER]: NEWCOMER_ID },
    teams: { 'nixpkgs-maintainers': { access: 'triage', members: [...logins.values()] }, ...teams },
    mergeQueue: false,
    token: 'app',
    permissions: { members: 'write', administration: 'read' },
    branches: { master: { ...files, '.github/upkeep.yml': 'preset: nixpkgs' } },
  };
}

async function check(checkout) {
  const upkeep = await loadSource(
    'src/config/load.ts',
    'src/jobs/run.ts',
    'src/features/roster/read-lists.ts',
    'src/features/roster/tend-roster.ts',
    'src/map/folder-tree.ts',
    'src/features/roster/rules/entries.ts',
    'src/features/roster/rules/lists.ts',
    'src/simulator/github/index.ts',
  );
  const { roster, layout } = upkeep.parseConfig('preset: nixpkgs', 'upkeep.yml');
  const lists = await upkeep.readLists(new upkeep.FolderTree(checkout), layout);
  const problems = upkeep.auditLists(roster, lists);
  console.log(`entries: ${lists.maintainers.size}; teams: ${lists.teams.size}; findings: ${problems.length}`);
  for (const { level, text } of problems) console.log(`  ${level}: ${text}`);

  const files = Object.fromEntries(
    [LIST, TEAMS, SYNCED].map((path) => [path, readFileSync(join(checkout, path), 'utf8')]),
  );
  const github = await upkeep.startGitHub(worldOf(upkeep.accountsIn(lists), files));
  const sleep = async (milliseconds) => github.advance(milliseconds);
  const access = { apiUrl: github.url, token: github.token, repository: 'NixOS/nixpkgs', sleep };
  try {
    const first = await upkeep.tendRoster(access);
    console.log(`first run: ${JSON.stringify(github.takeCounts())}; synced file: ${first.sync.status}`);
    const second = await upkeep.tendRoster(access);
    console.log(
      `second run: ${JSON.stringify(github.takeCounts())}; report: ${github.issues()[0]?.body.length} characters`,
    );

    const entry = `  ${NEWCOMER} = { name = "Newcomer"; github = "${NEWCOMER}"; githubId = ${NEWCOMER_ID}; };\n}\n`;
    github.open({
      by: NEWCOMER,
      title: `maintainers: add ${NEWCOMER}`,
      files: { [LIST]: files[LIST].replace(/\}\s*$/, entry) },
    });
    const { pulls } = await upkeep.runBot({ ...access, trigger: { kind: 'pull', number: github.pulls()[0].number } });
    const { reviews, reviewers } = github.pulls()[0];
    console.log(`a correct new entry: ${JSON.stringify(github.takeCounts())}; reviews: ${reviews.length}`);

    const faults = [...first.errors, ...second.errors, ...second.changes, ...pulls[0].errors, ...reviews, ...reviewers];
    for (const fault of faults) console.log(`  ${fault}`);
    return problems.every(({ level }) => level === 'note') && faults.length === 0 && first.sync.status === 'current'
      ? 0
      : 1;
  } finally {
    await github.close();
  }
}

const [checkout] = process.argv.slice(2);
if (!checkout || !existsSync(join(checkout, SYNCED)) || !existsSync(join(ROOT, 'dist'))) {
  console.error('usage: npm run build && node scripts/verify/roster.js NIXPKGS_CHECKOUT');
  process.exit(2);
}
process.exitCode = await check(checkout);
