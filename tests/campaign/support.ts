// Small scenarios under the campaign's checkers, and units with planted faults.
import { InputFrame, Output, OutputFrame } from '../../host/generated/frames.js';
import { runTrial } from '../../host/jobs/campaign/trial.js';
import { seal } from '../../host/protocol/frames/sealed.js';
import { scenarioSchema } from '../../host/systems/schemas.js';
import { NodeTarget } from '../../host/targets/node.js';

export const BRAKES_RELEASED = Output.EmergencyReleased | Output.ServiceReleased | Output.TractionAllowed;

/** A fault for `plantedUnit`: no brake, and no sign of one, in the output frames that `isFaulty` picks. */
export const releasing = (isFaulty) => ({
  after(output) {
    if (isFaulty(output)) [output.outputs, output.juridical] = [output.outputs | BRAKES_RELEASED, 0];
  },
});

const brake = (build_up_s, deceleration_ms2) => ({ build_up_s, deceleration_ms2 });
const VEHICLE = {
  length_m: 50, max_speed_kmh: 80, brake_models: [{ emergency: brake(1.5, 1.2), service: brake(2, 0.9) }],
};

/** A level line of 2 km, with the given keys added to the vehicle, the line and the scenario. */
export function scenarioWith({ vehicle = {}, line = {}, ...rest } = {}) {
  return { vehicle: { ...VEHICLE, ...vehicle }, line: { length_m: 2000, ...line }, max_time_s: 900, ...rest };
}

export const signalAt = (at_m, keys = {}) => ({ name: 'A', at_m, danger_point_m: at_m + 40, ...keys });

/** The release module, with `before` changing each input frame and `after` each output frame. Both stay sealed. */
export function plantedUnit({ before, after }, product = 'zbms') {
  const target = new NodeTarget(product);
  const [input, output] = [InputFrame.over(target.input), OutputFrame.over(target.output)];
  const step = target.step.bind(target);
  target.step = () => {
    before?.(input, target.input);
    seal(input.view, input.lengthBytes);
    step();
    after?.(output, input);
    seal(output.view, output.lengthBytes);
  };
  return target;
}

/** The violations as `checker rule`, with each brake of a careful driver; the exemptions, and what the run reached. */
export function verdict(keys, target) {
  const { violations, exemptions, reached, driver } = runTrial(scenarioSchema.parse(scenarioWith(keys)), target);
  const brakes = Object.keys(driver.brakes).map((reason) => `careful-driver ${reason}`);
  const broken = violations.map(({ checker, rule }) => `${checker} ${rule}`);
  return { violations: [...brakes, ...broken], exemptions, reached };
}
