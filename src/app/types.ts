export interface Credentials {
  appId: number;
  privateKey: string;
  /** What webhooks are signed with. */
  secret: string;
  apiUrl: string;
  graphqlUrl: string | undefined;
}

export interface Settings {
  host: string;
  port: number;
  config?: string;
  dryRun?: boolean;
  concurrency: number;
  /** For each repository. */
  queue: number;
  /** In seconds. */
  settle: number;
  /** In minutes. */
  sweepEvery: number;
}
