// A simulated GSM-R modem on a serial line, with its delays, its settings and its faults.
import type { Random } from '../../base/random.js';
import { CALL_COMMANDS, Refusal, type Answer } from './at-commands.js';
import { Mobile, SUBSCRIBER } from './mobile.js';
import type { Network } from './network.js';

const ANSWER_S = 0.05;
const NETWORK_S = 0.4;
const NEEDS_NETWORK = /^(D|A$|\+CAJOIN|\+CAPTT=2|\+CUSD=1,)/;
const NEEDS_GROUP_SERVICE = /^(D\*17|\+CA(JOIN|LCC|PTT|HLD)|\+CGCS)/;
const SETTING = /^\+(CMEE|CRC|CREG|CLIP|CCWA|CAULEV|CUUS1|CUSD)=([01])(?:,1(?:,0,"([\dA-F]+)")?)?$/;
const STRAY_LINES = ['+CSQ: 17,99', '^SYSINFO: 2,3,0,3,1', '+CIEV: 2,3', '\xff\xfe\x00?', '+CRING:', 'x'.repeat(300)];
const STRAY_LINE_CHANCE = 0.05;
const GARBLED_SHARE = 0.2;

/** What the radio talks to: this modem or a real one. */
export interface ModemLine {
  write(text: string): void;
  /** What has arrived since the last call. */
  read(): string;
}

export class SimulatedModem implements ModemLine {
  readonly mobile: Mobile;
  /** Each fault lasts until this time. */
  readonly faults = { silent: 0, errors: 0, noise: 0, roaming: 0 };
  /** The number that the other party of a call is shown, as user-to-user information. */
  presentation = '';
  private readonly settings = new Set<string>();
  private isEchoing = true;
  private received = '';
  private sent = '';
  private pending: { command: string; dueS: number } | undefined;
  private nowS = 0;

  constructor(private readonly network: Network, private readonly random: Random) {
    this.mobile = new Mobile(network, (line, setting) => this.report(line, setting));
  }

  report(line: string, setting?: string): void {
    if (setting === undefined || this.settings.has(setting)) this.send(line);
    else if (setting === 'CRC') this.send('RING');
  }

  private send(line: string): void {
    if (this.nowS < this.faults.silent) return;
    const isGarbled = this.nowS < this.faults.noise && this.random.chance(GARBLED_SHARE);
    this.sent += `\r\n${isGarbled ? `\xf0${line.slice(1)}` : line}\r\n`;
  }

  /** It drops its calls and forgets its settings. */
  restart(): void {
    const { area } = this.mobile;
    this.mobile.moveTo(undefined);
    this.settings.clear();
    this.mobile.moveTo(area);
    this.isEchoing = true;
    this.presentation = '';
    this.pending = undefined;
    this.sent = '';
  }

  write(text: string): void {
    if (this.nowS < this.faults.silent) return;
    if (this.isEchoing) this.sent += text;
    const lines = (this.received + text).split('\r');
    this.received = lines.pop() ?? '';
    const command = lines.findLast((line) => line.startsWith('AT'))?.slice(2);
    if (command === undefined) return;
    this.pending = { command, dueS: this.nowS + (NEEDS_NETWORK.test(command) ? NETWORK_S : ANSWER_S) };
  }

  read(): string {
    const { sent } = this;
    this.sent = '';
    return sent;
  }

  private followMe(request: string): Answer {
    if (this.mobile.area === undefined) return Refusal.NoNetwork;
    const answer = this.network.followMe(SUBSCRIBER, this.mobile.dialects.decode(request));
    return ['OK', answer === undefined ? '+CUSD: 4' : `+CUSD: 0,"${this.mobile.dialects.encode(answer)}",15`];
  }

  private carryOut(command: string): Answer {
    if (this.nowS < this.faults.errors) return Refusal.NetworkFault;
    const { dialects, isRoaming } = this.mobile;
    if (dialects.lacks(command)) return ['ERROR'];
    if (isRoaming && NEEDS_GROUP_SERVICE.test(command)) return Refusal.NoService;
    if (command === '+CSCS?') return [`+CSCS: "${dialects.characterSet}"`, 'OK'];
    if (command === `+CSCS="${dialects.characterSet}"`) return ['OK'];
    const [, setting, value, presentation] = SETTING.exec(command) ?? [];
    if (setting !== undefined) this.settings[value === '1' ? 'add' : 'delete'](setting);
    if (presentation !== undefined) this.presentation = presentation;
    if (command === 'E0V1') this.isEchoing = false;
    if (setting !== undefined || command === 'E0V1') return ['OK'];
    if (command === '+CREG?') return [`+CREG: ${Number(this.settings.has('CREG'))},${this.mobile.networkStatus}`, 'OK'];
    const request = /^\+CUSD=1,"(.*)"$/.exec(command)?.[1];
    if (request !== undefined) return this.followMe(request);
    for (const [pattern, action] of CALL_COMMANDS) {
      const values = pattern.exec(command)?.slice(1);
      if (values) return action(this.mobile, values, this.nowS);
    }
    return ['ERROR'];
  }

  update(nowS: number): void {
    this.nowS = nowS;
    this.mobile.roam(nowS < this.faults.roaming);
    this.mobile.update(nowS);
    if (nowS < this.faults.noise && this.random.chance(STRAY_LINE_CHANCE)) this.send(this.random.pick(STRAY_LINES));
    if (!this.pending || nowS < this.pending.dueS) return;
    const answer = this.carryOut(this.pending.command);
    this.pending = undefined;
    const refusal = (code: number): string => (this.settings.has('CMEE') ? `+CME ERROR: ${code}` : 'ERROR');
    for (const line of typeof answer === 'number' ? [refusal(answer)] : answer) this.send(line);
  }
}
