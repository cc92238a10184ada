import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { packagePath } from '../../host/files/paths.js';
import { loadLine, loadVehicle } from '../../host/input/load.js';
import { checkLine } from '../../host/jobs/check/check.js';
import { isUnsafe } from '../../host/systems/shared/finding.js';
import { scratch, zbms } from '../support/cli.js';
import { lacksShared, sharedPath } from '../support/needs.js';
import { LINE, SIGNAL, VEHICLE } from './samples.js';

describe('zbms check', () => {
  const files = (signal: object) => scratch({
    'line.json': JSON.stringify({ ...LINE, name: '<b>Line</b>', signals: [{ ...SIGNAL, name: '=1+1', ...signal }] }),
    'vehicle.json': JSON.stringify(VEHICLE),
  });

  it('exits with 1 only on an unsafe finding', () => {
    const [safe, unsafe] = [files({}), files({ approach_kmh: 40 })];
    expect(zbms('check', safe('line.json'), '--vehicle', safe('vehicle.json')).status).toBe(0);
    const { status, stdout } =
      zbms('check', unsafe('line.json'), '--vehicle', unsafe('vehicle.json'), '--json');
    expect(status).toBe(1);
    expect(JSON.parse(stdout).findings).toMatchObject([{ severity: 'unsafe', at_m: 2000 }]);
  });

  it('exports a plan whose telegrams decode to their aspects, and keeps names as text', () => {
    const path = files({});
    const results = ['--plan', path('plan.csv'), '--report', path('check.html')];
    zbms('check', path('line.json'), '--vehicle', path('vehicle.json'), ...results);
    const rows: Record<string, string>[] = parse(readFileSync(path('plan.csv')), { columns: true, bom: true });
    const rowsAt = (atM: number) => rows.filter(({ at_m }) => Number(at_m) === atM);
    const aspectsAt = (atM: number) => rowsAt(atM).map(({ aspects }) => aspects);
    expect(aspectsAt(1997)).toEqual(['all proceed', "'=1+1: stop", "'=1+1: auxiliary", "'=1+1: dark"]);
    expect(aspectsAt(1897)).toEqual(['all proceed', "'=1+1: stop", "'=1+1: auxiliary"]);
    expect(aspectsAt(2000)).toEqual(['any']);
    const firstPacket = ({ shaped_hex }: Record<string, string>) =>
      JSON.parse(zbms('telegram', 'decode', shaped_hex!, '--json').stdout).packets[0];
    expect(rowsAt(1997).map(firstPacket))
      .toMatchObject([{ M_ASPECT: 2 }, { M_ASPECT: 1 }, { M_ASPECT: 2 }, { NID_PACKET: 254 }]);
    expect(readFileSync(path('check.html'), 'utf8')).not.toContain('<b>');
  });

  it('checks for another system, which has no balise plan', () => {
    const path = files({ danger_point_m: 2150 });
    const command = ['check', path('line.json'), '--vehicle', path('vehicle.json'), '--system', 'ssc'];
    expect(JSON.parse(zbms(...command, '--json').stdout).signals)
      .toMatchObject([{ release_kmh: 30, approach_kmh: null }]);
    expect(zbms(...command, '--plan', path('plan.csv')))
      .toMatchObject({ status: 2, stderr: expect.stringContaining('--plan works for zbms') });
  });

  it.each(['host/cli/starter', 'examples/first-run', 'examples/schoellenen'])('passes the shipped %s', (folder) => {
    const [line, vehicle] = [packagePath(`${folder}/line.yaml`), packagePath(`${folder}/vehicle.yaml`)];
    expect(checkLine(loadLine(line), [loadVehicle(vehicle)]).findings.filter(isUnsafe)).toEqual([]);
  });

  it.skipIf(lacksShared('the check of the contract line'))('passes the contract line', () => {
    const [line, vehicle] = [sharedPath('contract/line.yaml'), sharedPath('contract/vehicle.yaml')];
    expect(zbms('check', line, '--vehicle', vehicle).status).toBe(0);
  });
});
