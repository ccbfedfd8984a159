import type { ImportFormat } from './importer.ts';
import { pcap } from './pcap.ts';
import { pcapng } from './pcapng.ts';

/** The first that recognises a file reads it. */
export const IMPORT_FORMATS: readonly ImportFormat[] = [pcap, pcapng];

export const IMPORT_FORMAT_NAMES = [...new Set(IMPORT_FORMATS.map(({ name }) => name))];
