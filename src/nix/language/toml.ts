import { parse, TomlError } from 'smol-toml';
import { dataSet } from './attrs.ts';
import { integer } from './operators.ts';
import { Float, Unknown, type Value } from './values.ts';
import { spend } from './work.ts';

function fromToml(value: unknown): Value {
  if (typeof value === 'string' || typeof value === 'boolean') return value;
  if (typeof value === 'bigint') return integer(Number(value));
  if (typeof value === 'number') return new Float(value);
  if (Array.isArray(value)) return value.map(fromToml);
  if (value instanceof Date) return new Unknown('a date in TOML needs real Nix');
  return dataSet(value as Record<string, unknown>, fromToml);
}

export function parseToml(text: string): Value {
  spend(text.length * 2);
  try {
    return fromToml(parse(text, { integersAsBigInt: true }));
  } catch (error) {
    if (error instanceof TomlError) return new Unknown(`invalid TOML in line ${error.line}`);
    throw error;
  }
}
