// The kind of supervision where the train is (8.3), from the driver's choice or the last balise group.
import { Area } from './track-message';

@unmanaged
class SupervisionArea {
  private kind: Area;

  forget(): void {
    this.kind = Area.Unstated;
  }

  note(kind: Area): void {
    if (kind != Area.Unstated) this.kind = kind;
  }

  is(kind: Area): bool {
    return this.kind == kind;
  }

  /** Point supervision, or none at all. */
  get isPoint(): bool {
    return this.kind > Area.Continuous;
  }
}

export const area = changetype<SupervisionArea>(memory.data(offsetof<SupervisionArea>(), 4));
