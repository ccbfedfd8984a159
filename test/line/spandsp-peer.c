/* spandsp as the far end. "send" turns lines of hex into 0/1 text, and "receive" turns 0/1 text into lines of hex. */
#include <inttypes.h>
#include <stdio.h>
#include <string.h>
#include <spandsp.h>

static int wants_frame;

static void on_underflow(void *unused) { wants_frame = 1; }

static void on_frame(void *unused, const uint8_t *bytes, int length, int good) {
  if (length < 0) return; /* A change of status. */
  for (int i = 0; i < length; i++) printf("%02x", bytes[i]);
  puts(good ? " good" : " bad");
}

static void send_bits(hdlc_tx_state_t *sender) {
  for (wants_frame = 0; !wants_frame;) putchar('0' + hdlc_tx_get_bit(sender));
}

static void send_frames(void) {
  hdlc_tx_state_t *sender = hdlc_tx_init(NULL, 0, 1, 0, on_underflow, NULL);
  char line[2 * HDLC_MAXFRAME_LEN + 2];
  uint8_t bytes[HDLC_MAXFRAME_LEN];
  hdlc_tx_flags(sender, 2);
  send_bits(sender);
  while (fgets(line, sizeof line, stdin)) {
    size_t length = strlen(line) / 2;
    for (size_t i = 0; i < length; i++) sscanf(line + 2 * i, "%2hhx", bytes + i);
    hdlc_tx_frame(sender, bytes, length);
    send_bits(sender);
  }
  for (int i = 0; i < 32; i++) putchar('0' + hdlc_tx_get_bit(sender));
}

static void receive_frames(void) {
  hdlc_rx_state_t *receiver = hdlc_rx_init(NULL, 0, 1, 1, on_frame, NULL);
  for (int digit; (digit = getchar()) != EOF;) hdlc_rx_put_bit(receiver, digit - '0');
}

int main(int argc, char **argv) {
  if (argc > 1 && strcmp(argv[1], "send") == 0) send_frames();
  else receive_frames();
  return 0;
}
