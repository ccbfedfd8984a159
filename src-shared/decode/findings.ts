export type Severity = 'error' | 'warning' | 'note';

export const FINDINGS = {
  'bad-fcs': { severity: 'error', title: 'Bad FCS' },
  aborted: { severity: 'error', title: 'Aborted frame' },
  'short-frame': { severity: 'error', title: 'Short frame' },
  'no-response': { severity: 'warning', title: 'No response' },
  retransmission: { severity: 'warning', title: 'Retransmission' },
  'stuck-frame': { severity: 'error', title: 'Stuck frame' },
  'out-of-sequence': { severity: 'warning', title: 'Out of sequence' },
  'invalid-nr': { severity: 'error', title: 'Invalid N(R)' },
  'window-exceeded': { severity: 'error', title: 'Window exceeded' },
  'unpolled-response': { severity: 'error', title: 'Unpolled response' },
  'wrong-address': { severity: 'error', title: 'Wrong address' },
  'wrong-response': { severity: 'error', title: 'Wrong response' },
  'undefined-control': { severity: 'error', title: 'Undefined control field' },
  'info-not-allowed': { severity: 'error', title: 'Information not allowed' },
  'frame-reject': { severity: 'error', title: 'Frame reject' },
  'link-reset': { severity: 'warning', title: 'Link reset' },
  busy: { severity: 'note', title: 'Busy' },
  echo: { severity: 'warning', title: 'Echo' },
  'negative-response': { severity: 'warning', title: 'Negative response' },
  'frames-lost': { severity: 'error', title: 'Frames lost' },
  'not-captured': { severity: 'note', title: 'Frame not captured' },
  refused: { severity: 'note', title: 'Connection refused' },
  beacon: { severity: 'warning', title: 'Beacon' },
  'not-sdlc': { severity: 'error', title: 'Not SDLC' },
} as const satisfies Record<string, { severity: Severity; title: string }>;

export type FindingCode = keyof typeof FINDINGS;

/** One trouble at one station, from when it starts until it clears. `zscope check --json` prints these keys. */
export interface Finding {
  code: FindingCode;
  severity: Severity;
  port: string;
  address?: number;
  first: number;
  last: number;
  count: number;
  /** What happened, and what to look at next. */
  message: string;
}
