// Writes docs/duties.md from the duties that the judge watches.
import { COMMON_DUTIES } from '../host/judge/duties/index.js';
import { EVERY_MODE, type DutyGroup, type DutyText } from '../host/judge/duty.js';
import { modeWord } from '../host/protocol/frames/events.js';
import { SYSTEMS } from '../host/systems/index.js';
import { writeIfChanged } from './files.js';
import { table } from './markdown.js';

type Listing = Pick<DutyGroup, 'title' | 'duties'>;

/** Each once, though several systems may list it. */
export function dutyGroups(): Listing[] {
  const all = [COMMON_DUTIES, ...SYSTEMS.flatMap(({ duties }) => duties)];
  return all.filter(({ title }, index) => all.findIndex((other) => other.title === title) === index);
}

const words = (modes: readonly number[]): string => modes.map(modeWord).join(', ');
const isGeneral = ({ modes }: DutyText): boolean => modes.length >= EVERY_MODE.length - 3;

function modeCell(duty: DutyText): string {
  const others = EVERY_MODE.filter((mode) => !duty.modes.includes(mode));
  if (!isGeneral(duty)) return words(duty.modes);
  return others.length === 0 ? 'all' : `all but ${words(others)}`;
}

function section({ title, duties }: Listing): string[] {
  const particular = duties.filter((duty) => !isGeneral(duty));
  const byMode = EVERY_MODE.flatMap((mode) => {
    const owed = particular.filter(({ modes }) => modes.includes(mode));
    return owed.length > 0 ? [[modeWord(mode), owed.map(({ name }) => `\`${name}\``).join(', ')]] : [];
  });
  return [
    `## ${title}`,
    table(['duty', 'modes', 'what the unit owes', 'clause'],
      duties.map((duty) => [`\`${duty.name}\``, modeCell(duty), duty.owes, duty.clause])),
    ...(particular.length > 10 ? ['The same by mode:', table(['mode', 'duties'], byMode)] : []),
  ];
}

export function generateDutyPage(): void {
  writeIfChanged('docs/duties.md', [
    '<!-- Generated from the duties in host/judge and host/systems by `npm run build`. -->\n# Duties',
    'These are what [the judge](judge.md) holds a unit to. The [frames](layouts/frames.md#mode) spell out the modes.',
    ...dutyGroups().flatMap(section),
  ].join('\n\n') + '\n');
}
