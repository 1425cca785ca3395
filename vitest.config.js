import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.{js,ts}'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    // Tests run the compiled library as users and worker threads do, not a transformed copy.
    server: { deps: { external: [/\/dist\//] } },
  },
});
