import type { Mux, PortTools } from '../../mux/contract.ts';
import type { OpenCaptures } from '../open-captures.ts';

/** The port that a run uses, and what surrounds it. */
export interface Bench {
  mux: Mux;
  port: string;
  tools: PortTools;
  captures: OpenCaptures;
  upWithinMs?: number;
}
