import { Draft } from '../edit/draft.ts';
import { hashesAmong } from '../edit/hash-literals.ts';
import { pinOfPlace } from '../edit/shared-files.ts';
import { traceHashes } from '../edit/trace-hashes.ts';
import { traceVersion, type VersionEdit } from '../edit/trace-version.ts';
import { projectNameOf } from '../sources/refs.ts';
import type { Update } from '../sources/types.ts';
import type { EditPlan, Package, Plan } from '../types.ts';
import type { WorkTree } from '../work-tree.ts';
import { lastNameOf, type Sharing } from './attributes.ts';
import { packageFilesOf } from './package-files.ts';
import { textAt } from './values.ts';

// Of the attributes that one written version moves, one gets the update and the others name it.

const FEW_HASHES = 8;

export function togetherWith({ name }: Package): string {
  return `it is updated together with ${name}`;
}

/** The package that an attribute is another name or a variant of, where that takes no experiment. */
export function evidentTwin(tree: WorkTree, pkg: Package, { ahead }: Sharing): Package | undefined {
  const first = ahead.find((other) => other.file === pkg.file);
  if (!first || lastNameOf(first.name) === lastNameOf(pkg.name)) return first;
  const texts = [...packageFilesOf(tree.files, pkg).written.values()];
  const places = texts.reduce((count, text) => count + text.split(`"${pkg.version}"`).length - 1, 0);
  return places === 1 ? first : undefined;
}

async function movedBy(
  tree: WorkTree,
  draft: Draft,
  edit: VersionEdit,
  others: readonly Package[],
): Promise<Package[]> {
  const files = draft.textWith(edit.replacements);
  const moved: Package[] = [];
  for (const other of others) {
    const version = await tree.inspect(other, (value) => textAt(value, 'version') ?? null, { files }).catch(() => null);
    if (version !== null && version !== edit.from) moved.push(other);
  }
  return moved;
}

/** Completes the plan for an attribute whose edit has been rehearsed. Throws `Stop` if its hashes cannot be told. */
export async function amongTwins(
  tree: WorkTree,
  plan: EditPlan,
  { ahead, behind }: Sharing,
  { draft, edit, release }: { draft: Draft; edit: VersionEdit; release: Update },
): Promise<Plan> {
  const [twin] = await movedBy(tree, draft, edit, ahead);
  if (twin) return { ...draft.package, method: 'skip', reason: togetherWith(twin) };
  const companions = await movedBy(tree, draft, edit, behind);
  const { hashAttributes } = tree.config.updates;
  if (companions.length > 0) {
    const pkg = { ...draft.package, companions };
    const joint = new Draft(tree, pkg, packageFilesOf(tree.files, pkg));
    await traceHashes(joint, await traceVersion(joint, release), hashAttributes);
  } else if (hashesAmong(draft.literals).length > FEW_HASHES) await traceHashes(draft, edit, hashAttributes);
  const pin = plan.rules?.pin ?? pinOfPlace(plan.name, edit, projectNameOf(plan.source));
  return { ...plan, ...(companions.length > 0 && { companions }), rules: { ...plan.rules, pin } };
}
