import { defineConfig } from 'vitest/config';

// The limits only catch hangs: speed is measured in bench/.
const limits = { testTimeout: 180_000, hookTimeout: 180_000 };

export default defineConfig({
  test: {
    // The default leaves a core idle, which doubles the time on two.
    maxWorkers: '100%',
    projects: [
      { test: { name: 'unit', include: ['test/**/*.test.ts'], exclude: ['test/system/**'], ...limits } },
      { test: { name: 'system', include: ['test/system/**/*.test.ts'], ...limits } },
    ],
  },
});
