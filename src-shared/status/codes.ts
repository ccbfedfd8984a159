/** HP's completion and unsolicited statuses. */
export const STATUSES = {
  IO_OK: { value: 0, text: 'No error detected' },
  IO_DSBL: { value: 1, text: 'Terminal disabled' },
  IO_TX_TMOUT: { value: 2, text: 'Cable or local modem fault' },
  IO_BUSY: { value: 3, text: 'Terminal busy for too long' },
  IO_TX_RETRY: { value: 4, text: 'Too many retransmissions' },
  IO_TERM_TMOUT: { value: 6, text: 'No terminal response' },
  IO_INV_RESP: { value: 9, text: 'Invalid terminal response' },
  IO_PROT_REJ: { value: 10, text: 'Protocol rejects request' },
  IO_POLL: { value: 13, text: 'Host has stopped polling' },
  IO_DOWN: { value: 20, text: 'Terminal down' },
  IO_LNK_DSC: { value: 22, text: 'Link disconnected' },
  IO_LNK_RST: { value: 23, text: 'Link reset' },
  ST25TXFR: { value: 69, text: 'Frame reject transmitted' },
  ST25RXFR: { value: 70, text: 'Frame reject received' },
} as const;

export type StatusName = keyof typeof STATUSES;

/** `Terminal down (IO_DOWN, 20)`. */
export function describeStatus(status: StatusName): string {
  return `${STATUSES[status].text} (${status}, ${STATUSES[status].value})`;
}
