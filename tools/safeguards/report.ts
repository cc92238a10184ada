// Says what caught each removal, names the rest, and judges the whole.
import { ESSENTIALS } from './commands.js';
import type { Outcome } from './hunt.js';

const placeOf = ({ safeguard: { file, line, name } }: Outcome): string =>
  `${file}:${line}${name.slice(name.indexOf(' '))}`;

const effortOf = ({ reached, tries }: Outcome): string =>
  (reached === 0 ? 'no run reached it' : `it acted in ${reached} runs, of which ${tries} were repeated without it`);

/** `reasons` says for some safeguards, by name, why their removal changes nothing. */
export function report(
  outcomes: readonly Outcome[], reasons: Readonly<Record<string, string>>, targetPercent: number, isWhole: boolean,
): { lines: string[]; hasPassed: boolean } {
  const caught = outcomes.filter((outcome) => outcome.caught);
  const rest = outcomes.filter((outcome) => !outcome.caught);
  const missedEssentials = Object.entries(ESSENTIALS).filter(([, pattern]) => {
    const matching = outcomes.filter(({ safeguard }) => pattern.test(safeguard.name));
    return (isWhole && matching.length === 0) || matching.some((outcome) => !outcome.caught?.run.startsWith('zbms'));
  }).map(([name]) => name);
  const redundant = rest.filter(({ safeguard }) => safeguard.name in reasons);
  const percentOf = (count: number): number => (count === 0 ? 100 : (100 * caught.length) / count);
  const percent = percentOf(outcomes.length - redundant.length);
  const lines = [
    ...caught.map((one) => `caught ${placeOf(one)}\n    ${one.caught?.violation}; ${one.caught?.run}`),
    ...redundant.map((one) => `redundant ${placeOf(one)}\n    ${reasons[one.safeguard.name]}`),
    ...rest.filter((one) => !redundant.includes(one)).map((one) => `NOT CAUGHT ${placeOf(one)}\n    ${effortOf(one)}`),
    ...missedEssentials.map((name) => `ESSENTIAL, and not caught with ZBMS: ${name}`),
    `${caught.length} of ${outcomes.length} removals were caught (${percentOf(outcomes.length).toFixed(1)} %), ` +
      `or ${percent.toFixed(1)} % without the ${redundant.length} redundant ones`,
  ];
  return { lines, hasPassed: percent >= targetPercent && missedEssentials.length === 0 };
}
