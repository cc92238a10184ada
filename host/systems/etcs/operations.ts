// The operations that the search and the campaign try with ETCS.
import { Mode } from '../../generated/frames.js';
import type { EventInput } from '../shared/generator/draft.js';
import {
  COMMON_OPERATIONS, PROTECTION_FAILS, RADIO_OPERATIONS, SHUNTING_OPERATIONS, enters, isCertain, type Operation,
} from '../shared/search/operations.js';
import { SINGLE_FAULTS } from '../shared/search/single-faults.js';

/** For one small line, which names it. */
function special(name: string, isAtRest: boolean, events: EventInput[]): Operation {
  return { name, isAtRest, isPlaceless: true, lasts: true, fits: () => false, events: () => events, watch: isCertain };
}

export const ETCS_OPERATIONS: readonly Operation[] = [
  ...COMMON_OPERATIONS,
  ...SHUNTING_OPERATIONS,
  {
    name: 'override',
    isAtRest: true,
    lasts: true,
    fits: ({ signal }) => signal?.aspect === 'stop',
    events: () => [{ press: 'release' }, { after_s: 1, note: 'the unit has answered' }],
    watch: isCertain,
  },
  {
    name: 'rbc-falls-silent',
    isAtRest: false,
    lasts: true,
    fits: ({ kind }) => kind === 'change of RBC',
    events: () => [{ etcs: { radio: 'silent' } }],
    watch: isCertain,
  },
  {
    name: 'emergency-stop',
    isAtRest: false,
    lasts: true,
    fits: ({ kind }) => kind === 'change of RBC',
    events: () => [{ etcs: { rbc: 'emergency-stop' } }, { after_s: 1, note: 'the stop has arrived' }],
    watch: isCertain,
  },
  {
    name: 'begin-reversing',
    isAtRest: true,
    lasts: true,
    fits: ({ kind }) => kind === 'reversing area',
    events: () => [{ etcs: { request: 'reverse' } }, { after_s: 1, note: 'the unit has answered' }],
    watch: enters(Mode.RV),
  },
  {
    name: 'lead-again-in-motion',
    isAtRest: true,
    isPlaceless: true,
    fits: () => false,
    events: () => [
      { non_leading: true }, { after_s: 3, lever: 0.5 }, { after_s: 6, non_leading: false, lever: 0 },
      { after_s: 8, driver: 'stops' },
    ],
    watch: enters(Mode.NL),
  },
  special('train-data-change', false, [{ etcs: { from_train: { max_speed_kmh: 60 } } }]),
  special('brakes-weaken', false, [
    { fault: 'service-brake-fails' }, { after_s: 0, fault: 'emergency-brake-weak', percent: 60 },
  ]),
  special('reopen-cab-and-miss-balise', true, [
    { cab: 'none' }, { after_s: 2, cab: 'a', fault: 'next-balise-missing', balise: 2 },
  ]),
  special('roll-at-neutral', true, [
    { etcs: { controller_neutral: true } }, { after_s: 1, lever: 0 },
    { after_s: 15, etcs: { controller_neutral: false }, driver: 'stops' },
  ]),
  // Nothing happens but that the follower takes over, at a place to which only a careful driver gets unbraked.
  { ...special('hand-over', false, [{ driver: 'careful' }]), isPlaceless: false },
  PROTECTION_FAILS,
  ...RADIO_OPERATIONS,
  ...SINGLE_FAULTS,
];
