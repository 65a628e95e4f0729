import { defineConfig } from 'vitest/config';
import { keepLoopbackDirect } from './src/support/proxy.ts';

keepLoopbackDirect();

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    // The default leaves one core idle, which on two doubles the time.
    maxWorkers: '100%',
    // Tests start real servers, git and Nix; these limits only catch a hang, even on a busy machine.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    deps: {
      optimizer: {
        // The parser imports JSON without an import attribute, so Node runs it only once it is bundled.
        ssr: { enabled: true, include: ['@actions/workflow-parser', '@actions/workflow-parser/actions/action-parser'] },
      },
    },
  },
});
