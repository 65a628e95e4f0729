import * as z from 'zod';
import { evaluateEach } from './evaluate-each.ts';
import { type PackageSetOptions, packageSetExpression } from './package-set.ts';

export interface EvaluationOptions extends PackageSetOptions {
  timeoutMs: number;
  onProgress?: ((done: number, total: number) => void) | undefined;
}

const ASK = `pkgs: path:
  let
    pkg = builtins.foldl' (set: name: set.\${name} or (throw "missing")) pkgs path;
    meta = pkg.meta or { };
    attempt = value: let tried = builtins.tryEval value; in if tried.success then tried.value else null;
    people = list: map (person: { id = person.githubId; login = person.github or null; })
      (builtins.filter (person: (person.githubId or null) != null) list);
    fileOf = name: set: (builtins.unsafeGetAttrPos name set).file or null;
    version = attempt (pkg.version or null);
  in assert (pkg.type or null) == "derivation"; {
    maintainers = people (meta.maintainers or [ ]);
    named = if meta ? nonTeamMaintainers then people meta.nonTeamMaintainers else null;
    teams = map (team: {
      name = team.shortName or null;
      slug = team.github or null;
      id = team.githubId or null;
      members = people (team.members or [ ]);
    }) (meta.teams or [ ]);
    version = if builtins.isString version then version else null;
    files = builtins.filter builtins.isString [
      (meta.maintainersPosition.file or (fileOf "maintainers" meta))
      (meta.teamsPosition.file or (fileOf "teams" meta))
      (fileOf "src" pkg)
      (fileOf "pname" pkg)
      (fileOf "version" pkg)
      (meta.position or null)
    ];
  }`;

const people = z
  .array(z.object({ id: z.int().positive(), login: z.string().nullable() }))
  .transform((list) => new Map(list.map(({ id, login }) => [id, { id, login: login ?? String(id) }])))
  .transform((byId) => [...byId.values()].sort((one, other) => one.id - other.id));

const packageMeta = z.object({
  maintainers: people,
  /** Null where the tree does not record who is named in person. */
  named: people.nullable(),
  teams: z.array(
    z.object({ name: z.string().nullable(), slug: z.string().nullable(), id: z.int().nullable(), members: people }),
  ),
  version: z.string().nullable(),
  /** The absolute paths of the files that define it. */
  files: z.array(z.string().transform((position) => position.replace(/:\d+$/, ''))),
});

export type PackageMeta = z.output<typeof packageMeta>;

/** What real Nix says of each attribute path, or why it says nothing. */
export async function evaluateMeta(
  root: string,
  paths: readonly (readonly string[])[],
  options: EvaluationOptions,
): Promise<(PackageMeta | { failure: string })[]> {
  const answers = await evaluateEach({
    ...options,
    subject: packageSetExpression(root, options),
    ask: ASK,
    items: paths,
  });
  return answers.map((answer) => {
    if ('failure' in answer) return answer;
    const { data, error } = packageMeta.safeParse(answer.value);
    return data ?? { failure: `its ${error?.issues[0]?.path.join('.')} is malformed` };
  });
}
