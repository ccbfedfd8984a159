// The two ways in which pcap and pcapng hold an SDLC frame.
import { parseHex } from '../../src-shared/base/hex.ts';

/** Address, control and information. */
export const LINK_TYPE_SDLC = 268;
/** The same after a list of tags. Only in this form does Wireshark heed a frame's direction. */
export const LINK_TYPE_EXPORTED_PDU = 252;
export type LinkType = typeof LINK_TYPE_SDLC | typeof LINK_TYPE_EXPORTED_PDU;

/** Three tags: look in the table `wtap_encap`, under 36, which is Wireshark's number for SDLC; the end. */
export const EXPORTED_PDU_TAGS = parseHex('000e000c 777461705f656e6361700000 00200004 00000024 00000000');

/** Wireshark's own limit. A longer packet means that the file is damaged. */
export const MAX_PACKET_BYTES = 262_144;

const OTHER_LINK_TYPES: Partial<Record<number, string>> = {
  0: 'loopback',
  1: 'Ethernet',
  6: 'Token Ring',
  9: 'PPP',
  50: 'PPP in HDLC framing',
  101: 'raw IP',
  104: 'Cisco HDLC',
  105: 'Wi-Fi',
  107: 'Frame Relay',
  113: 'Linux cooked capture',
  203: 'LAPD',
  207: 'LAPB',
  252: 'exported PDUs of another protocol',
  276: 'Linux cooked capture',
};

export function holdsSdlc(linkType: number): linkType is LinkType {
  return linkType === LINK_TYPE_SDLC || linkType === LINK_TYPE_EXPORTED_PDU;
}

/** How many bytes of a packet come before its SDLC frame; undefined if it holds none. */
export function bytesBeforeFrame(linkType: number, bytes: Uint8Array, start: number, end: number): number | undefined {
  if (linkType === LINK_TYPE_SDLC) return 0;
  if (linkType !== LINK_TYPE_EXPORTED_PDU || end - start < EXPORTED_PDU_TAGS.length) return undefined;
  for (let i = 0; i < EXPORTED_PDU_TAGS.length; i++) if (bytes[start + i] !== EXPORTED_PDU_TAGS[i]) return undefined;
  return EXPORTED_PDU_TAGS.length;
}

/** `link type 1 (Ethernet)`. */
export function describeLinkType(linkType: number): string {
  const name = OTHER_LINK_TYPES[linkType];
  return `link type ${linkType}${name ? ` (${name})` : ''}`;
}
