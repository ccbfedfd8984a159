/* Prints bits of spandsp's test sequence of 2^n-1 bits, as 0 and 1. */
#include <stdio.h>
#include <stdlib.h>
#include <spandsp.h>

int main(int argc, char **argv) {
  if (argc != 3) return 2;
  int n = atoi(argv[1]);
  int pattern = n == 9 ? BERT_PATTERN_ITU_O153_9 : n == 11 ? BERT_PATTERN_ITU_O152_11 : BERT_PATTERN_ITU_O151_15;
  bert_state_t *bert = bert_init(NULL, 0, pattern, 300, 20);
  for (int count = atoi(argv[2]); count > 0; count--) putchar('0' + bert_get_bit(bert));
  return 0;
}
