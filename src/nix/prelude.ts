// Written in Nix, these functions handle unknown values and respect the budget at no extra effort.

/** The builtins that follow from the primitives. */
export const DERIVED_BUILTINS: string = `with builtins; {
  abort = throw;
  head = list: elemAt list 0;
  tail = list: genList (i: elemAt list (i + 1)) (length list - 1);
  concatMap = f: list: concatLists (map f list);
  filter = keep: concatMap (x: if keep x then [ x ] else [ ]);
  any = test: foldl' (found: x: found || test x) false;
  all = test: foldl' (holds: x: holds && test x) true;
  elem = x: any (y: x == y);
  getAttr = name: set: set.\${name};
  hasAttr = name: set: set ? \${name};
  attrValues = set: map (name: set.\${name}) (attrNames set);
  isAttrs = x: typeOf x == "set";
  isBool = x: typeOf x == "bool";
  isFunction = x: typeOf x == "lambda";
  isInt = x: typeOf x == "int";
  isList = x: typeOf x == "list";
  isNull = x: x == null;
  isPath = x: typeOf x == "path";
  isString = x: typeOf x == "string";
  seq = _: x: x;
  trace = _: x: x;
}`;

/** The part of nixpkgs' lib that metadata tends to pass through. A tree need not have a lib of its own. */
export const LIBRARY: string = `with builtins; rec {
  id = x: x;
  const = x: _: x;
  flip = f: a: b: f b a;
  pipe = foldl' (x: f: f x);
  fix = f: let x = f x; in x;
  warn = _: id;
  warnIf = _: _: id;
  throwIf = _: _: id;
  throwIfNot = _: _: id;
  isFunction = f: builtins.isFunction f || f ? __functor;
  toFunction = x: if isFunction x then x else _: x;
  optional = wanted: x: if wanted then [ x ] else [ ];
  optionals = wanted: list: if wanted then list else [ ];
  optionalAttrs = wanted: set: if wanted then set else { };
  optionalString = wanted: text: if wanted then text else "";
  singleton = x: [ x ];
  flatten = x: if isList x then concatMap flatten x else [ x ];
  unique = foldl' (seen: x: if elem x seen then seen else seen ++ [ x ]) [ ];
  last = list: elemAt list (length list - 1);
  take = n: list: genList (elemAt list) (if n < length list then n else length list);
  nameValuePair = name: value: { inherit name value; };
  genAttrs = names: f: listToAttrs (map (name: nameValuePair name (f name)) names);
  mapAttrsToList = f: set: attrValues (mapAttrs f set);
  filterAttrs = keep: set: removeAttrs set (filter (name: !keep name set.\${name}) (attrNames set));
  recursiveUpdate = old: new: old // mapAttrs (name: x:
    if old ? \${name} && isAttrs x && isAttrs old.\${name} then recursiveUpdate old.\${name} x else x) new;
  concatStrings = concatStringsSep "";
  concatMapStringsSep = separator: f: list: concatStringsSep separator (map f list);
  hasPrefix = start: text: substring 0 (stringLength start) text == start;
  hasSuffix = end: text: let at = stringLength text - stringLength end; in at >= 0 && substring at (-1) text == end;
  removePrefix = start: text: if hasPrefix start text then substring (stringLength start) (-1) text else text;
  removeSuffix = end: text:
    if hasSuffix end text then substring 0 (stringLength text - stringLength end) text else text;
  replaceString = from: to: replaceStrings [ from ] [ to ];
  major = version: elemAt (splitVersion version) 0;
  minor = version: elemAt (splitVersion version) 1;
  patch = version: elemAt (splitVersion version) 2;
  majorMinor = version: concatStringsSep "." (take 2 (splitVersion version));
  getVersion = package: if isAttrs package then package.version else throw "a version is taken from a name";
  importJSON = path: fromJSON (readFile path);
  makeOverridable = f: given:
    f given // { override = change: makeOverridable f (given // toFunction change given); };
  extendMkDerivation =
    { constructDrv, extendDrvArgs, excludeDrvArgNames ? [ ], transformDrv ? id, ... }: recipe:
    transformDrv (constructDrv (final:
      let given = toFunction recipe final; in removeAttrs given excludeDrvArgNames // extendDrvArgs final given));
}`;
