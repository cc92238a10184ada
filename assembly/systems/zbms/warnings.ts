// Warnings that the driver must acknowledge in time (17.3, 14.2, 18.10).
import { EventKind, Reason } from '../../generated/events';
import { Juridical, Lamp, Sound } from '../../generated/frames';
import { ZbmsReason } from '../../generated/zbms';
import { clock } from '../../io/clock';
import { record } from '../../io/events';
import { zero } from '../../io/memory';
import { output } from '../../io/output';
import { reactions } from '../../supervision/reactions';
import { settings } from './settings';

/** Each is also the reason of its event. */
export const enum WarningKind {
  None = 0,
  Signal = ZbmsReason.SignalWarning,
  Restriction = ZbmsReason.RestrictionWarning,
  Loop = ZbmsReason.LoopAtStop,
}

const BRIEF_MS = 3000;

@unmanaged
class Warnings {
  private dueMs: i64;
  private shownUntilMs: i64;
  private briefUntilMs: i64;
  private kind: WarningKind;
  isPending: bool;

  forget(): void {
    zero<Warnings>(this);
  }

  /** The warning that is pending or was acknowledged a short while ago. */
  get shown(): WarningKind {
    return this.isPending || clock.nowMs < this.shownUntilMs ? this.kind : WarningKind.None;
  }

  /** A second warning does not give more time for the first. */
  raise(kind: WarningKind): void {
    if (!this.isPending) this.dueMs = clock.nowMs + settings.acknowledgeMs;
    this.isPending = true;
    this.kind = kind;
    record(EventKind.Warning, kind);
  }

  /** 18.9: for a signal passed at stop while shunting. It needs no acknowledgement. */
  raiseBriefly(): void {
    this.briefUntilMs = clock.nowMs + BRIEF_MS;
    record(EventKind.Warning, Reason.SignalPassedAtStop);
  }

  acknowledge(): void {
    this.isPending = false;
    this.shownUntilMs = clock.nowMs + settings.warningFlashMs;
    record(EventKind.Driver, ZbmsReason.Acknowledged);
  }

  supervise(): void {
    if (!this.isPending || clock.nowMs < this.dueMs) return;
    this.isPending = false;
    reactions.applyEmergencyBrake(ZbmsReason.NotAcknowledged);
  }

  /** Annex: the lamp is steady until the warning is acknowledged, and then flashes. */
  writeOutputs(): void {
    const isSounding = this.isPending || clock.nowMs < this.briefUntilMs;
    const shown = this.shown;
    if (isSounding) output.sounds |= Sound.Buzzer;
    if (isSounding || (shown != WarningKind.None && clock.isFlashOn)) output.lamps |= Lamp.Warning;
    if (shown != WarningKind.None && shown != WarningKind.Loop) output.juridical |= Juridical.PointWarning;
  }
}

export const warnings = changetype<Warnings>(memory.data(offsetof<Warnings>(), 8));
