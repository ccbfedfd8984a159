import { defineConfig } from 'vitest/config';

export default defineConfig(({ mode }) => ({
  test: {
    // The tests of installing need the npm registry, so they have a command of their own.
    include: [mode === 'install' ? 'test/install/*.test.ts' : 'test/!(install)/**/*.test.ts'],
    // These limits only catch a hang. No test asserts on speed.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { requireAssertions: true, poll: { timeout: 30_000 } },
  },
}));
