/** Something wrong in a file or argument that a person wrote. */
export class ConfigError extends Error {}
