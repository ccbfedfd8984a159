/* Deframes a file of line bits, packed first bit lowest. Prints the good frames, the bad ones, the sum of the last
   byte of each good frame, and the seconds that spandsp itself took. */
#include <inttypes.h>
#include <stdio.h>
#include <time.h>
#include <spandsp.h>

static long good_frames, bad_frames, sum;

static void on_frame(void *unused, const uint8_t *bytes, int length, int good) {
  if (length < 0) return; /* A change of status. */
  if (good) good_frames++, sum += bytes[length - 1];
  else bad_frames++;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
  static uint8_t piece[1 << 16];
  FILE *file = argc > 1 ? fopen(argv[1], "rb") : NULL;
  if (!file) return 2;
  hdlc_rx_state_t *receiver = hdlc_rx_init(NULL, 0, 1, 1, on_frame, NULL);
  double seconds = 0;
  for (int length; (length = fread(piece, 1, sizeof piece, file)) > 0;) {
    bit_reverse(piece, piece, length); /* spandsp takes the first bit highest. */
    double start = now();
    hdlc_rx_put(receiver, piece, length);
    seconds += now() - start;
  }
  printf("%ld %ld %ld %f\n", good_frames, bad_frames, sum, seconds);
  return 0;
}
