import { posix } from 'node:path';
import { orUnknown, type Tree } from '../../../map/tree.ts';
import { readWorkflows, stepsOf } from '../workflow-files.ts';

const LINTS = /(?<![\w-])ct lint\b/;
const CONFIG = /--config[ =]+["']?([^\s"']+)/;
const SWITCHED_OFF = /^[^#\n]*validate[-_]maintainers\W+(false|no|off)\b/im;
const USUAL_CONFIGS = ['ct.yaml', 'ct.yml', '.ct/ct.yaml'];

function textOf(tree: Tree, path: string): string | undefined {
  const text = path.startsWith('..') || path.startsWith('/') ? undefined : orUnknown(() => tree.read(path));
  return typeof text === 'string' ? text : undefined;
}

/** Whether CI runs Helm's `ct lint`, which unless told otherwise refuses a maintainer's name that is no account. */
export function checksChartNames(tree: Tree): boolean {
  return readWorkflows(tree).workflows.some((workflow) =>
    stepsOf(workflow).some(({ run = '' }) => {
      if (!LINTS.test(run) || SWITCHED_OFF.test(workflow.text)) return false;
      const named = CONFIG.exec(run)?.[1];
      const configs = named
        ? [textOf(tree, posix.normalize(named))]
        : USUAL_CONFIGS.map((path) => textOf(tree, path) ?? '');
      return configs.every((text) => text !== undefined && !SWITCHED_OFF.test(text));
    }),
  );
}
