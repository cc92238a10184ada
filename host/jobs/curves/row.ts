// One row of `zbms curves`.

/** Null where there is no such distance. The names are those of `zbms curves --json`. */
export type CurveRow = {
  speed_kmh: number;
  braking_m: number | null;
  emergency_m: number | null;
  service_m: number | null;
  warning_m: number | null;
  permitted_m: number | null;
  /** Only for ETCS. */
  indication_m?: number | null;
};
