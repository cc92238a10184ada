// `npm run test:install` needs the npm registry and builds everything anew, so it stands apart from `npm test`.
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: { include: ['tests/package/install.check.ts'], testTimeout: 600_000, hookTimeout: 1_200_000 },
});
