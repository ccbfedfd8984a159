// Setting up the ports of the live line.
import type { PortConfig, StationSettings } from '../config/model.ts';

/** An option of a LINE. */
export type LineChoice = ({ values: readonly string[] } | { min: number; max: number }) & {
  help: string;
  framings?: readonly string[];
};

export interface LineChoices {
  /** Those of this computer. One without a `line` cannot be used, and `problem` says why. */
  adapters: { description: string; line?: string; path?: string; problem?: string }[];
  /** By the kind of LINE, such as `serial`. */
  forms: Record<string, { title: string; options: Record<string, LineChoice> }>;
}

export interface PortRequest {
  port: PortConfig;
  /** None for a monitor. One without a ZLU gets the lowest that is free. */
  terminals: { zlu?: number; name: string; station: StationSettings }[];
}

export interface PortsSubject {
  calls: {
    choices(): LineChoices;
    /**
     * Adds or changes one port, enables its new terminals, and makes sure that the line is being recorded.
     * A port that is not emulated ends the demo. If it fails, nothing has changed.
     */
    setUp(request: PortRequest): { captureId: number; zlus: number[]; warnings: string[] };
    remove(name: string): void;
  };
}
