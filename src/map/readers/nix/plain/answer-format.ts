// What the skimmer says of a plain file: its version, whom it lists, the way to its builder, and perhaps
// `HAS_OWN_POSITION`, with a NUL between each two.

export const ANSWER_BYTES = 16_384;
/** Its `meta.position` is in this file. */
export const HAS_OWN_POSITION = 49;

// Each entry of whom it lists is one of these characters, a dotted way from an argument, and a space.
export const PERSON = 112;
/** A list of people, such as the members of a team. */
export const PEOPLE = 108;
export const TEAM = 116;
