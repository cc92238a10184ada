// Leaves as-pect's results for `npm run trace`, in the format that vitest writes.
import { mkdirSync, writeFileSync } from 'node:fs';

const testResults = [];

function resultsBelow(group, titles) {
  const tests = group.groupTests.map(({ name, ran, pass }) => ({
    fullName: [...titles, name].join(' '),
    status: !ran ? 'skipped' : pass ? 'passed' : 'failed',
  }));
  return [...tests, ...group.childGroups.flatMap((child) => resultsBelow(child, [...titles, child.name]))];
}

export default {
  onEnter() {},
  onExit() {},
  onFinish({ fileName, rootNode }) {
    testResults.push({ name: fileName, assertionResults: resultsBelow(rootNode, []) });
    mkdirSync('build/test-results', { recursive: true });
    writeFileSync('build/test-results/firmware.json', JSON.stringify({ testResults }));
  },
};
