import * as char from '../../syntax/codes.ts';
import { HASH_FACTOR, TEXT, WEIGHT_TABLE } from '../format.ts';
import { giveUp } from './host.ts';

// Reads the text sixteen bytes at a time: a loop over single ones would guess wrong where each run of them ends.

export function byteAt(at: i32): i32 {
  return load<u8>(at, TEXT);
}

export function has(characterClass: i32, code: i32): bool {
  return (load<u8>(code) & characterClass) !== 0;
}

function are(bytes: v128, code: i32): v128 {
  return i8x16.eq(bytes, i8x16.splat(code as i8));
}

function areAmong(bytes: v128, first: i32, count: i32): v128 {
  return i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(first as i8)), i8x16.splat(count as i8));
}

/** Ends the text with zeros, which match nothing. It may hold none itself, and no carriage return. */
export function endText(length: i32): void {
  v128.store(length, i8x16.splat(0), TEXT);
  v128.store(length, i8x16.splat(0), TEXT + 16);
  if (seek(0, char.RETURN, 0, 0) !== length) giveUp();
}

/** The next of three characters, or a zero. */
export function seek(from: i32, one: i32, two: i32, three: i32): i32 {
  let at = from - 16;
  let found = 0;
  do {
    at += 16;
    const bytes = v128.load(at, TEXT);
    found = i8x16.bitmask(
      v128.or(v128.or(are(bytes, one), are(bytes, two)), v128.or(are(bytes, three), are(bytes, 0))),
    );
  } while (found === 0);
  return at + ctz(found);
}

export function afterBlanks(from: i32): i32 {
  let at = from;
  let run = 0;
  do {
    const bytes = v128.load(at, TEXT);
    run = ctz(~i8x16.bitmask(v128.or(are(bytes, char.SPACE), areAmong(bytes, char.TAB, 2))));
    at += run;
  } while (run === 16);
  return at;
}

export function afterName(from: i32): i32 {
  let at = from;
  let run = 0;
  do {
    const bytes = v128.load(at, TEXT);
    const letters = areAmong(v128.or(bytes, i8x16.splat(32)), 97, 26);
    const marks = v128.or(are(bytes, char.UNDERSCORE), v128.or(are(bytes, char.MINUS), are(bytes, char.APOSTROPHE)));
    run = ctz(~i8x16.bitmask(v128.or(v128.or(letters, areAmong(bytes, char.ZERO, 10)), marks)));
    at += run;
  } while (run === 16);
  return at;
}

export function hashBetween(from: i32, to: i32): i32 {
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  let hash = 0;
  for (let at = from; at < to; at += 16) {
    const bytes = v128.and(v128.load(at, TEXT), i8x16.lt_s(places, i8x16.splat(min(to - at, 16) as i8)));
    const sums = i32x4.add(
      i32x4.dot_i16x8_s(i16x8.extend_low_i8x16_u(bytes), v128.load(WEIGHT_TABLE)),
      i32x4.dot_i16x8_s(i16x8.extend_high_i8x16_u(bytes), v128.load(WEIGHT_TABLE + 16)),
    );
    hash += i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
    hash = (hash + i32x4.extract_lane(sums, 2) + i32x4.extract_lane(sums, 3)) * HASH_FACTOR;
  }
  return hash;
}
