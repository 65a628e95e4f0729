import { stripVTControlCharacters } from 'node:util';
import { attributePath } from '../../../map/readers/nix/attributes/paths.ts';
import { packageSetExpression } from '../../../nix/real/package-set.ts';
import { type NixTool, nixFailure, nixString, runNix } from '../../../nix/real/run-nix.ts';
import type { ProcessResult } from '../../../support/run-process.ts';
import { type Job, timeoutOf } from '../job.ts';
import { fail, skip } from '../stop.ts';
import { buildEnvironment } from './environment.ts';
import type { Workspace } from './workspaces.ts';

const THIS_SYSTEM = `${process.arch === 'arm64' ? 'aarch64' : 'x86_64'}-${process.platform}`;

export function linesOf({ stdout }: ProcessResult): string[] {
  return stdout.toString().split('\n').filter(Boolean);
}

export async function requireNix(job: Job, need: string): Promise<void> {
  if (!job.handOver && !(await job.hasNix())) skip(`${need} needs Nix, which is not installed`);
}

/** Real Nix, on one package in a workspace. Expressions see it as `pkg`. */
export class PackageNix {
  readonly #job: Job;
  readonly #root: string;

  constructor(job: Job, { root }: Workspace) {
    this.#job = job;
    this.#root = root;
  }

  /** A failure is a result. */
  run(tool: NixTool, args: readonly string[]): Promise<ProcessResult> {
    return runNix(tool, args, { cwd: this.#root, env: buildEnvironment(this.#job), timeoutMs: timeoutOf(this.#job) });
  }

  instantiate(expression: string): Promise<ProcessResult> {
    return this.run('nix-instantiate', ['--expr', this.#around(expression)]);
  }

  async evaluate(expression: string, what: string): Promise<unknown> {
    const args = ['--eval', '--strict', '--json', '--read-write-mode', '--expr', this.#around(expression)];
    return JSON.parse(this.expect(await this.run('nix-instantiate', args), what).stdout.toString());
  }

  /** Returns the outputs. */
  async build(expression: string, what: string): Promise<string[]> {
    return linesOf(
      this.expect(await this.run('nix-build', ['--no-out-link', '--expr', this.#around(expression)]), what),
    );
  }

  /** Throws `Stop`, saying `what` went wrong, unless the run succeeded. */
  expect(result: ProcessResult, what: string): ProcessResult {
    if (result.ok) return result;
    const [cause, log] = [nixFailure(result), stripVTControlCharacters(result.stderr)].map((text) =>
      text.replaceAll(`${this.#root}/`, ''),
    );
    return fail(`${what}: ${cause}`, log);
  }

  #around(expression: string): string {
    const { tree, package: pkg } = this.#job;
    const set = packageSetExpression(this.#root, { entry: tree.config.sources.nix.entry, system: THIS_SYSTEM });
    const path = pkg.isAttribute ? attributePath(pkg.name) : [pkg.name];
    return `let pkg = ${set}.${path.map(nixString).join('.')}; in ${expression}`;
  }
}
