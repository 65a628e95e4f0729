import * as z from 'zod';
import { evaluateEach } from '../../nix/real/evaluate-each.ts';
import type { EvaluationOptions } from '../../nix/real/package-meta.ts';
import { packageSetExpression } from '../../nix/real/package-set.ts';
import { NixError } from '../../nix/real/run-nix.ts';
import { NIXOS_TESTS } from './rebuild-labels.ts';

/** One revision on one system, by dotted attribute name. */
export interface Evaluated {
  outputs: Map<string, { path: string[]; storePaths: string[] }>;
  /** Faults, as opposed to packages that decline to evaluate. */
  failures: Map<string, string>;
}

// A set that holds itself would otherwise be entered for ever.
const DEEPEST = 5;

const ASK = `pkgs: path:
  let value = builtins.foldl' (set: name: set.\${name} or null) pkgs path;
  in if !builtins.isAttrs value then { }
  else if (value.type or null) == "derivation" then
    { storePaths = map (output: (value.\${output} or value).outPath) (value.outputs or [ "out" ]); }
  else if path == [ ] || (value.recurseForDerivations or false) == true then { names = builtins.attrNames value; }
  else { }`;

const found = z.object({ storePaths: z.array(z.string()).optional(), names: z.array(z.string()).default([]) });

/** Every derivation that `nix-env` would list, and the NixOS tests that nixpkgs watches. Nothing is built. */
export async function evaluateOutputs(root: string, options: EvaluationOptions): Promise<Evaluated> {
  const subject = packageSetExpression(root, options);
  const evaluated: Evaluated = { outputs: new Map(), failures: new Map() };
  let level: string[][] = [[], ...NIXOS_TESTS.map((name) => name.split('.'))];
  for (let depth = 0; depth <= DEEPEST && level.length > 0; depth++) {
    const answers = await evaluateEach({ ...options, subject, ask: ASK, items: level });
    level = level.flatMap((path, index) => {
      const answer = answers[index] ?? { value: {} };
      if ('failure' in answer) {
        if (!answer.thrown) evaluated.failures.set(path.join('.'), answer.failure);
        return [];
      }
      const { storePaths, names } = found.parse(answer.value);
      if (path.length === 0 && names.length === 0) throw new NixError('the entry file gives no set of packages');
      if (storePaths) evaluated.outputs.set(path.join('.'), { path, storePaths: storePaths.sort() });
      return names.map((name) => [...path, name]);
    });
  }
  return evaluated;
}
