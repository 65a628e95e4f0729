import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // Tests start real servers, git and Nix; these limits only catch a hang, even on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // The parser imports JSON without an import attribute, which Node alone refuses.
    server: { deps: { inline: ['@actions/workflow-parser'] } },
  },
});
