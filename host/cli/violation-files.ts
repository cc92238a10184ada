// The scenario files in which the campaign and the search hand over their violations.
import { Document, visit, isScalar } from 'yaml';
import { writeResultFile } from '../files/results.js';
import { describeViolation, type Violation } from '../judge/findings.js';
import type { ScenarioInput } from '../railway/scenario.js';

/** Rows and other small collections take one line each. */
export function writeViolation(path: string, violation: Violation & { scenario: ScenarioInput }): void {
  const document = new Document(violation.scenario, { aliasDuplicateObjects: false });
  document.commentBefore = ` ${describeViolation(violation)}`;
  visit(document, {
    Map: (key, node) => void (node.flow = typeof key === 'number' || node.items.every(({ value }) => isScalar(value))),
    Seq: (_, node) => void (node.flow = node.items.every(isScalar)),
  });
  writeResultFile(path, document.toString({ lineWidth: 0 }));
}
