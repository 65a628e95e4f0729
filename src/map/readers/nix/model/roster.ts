import { attrsOf, lookUp, namesOf } from '../../../../nix/language/attrs.ts';
import type { Budget } from '../../../../nix/language/budget.ts';
import { coerce } from '../../../../nix/language/operators.ts';
import { known } from '../../../../nix/language/primop.ts';
import { Attrs, force, type Lazy } from '../../../../nix/language/values.ts';

/** The people of a list by their ids; of two with one id, the first by name. Native, as it visits thousands. */
export function byGithubId(budget: Budget, list: Lazy): Attrs {
  const people = new Map<string, Lazy>();
  const handles = known(namesOf(list));
  budget.spend(handles.length);
  for (const handle of handles) {
    const person = known(force(lookUp(list, handle) as Lazy));
    const id = person instanceof Attrs ? person.get('githubId') : undefined;
    if (id === undefined) continue;
    const key = known(coerce(budget, force(id), true));
    if (!people.has(key)) people.set(key, person);
  }
  return attrsOf(people);
}

/**
 * `lib.maintainers` and `lib.teams` from the lists of one repository. `below` is the `lib` that it borrows from, or
 * null; with one, the repository need not have lists of its own.
 */
export const ROSTER = `
{ maintainerList, teamList, syncedTeams, listAttribute, isFile, byGithubId, below }: lib:
let
  inherit (builtins) foldl' isFunction mapAttrs;

  read = lib: file:
    let value = import file; in
    if isFunction value then value { inherit lib; inputs.nixpkgs.lib = lib; } else value;
  onTopOf = name: file: own: if below == null then own else if isFile file then below.\${name} // own else below.\${name};

  # A list may extend the one it finds in lib, which must not be itself.
  libBefore =
    if below != null then below
    else let bare = lib // { maintainers = { }; extend = change: lib.fix (final: bare // change final bare); }; in bare;
  maintainers = onTopOf "maintainers" maintainerList
    (foldl' (set: name: set.\${name}) (read libBefore maintainerList) listAttribute);

  accounts = byGithubId maintainers;
  people = lib.mapAttrsToList (github: githubId: accounts.\${toString githubId} or { inherit github githubId; });
  synced = lib.importJSON syncedTeams;
  completeTeam = name: team:
    let upstream = synced.\${team.github}; in
    team // { __name = name; } // lib.optionalAttrs (team ? github && !team ? members) {
      __slug = team.github;
      githubId = upstream.id;
      shortName = upstream.name;
      scope = upstream.description;
      githubMaintainers = people upstream.maintainers;
      members = people upstream.maintainers ++ people upstream.members;
    };
in
{
  inherit maintainers;
  teams = onTopOf "teams" teamList (mapAttrs completeTeam (read lib teamList));
}
`;
