/** Empty or undefined where the environment has none. */
export function githubToken(): string | undefined {
  return (process.env.GITHUB_TOKEN || process.env.GH_TOKEN)?.trim();
}
