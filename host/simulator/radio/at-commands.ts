// The commands of 3GPP TS 27.007 that the simulated modem carries out on its mobile station.
import type { Mobile, OneToOne } from './mobile.js';

/** Codes of `+CME ERROR`. */
export const Refusal = {
  NoNetwork: 30, NoService: 151, NoSuchCall: 155, CallExists: 156, NetworkFault: 158, ChannelTaken: 159, NotNow: 162,
} as const;

/** The lines of the answer with the final one, or the code of a refusal. */
export type Answer = string[] | number;
type Action = (mobile: Mobile, values: string[], nowS: number) => Answer;

const OK = ['OK'];

const dialGroup: Action = (mobile, [priority, group]) => {
  if (mobile.area === undefined) return Refusal.NoNetwork;
  if (!mobile.isIdle) return Refusal.NotNow;
  const call = mobile.network.open(mobile.area, Number(group), Number(priority), mobile);
  if (call) mobile.join(call);
  return call ? OK : Refusal.CallExists;
};

const dial: Action = (mobile, [priority, number = ''], nowS) => {
  const { plan, holders } = mobile.network;
  if (mobile.area === undefined) return Refusal.NoNetwork;
  if (!mobile.isIdle) return Refusal.NotNow;
  if (number !== plan.controller_number && !holders.has(number)) return ['NO CARRIER'];
  mobile.dial(number, Number(priority), nowS);
  return OK;
};

const join: Action = (mobile, [group, area]) => {
  const call = mobile.network.find(mobile.area, Number(group));
  if (call?.area !== Number(area)) return Refusal.NoSuchCall;
  if (!mobile.isIdle) return Refusal.NotNow;
  mobile.join(call);
  return OK;
};

const listGroups: Action = (mobile) => [
  ...mobile.network.calls.filter(({ area }) => area === mobile.area).map((call) => {
    const [state, direction] = [call === mobile.group ? 0 : 2, call.originator === mobile ? 0 : 1];
    return `+CALCC: ${call.group},${String(call.area).padStart(5, '0')},17,${state},${direction},0,${call.priority}`;
  }),
  ...OK,
];

const listCalls: Action = ({ call, incoming, dialects }) => {
  const row = (id: number, listed: OneToOne | undefined, state: number): string[] =>
    (listed ? [`+CLCC: ${id},${listed.isOwn ? 0 : 1},${state},0,0,"${listed.number}",129${dialects.name('')}`] : []);
  return [...row(1, call, call?.isThrough ? 0 : 3), ...row(2, incoming, call ? 5 : 4), ...OK];
};

/** Does the work and answers OK, if it is possible. */
function provided(isPossible: unknown, work: () => void, refusal: number = Refusal.NotNow): Answer {
  if (isPossible) work();
  return isPossible ? OK : refusal;
}

export const CALL_COMMANDS: readonly (readonly [RegExp, Action])[] = [
  [/^D\*17\*75([0-4])#(\d+);$/, dialGroup],
  [/^D\*75([0-4])#(\d+);$/, dial],
  [/^\+CAJOIN=17,(\d+),(\d+)$/, join],
  [/^\+CALCC=0$/, listGroups],
  [/^\+CLCC$/, listCalls],
  [/^\+CGCS=\d+,1$/, () => OK],
  [/^\+CPAS$/, ({ isIdle, incoming }) => [`+CPAS: ${isIdle ? (incoming ? 3 : 0) : 4}`, ...OK]],
  [/^\+CEER$/, ({ cause }) => [`+CEER: ${cause}`, ...OK]],
  [/^A$/, (mobile) => provided(mobile.incoming && mobile.isIdle, () => mobile.answer())],
  [/^\+CHLD=1$/, (mobile) => provided(mobile.incoming && !mobile.group, () => mobile.answer())],
  [/^\+CHLD=0$/, (mobile) => provided(mobile.incoming, () => { mobile.incoming = undefined; })],
  [/^\+CHUP$/, (mobile) => provided(mobile.call, () => mobile.hangUp())],
  [/^\+CAHLD$/, (mobile) => provided(mobile.group && mobile.group.talker !== mobile, () => mobile.leaveGroup())],
  [/^\+CAPTT=2$/, (mobile) => (mobile.group?.requestChannel(mobile) ? OK : Refusal.ChannelTaken)],
  [/^\+CAPTT=0$/, (mobile) => provided(mobile.group, () => mobile.group?.releaseChannel(mobile))],
];
