import { readFileSync, readdirSync } from 'node:fs';
import { describe, it } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { Drive } from '../../host/jobs/cab/drive.js';
import { forPerson } from '../../host/jobs/cab/prepare.js';
import { systemFor } from '../../host/systems/index.js';
import { NodeTarget } from '../../host/targets/node.js';
import { example, expectSameFrames } from './rig.js';

const scenarios = readdirSync(packagePath('examples'), { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.yaml') && /^vehicle:/m.test(readFileSync(packagePath(`examples/${path}`), 'utf8')))
  .map((path) => path.replace(/\.yaml$/, ''));

describe('a saved drive', () => {
  it.each(scenarios)('on %s stands alone and gives the same frames', async (name) => {
    const scenario = forPerson(example(name));
    const drive = new Drive(scenario, new NodeTarget(systemFor(scenario).product));
    drive.act({ cab: scenario.start.direction === 'up' ? 'a' : 'b', driver: 'careful' });
    while (drive.timeS < 120 && drive.ending === undefined) await drive.cycle();
    await expectSameFrames(drive);
  });
});
