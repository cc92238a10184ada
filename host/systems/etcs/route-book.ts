// What the railway writes down for an ETCS driver: further limits for the route book, and his other papers.
import type { Consist } from '../../railway/consist.js';
import { limitsFor, type Limit, type Route } from '../../railway/route.js';
import type { TrainSheet } from '../../simulator/driver/view.js';
import { trainSheet } from '../../simulator/route-book.js';
import { bufferBoard } from '../../simulator/trackside/buffer-board.js';
import type { Papers } from './driver/papers.js';
import { trainDataOf } from './model/configuration.js';
import { codeOfLevel, speedCode } from './trackside/packets.js';
import type { Plan } from './trackside/plan.js';
import { along } from './trackside/speed-profile.js';

/** The tables for a brake percentage give the brake this long to act, and longer on a long train. */
const LAMBDA_BUILD_UP_S = 8;
const LAMBDA_BUILD_UP_S_PER_M = 0.03;

/** What the odometer adds to the doubt over the last group's distance from a signal. */
const APPROACH_DOUBT_M = 3;

/** The driver of a lambda train knows its brake percentage, and not what its brakes can truly do. */
export function etcsTrainSheet(consist: Consist): TrainSheet {
  const sheet = trainSheet(consist);
  if (consist.vehicle.etcs.train_data.brake_percent === undefined) return sheet;
  const buildUpS = Math.max(sheet.adhesion.buildUpS, LAMBDA_BUILD_UP_S + LAMBDA_BUILD_UP_S_PER_M * consist.lengthM);
  return { ...sheet, adhesion: { ...sheet.adhesion, buildUpS } };
}

const inSteps = (kmh: number): number => speedCode(kmh) * 5;

/** Speeds under ETCS come in steps of 5 km/h, and level 0 has the national speed. */
export function furtherLimits(plan: Plan, route: Route): Limit[] {
  const kmh = plan.line.etcs.national_values.unfitted_kmh;
  return [
    ...limitsFor(route, plan.world.consist.vehicle).filter((limit) => inSteps(limit.kmh) < limit.kmh),
    ...plan.unfittedSpans(route).map((span) => ({ ...span, kmh, includesLength: false })),
  ].map((limit) => ({ ...limit, kmh: inSteps(limit.kmh) }));
}

export function papersFor(plan: Plan): Papers {
  const { world, line: { country, etcs: { mode_areas: areas, national_values: values } } } = plan;
  const nationalKmh = { OS: values.on_sight_kmh, SH: values.shunting_kmh, LS: values.limited_supervision_kmh };
  return {
    trainData: () => trainDataOf(world.consist),
    trainDataSource: world.consist.vehicle.etcs.train_interface ? 'train' : 'driver',
    trainNumber: world.scenario.train_data.train_number,
    levelAt: (alongM) => codeOfLevel(plan.levelAt(world.route, alongM)),
    rbcAt: (alongM) => (country << 14) | plan.rbcAt(world.route, alongM),
    nextBorder(alongM) {
      const border = plan.nextBorder(world.route, alongM);
      return border && { atM: border.atM, level: codeOfLevel(border.level) };
    },
    bufferBoard(index) {
      const { route, consist } = world;
      const doubtM = 2 * plan.line.linking.tolerance_m + APPROACH_DOUBT_M;
      const { buildUpS } = etcsTrainSheet(consist).adhesion;
      return bufferBoard(route, consist, route.signals[index]?.atM ?? route.endM, doubtM, buildUpS);
    },
    modeAreas: () => along(world.route, areas.filter(({ direction }) => direction === world.route.direction))
      .map(({ fromM, toM, mode, kmh = nationalKmh[mode] }) => ({ fromM, toM, kmh })),
  };
}
