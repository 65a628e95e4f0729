/**
 * `lib.maintainers` and `lib.teams` from the lists of one repository. `below` is the `lib` that it borrows from, or
 * null; with one, the repository need not have lists of its own.
 */
export const ROSTER = `
{ maintainerList, teamList, syncedTeams, listAttribute, isFile, below }: lib:
let
  inherit (builtins) attrValues filter foldl' isFunction listToAttrs mapAttrs;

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

  accounts = listToAttrs (
    map (person: { name = toString person.githubId; value = person; })
      (filter (person: person ? githubId) (attrValues maintainers))
  );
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
