// Exact bounds and roundings of the core, which a moving train cannot hit to the millimetre. One spec, so that the
// firmware is compiled once for all of them.
import './edges/axle-rules';
import './edges/axles';
import './edges/braking';
import './edges/caches';
import './edges/failed-protection';
import './edges/monitor';
import './edges/motion-limits';
import './edges/packet-65';
import './edges/position';
import './edges/sensor';
import './edges/slide-protection';
import './edges/speed';
import './edges/track-tables';
import './edges/wheel';
import './edges/zbms-authority';
import './edges/zbms-rules';
