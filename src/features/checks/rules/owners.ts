import { code } from '../../../facts/markdown.ts';
import { isGarbled, type OwnerRule, ownerRuleOf, parseOwners } from '../../../map/readers/codeowners/owners-file.ts';

/** A line that names a pattern. `rule` is missing when the line is skipped as invalid. */
export interface OwnersLine {
  number: number;
  pattern: string;
  owners: string[];
  rule: OwnerRule | undefined;
}

export interface OwnersFault {
  kind: 'syntax' | 'duplicate' | 'dead' | 'shadowed';
  line: OwnersLine;
  /** Follows the pattern. */
  text: string;
  /** The line has no effect, but nobody loses a ping by it. */
  isHarmless?: boolean;
}

/** In no real name, so only a wildcard matches it. */
const ANY = '\0';

export function linesOf(text: string): OwnersLine[] {
  const rules = new Map(parseOwners(text).map((rule) => [rule.line, rule]));
  return text.split(/\r\n?|\n/).flatMap((line, index) => {
    const [pattern, ...owners] = line.replace(/(^|\s)#.*/, '').match(/(?:\\ |\S)+/g) ?? [];
    return pattern ? [{ number: index + 1, pattern, owners, rule: rules.get(index + 1) }] : [];
  });
}

export function matchesPath(rule: OwnerRule, path: string): boolean {
  return ownerRuleOf([rule], path) !== undefined;
}

function syntaxFault({ pattern, owners }: OwnersLine, allowsEmail: boolean): string | undefined {
  if (pattern.startsWith('!')) return 'is invalid syntax: `!` is not supported. List the path with no owner instead.';
  if (/^@[\w-]+(\/[\w.-]+)?$/.test(pattern)) return 'is invalid syntax: it is an owner. Put a path before it.';
  const invalid = owners.find((owner) => {
    const [rule] = parseOwners(`* ${owner}`);
    return !rule || (rule.owners.length === 0 && !allowsEmail);
  });
  if (invalid) return `has invalid syntax: ${code(invalid)} is no owner. Write \`@login\` or \`@org/team\`.`;
  return undefined;
}

/** Made-up paths that stand for all that a rule can match. */
function samplesOf({ pattern }: OwnerRule): string[] {
  const kinds: [number, string][] = [
    [0, ANY],
    [1, ANY],
    [5, ANY],
    [0, ANY.repeat(9)],
    [1, ANY.repeat(9)],
  ];
  return kinds.map(([depth, star]) =>
    pattern
      .flatMap((segment) =>
        segment === '**' ? Array(depth).fill(star) : segment.replaceAll('?', ANY).replaceAll('*', star),
      )
      .join('/'),
  );
}

/** A later line must cover the pattern itself. Lines that merely cover today's files leave it tomorrow's. */
function shadowOf(rule: OwnerRule, later: readonly OwnersLine[], witness: string | undefined): OwnersLine | undefined {
  const namesOneFile = witness !== undefined && rule.pattern.slice(0, -1).join('/') === witness;
  const samples = namesOneFile ? [witness] : samplesOf(rule);
  return later.find((other) => samples.every((path) => other.rule && matchesPath(other.rule, path)));
}

export function deadPattern(line: OwnersLine): OwnersFault {
  const brackets = line.pattern.includes('[') ? ' (`[ ]` is not supported syntax)' : '';
  return {
    kind: 'dead',
    line,
    text: `matches no file${brackets}, so it is dead. Correct the path or remove the line.`,
  };
}

/** `witnesses` has a file that each rule matches, or null if there is none; a rule that it lacks is in doubt. */
export function ownersFaults(
  file: string,
  lines: readonly OwnersLine[],
  witnesses: ReadonlyMap<OwnerRule, string | null>,
): OwnersFault[] {
  // GitHub resolves e-mail addresses in its own file. upkeep cannot.
  const allowsEmail = /^(\.github\/|docs\/)?CODEOWNERS$/.test(file);
  return lines.flatMap((line, index): OwnersFault[] => {
    const { rule } = line;
    const syntax = syntaxFault(line, allowsEmail);
    if (syntax || !rule) return [{ kind: 'syntax', line, text: syntax ?? 'has invalid syntax.' }];
    if (isGarbled(rule)) return [{ kind: 'syntax', line, text: 'is not valid UTF-8. Save the file as UTF-8.' }];
    const later = lines.slice(index + 1);
    const twin = later.find((other) => other.rule?.pattern.join('/') === rule.pattern.join('/'));
    if (twin) {
      const text = `has a duplicate on line ${twin.number}, and only the last counts. Put all owners on one line.`;
      return [{ kind: 'duplicate', line, text }];
    }
    const witness = witnesses.get(rule);
    if (witness === null) return [deadPattern(line)];
    const shadow = shadowOf(rule, later, witness);
    if (!shadow) return [];
    const text = `is shadowed by ${code(shadow.pattern)} on line ${shadow.number}, as the last match wins. Move it below that line.`;
    const kept = shadow.owners.map((owner) => owner.toLowerCase());
    const isHarmless = line.owners.length > 0 && line.owners.every((owner) => kept.includes(owner.toLowerCase()));
    return [{ kind: 'shadowed', line, text, isHarmless }];
  });
}
