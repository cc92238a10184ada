// The results of `zbms run` as JUnit XML, which CI servers show as tests.
import { html, type Markup } from '../pages/html.js';
import type { Outcome } from './outcome.js';
import { timelineText } from './timeline.js';

const lines = (texts: readonly string[]): Markup[] => texts.map((text) => html`${text}\n`);

function testCase(outcome: Outcome): Markup {
  const { file } = outcome;
  if ('error' in outcome) {
    const causes = outcome.error.message.split('\n');
    return html`    <testcase name="${file}" classname="${file}" file="${file}" time="0">
      <error type="bad-input" message="${causes[0]}">${lines(causes)}</error>
    </testcase>\n`;
  }
  const { result, seconds } = outcome;
  const message = result.failures.join('; ');
  const failure =
    !result.passed && html`<failure type="expectation" message="${message}">${lines(result.failures)}</failure>`;
  return html`    <testcase name="${result.name}" classname="${file}" file="${file}" time="${seconds}">
      ${failure}<system-out>${lines(timelineText(result).split('\n'))}</system-out>
    </testcase>\n`;
}

export function junitXml(outcomes: readonly Outcome[]): string {
  const runs = outcomes.filter((outcome) => 'result' in outcome);
  const failures = runs.filter(({ result }) => !result.passed).length;
  const seconds = runs.reduce((sum, run) => sum + run.seconds, 0);
  const errors = outcomes.length - runs.length;
  const counts = html`tests="${outcomes.length}" failures="${failures}" errors="${errors}" time="${seconds}"`;
  return html`<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="zbms" ${counts}>
  <testsuite name="scenarios" ${counts}>
${outcomes.map(testCase)}  </testsuite>
</testsuites>
`.text;
}
