import {
  FORGET_TOKEN,
  NIX_INSTALLER,
  type Permissions,
  PREPARE_PERMISSIONS,
  READ_TEAMS,
  UPDATE_PERMISSIONS,
} from '../conventions.ts';
import type { Choices } from './choices.ts';
import { access, CHECKOUT, lines, upkeepStep, usingUpkeep } from './workflows.ts';

const FOLDER = '${{ runner.temp }}/hand-over';
const ARTIFACT = 'hand-over-${{ matrix.shard }}';
const DISPATCH: Permissions = { actions: ['write', 'start a run for one package'] };

const SHARED_INPUTS = [
  `hand-over: ${FOLDER}`,
  'packages: ${{ inputs.packages }}',
  'to: ${{ inputs.to }}',
  'shard: ${{ matrix.shard }}/${{ strategy.job-total }}',
];

const CHECK_OUT = `      - uses: ${CHECKOUT}
        with:
          persist-credentials: false`;

function runners({ shards }: Choices): string {
  return `    runs-on: ubuntu-latest
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        shard: [${Array.from({ length: shards }, (_, index) => index + 1).join(', ')}] # add numbers, in both jobs, to share the packages among more runners`;
}

function prepareJob(choices: Choices): string {
  const { app } = choices;
  const bot = app ? [`bot: ${app}[bot] # whose pull requests are upkeep's`] : [];
  const plain = { ...choices, app: undefined };
  return lines(
    '  # Runs Nix, update scripts and builds. Give it no secret and no write permission: a script can read all it has.',
    '  prepare:',
    runners(choices),
    access(plain, PREPARE_PERMISSIONS),
    CHECK_OUT,
    `      - uses: ${NIX_INSTALLER}@v31 # for dependency hashes, most update scripts, and builds
      - run: ${FORGET_TOKEN} # the installer stores the token there`,
    usingUpkeep(plain, 'job: prepare', ...SHARED_INPUTS, ...bot),
    `      - if: \${{ !cancelled() }}
        uses: actions/upload-artifact@v7
        with:
          name: ${ARTIFACT}
          path: ${FOLDER}
          overwrite: true
          retention-days: 1`,
  );
}

function proposeJob(choices: Choices): string {
  const permissions = { ...UPDATE_PERMISSIONS, ...(choices.app ? READ_TEAMS : DISPATCH) };
  return lines(
    `  # Holds the token, runs nothing from the repository, and checks what it is handed. It must select the same packages.
  propose:
    needs: prepare
    if: \${{ !cancelled() }}`,
    runners(choices),
    access(choices, permissions, { contents: ['read', 'check out'], ...DISPATCH }),
    CHECK_OUT,
    `      - uses: actions/download-artifact@v8
        continue-on-error: true # upkeep reports that, and still proposes what needs no Nix
        with:
          name: ${ARTIFACT}
          path: ${FOLDER}`,
    upkeepStep(choices, 'job: propose', ...SHARED_INPUTS),
    `      # A script can alter all that its run hands over, so what was made beside one is made again in a run of its own.
      - if: \${{ !cancelled() && steps.upkeep.outputs.remake && steps.upkeep.outputs.remake != '[]' }}
        uses: actions/github-script@v8
        env:
          REMAKE: \${{ steps.upkeep.outputs.remake }}
        with:
          script: |
            const workflow_id = process.env.GITHUB_WORKFLOW_REF.split('@')[0].split('/').pop();
            for (const packages of JSON.parse(process.env.REMAKE))
              await github.rest.actions.createWorkflowDispatch({ ...context.repo, workflow_id, ref: context.ref, inputs: { packages } });`,
  );
}

export function updateWorkflow(choices: Choices): string {
  return `name: upkeep updates

on:
  schedule:
    - cron: '23 */6 * * *'
  workflow_dispatch:
    inputs:
      packages:
        description: Package names; leave empty for all
      to:
        description: For one package, a version to take even if it is held

permissions: {}

cache-mode: none # or a script could plant a cache that other workflows restore

concurrency:
  group: upkeep-updates
  queue: max

jobs:
${prepareJob(choices)}

${proposeJob(choices)}
`;
}
