import { Reason } from '../../assembly/generated/events';
import { NO_GROUP } from '../../assembly/generated/frames';
import { BALISE_BYTES, Balise, Duplicate } from '../../assembly/io/balise';
import { GroupCollector } from '../../assembly/odometry/group-collector';
import { BaliseGroup } from '../../assembly/odometry/balise-group';
import { packets, scaleMm } from '../../assembly/io/packets';
import { Passing } from '../../assembly/io/telegram';
import { OdometerFix } from '../../assembly/odometry/fix';

const collector = changetype<GroupCollector>(memory.data(offsetof<GroupCollector>(), 8));
const arrival = changetype<Balise>(memory.data(BALISE_BYTES + 8, 4));
const fix = changetype<OdometerFix>(memory.data(offsetof<OdometerFix>(), 8));
const BOTH = 2;
const ID = 5 * 16384 + 7;

/** Writes a short telegram. Unless told otherwise its one packet has the number 100 + N_PIG. */
class Sender {
  id: i32 = ID;
  version: i32 = 32;
  medium: i32 = 0;
  duplicate: i32 = Duplicate.None;
  counter: i32 = 255;
  isLinked: bool = true;
  /** Pairs of value and width. */
  body: i32[] = [];
  private bit: i32 = 0;

  constructor(public place: i32, public lastPlace: i32) {}

  packet(id: i32, qDir: i32, length: i32 = 31): Sender {
    return this.raw([id, 8, qDir, 2, length, 13, 0xa5, 8]);
  }

  raw(fields: i32[]): Sender { this.body = this.body.concat(fields); return this; }
  twin(duplicate: Duplicate): Sender { this.duplicate = duplicate; return this; }
  count(counter: i32): Sender { this.counter = counter; return this; }
  of(id: i32): Sender { this.id = id; return this; }
  speaking(version: i32): Sender { this.version = version; return this; }

  /** True if the group is due to be closed. */
  at(distanceMm: i32): bool {
    this.write();
    fix.distanceMm = distanceMm;
    return collector.add(arrival, fix);
  }

  write(): void {
    if (this.body.length == 0) this.packet(100 + this.place, BOTH);
    memory.fill(arrival.telegram.userBits, 0xff, 104);
    arrival.telegram.bitCount = 210;
    const fields = [1, 1, this.version, 7, this.medium, 1, this.place, 3, this.lastPlace, 3, this.duplicate, 2,
      this.counter, 8, this.id, 24, <i32>this.isLinked, 1].concat(this.body);
    for (let index = 0; index < fields.length; index += 2) this.put(fields[index], fields[index + 1]);
    arrival.readHeader();
  }

  private put(value: i32, width: i32): void {
    for (let shift = width - 1; shift >= 0; shift--, this.bit++) {
      const address = arrival.telegram.userBits + <usize>(this.bit >> 3);
      if (((value >> shift) & 1) == 0) store<u8>(address, <i32>load<u8>(address) & ~(0x80 >> (this.bit & 7)));
    }
  }
}

function balise(place: i32, lastPlace: i32): Sender {
  return new Sender(place, lastPlace);
}

function unreadableAt(distanceMm: i32): bool {
  fix.distanceMm = distanceMm;
  return collector.addUnreadable(fix);
}

function close(): BaliseGroup {
  const group = collector.close();
  expect(group != null).toBe(true);
  return changetype<BaliseGroup>(group);
}

function ids(group: BaliseGroup, direction: Passing = Passing.Nominal): string {
  const found: i32[] = [];
  packets.openGroup(group, direction);
  while (packets.next()) found.push(packets.id);
  return found.join(' ');
}

function faultOf(first: Sender, second: Sender | null = null): Reason {
  collector.forget();
  first.at(0);
  if (second) second.at(3000);
  const group = close();
  expect(ids(group) == '').toBe(group.fault != Reason.None);
  return group.fault;
}

describe('balise groups', () => {
  beforeEach(() => {
    collector.forget();
  });

  it('of 1 to 8 close at their last balise, in either direction, and are placed at balise 0', () => {
    for (let last = 0; last < 8; last++) {
      for (let way = 0; way < 2; way++) {
        collector.forget();
        for (let step = 0; step <= last; step++) {
          expect(balise(way == Passing.Nominal ? step : last - step, last).at(step * 3000)).toBe(step == last);
        }
        const group = close();
        expect(group.id).toBe(ID);
        expect(group.fault).toBe(Reason.None);
        expect(group.direction).toBe(last == 0 ? Passing.Unknown : way);
        expect(<i32>group.fix.distanceMm).toBe(way == Passing.Nominal ? 0 : last * 3000);
        expect(group.fixDoubtMm).toBe(0);
        expect(ids(group)).toBe('100 101 102 103 104 105 106 107'.slice(0, last * 4 + 3));
      }
    }
  });

  it('that lack their first or a middle balise close at once as incomplete', () => {
    balise(1, 2).at(0);
    expect(balise(2, 2).at(3000)).toBe(true);
    expect(close().fault).toBe(Reason.GroupIncomplete);
    expect(faultOf(balise(0, 2), balise(2, 2))).toBe(Reason.GroupIncomplete);
  });

  it('that lack their last balise close after 12.5 m, either way', () => {
    for (let sign = -1; sign <= 1; sign += 2) {
      collector.forget();
      balise(0, 1).at(0);
      expect(collector.moveTo(sign * 12_500)).toBe(false);
      expect(collector.moveTo(sign * 12_501)).toBe(true);
      expect(close().fault).toBe(Reason.GroupIncomplete);
      expect(collector.moveTo(sign * 13_000)).toBe(false);
    }
  });

  it('close when the train reverses by more than 2 m, or another group begins', () => {
    balise(0, 1).at(0);
    expect(collector.moveTo(5000)).toBe(false);
    expect(collector.moveTo(3000)).toBe(false);
    expect(collector.moveTo(2999)).toBe(true);
    balise(1, 1).write();
    expect(collector.isOfAnotherGroup(arrival)).toBe(false);
    balise(1, 1).of(ID + 1).write();
    expect(collector.isOfAnotherGroup(arrival)).toBe(true);
  });

  it('use the later of two duplicates', () => {
    balise(0, 1).twin(Duplicate.OfNext).at(0);
    balise(1, 1).twin(Duplicate.OfPrevious).at(3000);
    expect(ids(close())).toBe('101');
    balise(1, 1).twin(Duplicate.OfPrevious).at(50_000);
    balise(0, 1).twin(Duplicate.OfNext).at(53_000);
    expect(ids(close())).toBe('100');
  });

  it('do with one of two duplicates, and are then placed less exactly', () => {
    balise(1, 1).twin(Duplicate.OfPrevious).at(3000);
    const group = close();
    expect(ids(group)).toBe('101');
    expect(group.direction).toBe(Passing.Unknown);
    expect(<i32>group.fix.distanceMm).toBe(3000);
    expect(group.fixDoubtMm).toBe(12_000);
    expect(faultOf(balise(0, 1).twin(Duplicate.OfNext))).toBe(Reason.None);
    expect(faultOf(balise(0, 2).twin(Duplicate.OfNext))).toBe(Reason.GroupIncomplete);
  });

  it('prefer the duplicate that does not send its default telegram', () => {
    balise(0, 1).twin(Duplicate.OfNext).count(3).at(0);
    balise(1, 1).twin(Duplicate.OfPrevious).count(254).packet(254, BOTH).at(3000);
    const group = close();
    expect(ids(group)).toBe('100');
    expect(group.hasDefaultTelegram(Passing.Unknown)).toBe(false);
  });

  it('show a default telegram by direction, even when they are inconsistent', () => {
    balise(0, 1).count(1).at(0);
    balise(1, 1).count(254).packet(254, Passing.Reverse).at(3000);
    const group = close();
    expect(group.fault).toBe(Reason.GroupInconsistent);
    expect(group.hasDefaultTelegram(Passing.Reverse)).toBe(true);
    expect(group.hasDefaultTelegram(Passing.Nominal)).toBe(false);
    expect(group.hasDefaultTelegram(Passing.Unknown)).toBe(true);
  });

  it('need matching message counters', () => {
    expect(faultOf(balise(0, 1).count(7), balise(1, 1).count(7))).toBe(Reason.None);
    expect(faultOf(balise(0, 1), balise(1, 1).count(7))).toBe(Reason.None);
    expect(faultOf(balise(0, 1).count(7), balise(1, 1).count(8))).toBe(Reason.GroupInconsistent);
    expect(faultOf(balise(0, 1).count(254), balise(1, 1))).toBe(Reason.GroupInconsistent);
    expect(faultOf(balise(0, 1).count(254), balise(1, 1).count(254))).toBe(Reason.GroupInconsistent);
  });

  it('need headers that agree, in order', () => {
    const unlinked = balise(1, 1);
    unlinked.isLinked = false;
    expect(faultOf(balise(0, 1), unlinked)).toBe(Reason.GroupInconsistent);
    expect(faultOf(balise(0, 1), balise(1, 2))).toBe(Reason.GroupInconsistent);
    expect(faultOf(balise(0, 1), balise(1, 1).speaking(16))).toBe(Reason.GroupInconsistent);
    expect(faultOf(balise(0, 1), balise(1, 1).speaking(33))).toBe(Reason.None);
    expect(faultOf(balise(0, 1).twin(Duplicate.OfNext), balise(1, 1))).toBe(Reason.GroupInconsistent);
    expect(faultOf(balise(0, 1), balise(0, 1))).toBe(Reason.GroupInconsistent);
    balise(1, 3).at(50_000);
    balise(2, 3).at(53_000);
    balise(0, 3).at(56_000);
    expect(close().fault).toBe(Reason.GroupInconsistent);
  });

  it('are refused whole for one malformed telegram', () => {
    const fromLoop = balise(1, 1);
    fromLoop.medium = 1;
    const cases = [
      fromLoop, balise(2, 1), balise(1, 1).twin(Duplicate.OfNext), balise(1, 1).twin(Duplicate.Spare),
      balise(1, 1).packet(65, 3), balise(1, 1).packet(65, BOTH, 22), balise(1, 1).packet(65, BOTH, 153),
    ];
    for (let index = 0; index < cases.length; index++) {
      expect(faultOf(balise(0, 1), cases[index])).toBe(Reason.TelegramMalformed);
    }
    expect(faultOf(balise(0, 1), balise(1, 1).packet(65, BOTH, 152))).toBe(Reason.None);
  });

  it('of an unknown system version say so', () => {
    balise(0, 1).at(0);
    balise(1, 1).speaking(48).at(3000);
    const group = close();
    expect(group.fault).toBe(Reason.TelegramMalformed);
    expect(group.isVersionKnown).toBe(false);
    expect(group.version).toBe(48);
  });

  it('take the newer telegram of a balise that is heard again', () => {
    balise(0, 1).at(0);
    collector.moveTo(1800);
    expect(balise(0, 1).packet(65, BOTH).at(200)).toBe(false);
    balise(1, 1).at(3000);
    const group = close();
    expect(ids(group)).toBe('65 101');
    expect(<i32>group.fix.distanceMm).toBe(0);
  });

  it('are reported once while the train stays over their last balise, and again after it has left', () => {
    balise(0, 0).at(0);
    close();
    expect(balise(0, 0).at(300)).toBe(true);
    expect(collector.close() == null).toBe(true);
    collector.moveTo(2000);
    balise(0, 0).at(0);
    close();
    balise(0, 1).at(50_000);
    balise(1, 1).at(53_000);
    close();
    balise(1, 1).at(53_100);
    expect(collector.moveTo(70_000)).toBe(true);
    expect(collector.close() == null).toBe(true);
  });

  it('are read in reverse when the train turns back over their last balise', () => {
    balise(0, 1).at(0);
    balise(1, 1).at(3000);
    close();
    collector.moveTo(3500);
    balise(1, 1).at(3000);
    expect(balise(0, 1).at(0)).toBe(true);
    const group = close();
    expect(group.fault).toBe(Reason.None);
    expect(group.direction).toBe(Passing.Reverse);
  });

  it('report an unreadable balise that belongs to none of them', () => {
    expect(unreadableAt(0)).toBe(false);
    expect(collector.moveTo(13_000)).toBe(true);
    const alone = close();
    expect(alone.id).toBe(NO_GROUP);
    expect(alone.fault).toBe(Reason.BaliseUnreadable);
    expect(collector.takeUnreadable() == null).toBe(true);
    unreadableAt(50_000);
    balise(0, 0).at(55_000);
    expect(close().fault).toBe(Reason.None);
    expect(collector.takeUnreadable()!.fault).toBe(Reason.BaliseUnreadable);
    expect(collector.takeUnreadable() == null).toBe(true);
  });

  it('count an unreadable balise as their own missing one, or as a first try', () => {
    unreadableAt(0);
    balise(1, 1).twin(Duplicate.OfPrevious).at(3000);
    expect(close().fault).toBe(Reason.None);
    expect(collector.takeUnreadable() == null).toBe(true);
    unreadableAt(50_000);
    balise(0, 0).at(50_400);
    expect(close().fault).toBe(Reason.None);
    expect(collector.takeUnreadable() == null).toBe(true);
  });

  it('do not stay open along a row of unreadable balises', () => {
    for (let count = 1; count <= 8; count++) expect(unreadableAt(count * 5000)).toBe(count == 8);
  });
});

describe('packets', () => {
  beforeEach(() => {
    collector.forget();
  });

  it('are given by direction, as often as asked, each confined to its length', () => {
    balise(0, 0).packet(1, Passing.Reverse).packet(2, Passing.Nominal).packet(3, BOTH).at(0);
    const group = close();
    expect(ids(group, Passing.Nominal)).toBe('2 3');
    expect(ids(group, Passing.Reverse)).toBe('1 3');
    expect(ids(group, Passing.Unknown)).toBe('3');
    packets.openGroup(group, Passing.Nominal);
    packets.next();
    expect(packets.qDir).toBe(Passing.Nominal);
    expect(packets.bits.read(8)).toBe(0xa5);
    expect(packets.bits.remainingBits).toBe(0);
  });

  it('include the cover marker of either version', () => {
    balise(0, 0).raw([0, 8, 9, 6]).packet(65, BOTH).at(0);
    expect(ids(close())).toBe('0 65');
    balise(0, 0).speaking(17).raw([200, 8, BOTH, 2, 29, 13, 9, 6]).packet(65, BOTH).at(50_000);
    expect(ids(close())).toBe('200 65');
  });

  it('have three scales', () => {
    expect([scaleMm(0), scaleMm(1), scaleMm(2), scaleMm(3)]).toStrictEqual([100, 1000, 10_000, 0]);
  });
});
