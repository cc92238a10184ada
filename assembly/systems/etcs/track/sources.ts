// The kinds of restriction that ETCS adds to those of the supervision core.
import { Source } from '../../../supervision/restrictions';

export const enum EtcsSource { AxleLoad = Source.FirstOwn, Signal, ModeArea, StaffResponsible, Zone }
