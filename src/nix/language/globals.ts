/** In scope without `builtins.`, and so never shadowed by a `with`. */
export const GLOBALS: ReadonlySet<string> = new Set(
  `abort baseNameOf break builtins derivation derivationStrict dirOf false fetchGit fetchMercurial fetchTarball
  fetchTree fromTOML import isNull map null placeholder removeAttrs scopedImport throw toString true`.split(/\s+/),
);

/** The rest of `builtins`, in any release of Nix or Lix. */
const QUALIFIED = `add addDrvOutputDependencies addErrorContext all any appendContext attrNames attrValues bitAnd bitOr
  bitXor catAttrs ceil compareVersions concatLists concatMap concatStringsSep convertHash currentSystem currentTime
  deepSeq div elem elemAt exec fetchClosure fetchFinalTree fetchurl filter filterSource findFile flakeRefToString floor
  foldl' fromJSON functionArgs genList genericClosure getAttr getContext getEnv getFlake groupBy hasAttr hasContext
  hashFile hashString head importNative intersectAttrs isAttrs isBool isFloat isFunction isInt isList isPath isString
  langVersion length lessThan listToAttrs mapAttrs match mul nixPath nixVersion outputOf parallel parseDrvName
  parseFlakeRef partition path pathExists readDir readFile readFileType replaceStrings seq sort split splitVersion
  storeDir storePath stringLength sub substring tail toFile toJSON toPath toXML trace traceVerbose tryEval typeOf
  unsafeDiscardOutputDependency unsafeDiscardStringContext unsafeGetAttrPos valueSize warn wasm zipAttrsWith`;

/** Under `with builtins;`, any other name certainly comes from further out. */
export const BUILTIN_NAMES: ReadonlySet<string> = new Set([...GLOBALS, ...QUALIFIED.split(/\s+/)]);
