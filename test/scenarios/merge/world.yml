# The small nixpkgs with upkeep's defaults in place of the preset, but for one trusted bot.
extends: ../world.yml
branches:
  master:
    .github/upkeep.yml: "merge: { trustedAuthors: [{ login: r-ryantm }] }"
