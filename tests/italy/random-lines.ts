// Random sound lines and trains for SCMT and SSC.
import { Random } from '../../host/base/random.js';

export function randomRun(seed: number) {
  const random = new Random(seed);
  const lengthM = 7000;
  const places = (leastM: number, mostM: number, fromM = 0) => {
    const all = [];
    for (let atM = fromM; atM < lengthM - 300; atM += random.between(leastM, mostM)) all.push(atM);
    return all;
  };
  const serviceMs2 = random.between(0.5, 1.1);
  // The service brake holds the train on every slope with a third to spare.
  const steepest = random.pick([5, 25, serviceMs2 * 65]);
  const topKmh = random.pick([60, 100, 160, 250]);
  const direction = random.pick(['up', 'down']);
  const sign = direction === 'up' ? 1 : -1;
  const signals = places(300, 2000, 900).map((alongM, index) => {
    const atM = sign === 1 ? alongM : lengthM - alongM;
    return {
      name: `S${index}`, at_m: atM, direction, danger_point_m: atM + sign * random.pick([25, 50, 150]),
      aspect: random.pick(['proceed', 'proceed', 'stop', 'auxiliary']),
      ...(random.chance(0.3) && { route_kmh: random.pick([30, 60, 100]) }),
      italy: { wrong_line: random.chance(0.1) },
    };
  });
  const spans = (chance: number) => places(1500, 3000, random.between(0, 2000)).filter(() => random.chance(chance))
    .map((fromM) => ({ from_m: fromM, to_m: fromM + random.between(200, 1400) }));
  const parts = {
    seed,
    start: { direction },
    vehicle: {
      length_m: random.pick([30, 120, 400]), max_speed_kmh: topKmh, train_category: random.integer(1, 4),
      cycle_ms: random.pick([20, 50, 100]), antenna_to_front_m: random.between(0, 10),
      brake_models: [{
        emergency: { build_up_s: random.between(1, 5), deceleration_ms2: serviceMs2 * random.between(1, 1.4) },
        service: { build_up_s: random.between(1, 6), deceleration_ms2: serviceMs2 },
      }],
    },
    line: {
      length_m: lengthM,
      gradients: places(30,
        random.pick([150, 1500])).map((fromM) => ({ from_m: fromM, permille: random.between(-steepest, steepest) })),
      speed_limits: places(100, random.pick([400, 3000])).map((fromM) => {
        const kmh = random.between(30, topKmh);
        return { from_m: fromM, kmh, ...(random.chance(0.5) && { category_kmh: [kmh, kmh + 5, kmh + 10, kmh + 30] }) };
      }),
      temporary_restrictions: spans(0.3).map((span) => ({ ...span, kmh: random.pick([20, 40, 80]) })),
      signals,
      italy: { coded: random.chance(0.2) ? [{ from_m: 0, to_m: lengthM }] : spans(0.4),
        reductions: spans(0.2).map((span) => ({ ...span, kmh: 45 })) },
    },
  };
  return {
    parts,
    /** Each signal at stop clears at some time after the train has come near. */
    clearings: signals.filter(({ aspect }) => aspect === 'stop').flatMap(({ name, at_m }) => [
      { at_m: at_m - sign * random.between(60, 800), signal: name, aspect: 'stop' },
      { after_s: random.between(0, 25), signal: name, aspect: 'proceed' },
    ]),
    wheelError: { at_s: 0, fault: 'wheel-diameter-error', percent: random.between(-2, 2) },
    holdKmh: random.pick([8, 14, 29, 34, topKmh / 2, topKmh]),
  };
}
