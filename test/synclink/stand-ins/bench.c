#define _GNU_SOURCE
#include "bench.h"
#include <errno.h>
#include <fcntl.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

static struct handle {
  struct bench *bench;
  int number, generation;
} handles[4096];
static char latest_path[4096];

/* open and close are among the names that linux-driver.c takes for itself. */
static int attach(const char *path, int flags) {
  char file[4096];
  const char *slash = strrchr(path, '/');
  int number = path[strlen(path) - 1] - '0';
  if (!slash || number < 0 || number >= PORTS) return errno = ENOENT, -1;
  snprintf(file, sizeof file, "%.*s/bench", (int)(slash - path), path);
  int fd = openat(AT_FDCWD, file, O_RDWR | O_CLOEXEC | flags, 0600);
  if (fd < 0 || ftruncate(fd, sizeof(struct bench))) return -1;
  struct bench *bench = mmap(NULL, sizeof *bench, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
  handles[fd] = (struct handle){bench, number, bench->ports[number].generation};
  return fd;
}

static void detach(int fd) {
  munmap(handles[fd].bench, sizeof(struct bench));
  syscall(SYS_close, fd);
}

static struct port *lock(int fd) {
  struct bench *bench = handles[fd].bench;
  if (pthread_mutex_lock(&bench->mutex) == EOWNERDEAD) pthread_mutex_consistent(&bench->mutex);
  return &bench->ports[handles[fd].number];
}

void bench_leave(int fd) { pthread_mutex_unlock(&handles[fd].bench->mutex); }

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec + now.tv_nsec / 1e9;
}

static unsigned fcs_of(const unsigned char *bytes, int length) {
  unsigned crc = 0xffff;
  for (int bit = 0; bit < 8 * length; bit++) crc = (crc ^ bytes[bit / 8] >> bit % 8) & 1 ? crc >> 1 ^ 0x8408 : crc >> 1;
  return crc ^ 0xffff;
}

static int transmit_bps(struct port *port) {
  int own = port->params.loopback || port->params.flags & (HDLC_FLAG_TXC_BRG | HDLC_FLAG_TXC_DPLL);
  return own ? (int)port->params.clock_speed : port->modem_bps;
}

static void hear(struct port *port, const struct frame *sent) {
  static __thread struct frame frame;
  if (!port->opens || port->unplugged || !port->receiver) return;
  memcpy(&frame, sent, offsetof(struct frame, bytes) + sent->length);
  int end = frame.length - 2, checks = port->params.crc_type & HDLC_CRC_MASK;
  if (frame.arrival == WHOLE && checks && end >= 0 && fcs_of(frame.bytes, end) != (frame.bytes[end] | frame.bytes[end + 1] << 8u))
    frame.arrival = BAD_FCS;
  driver_receive(port, &frame);
}

static void finish_sending(struct bench *bench, struct port *port) {
  int underran = port->underruns > 0;
  port->underruns -= underran;
  port->outgoing.arrival = underran ? ABORTED : WHOLE;
  port->sending = 0;
  underran ? port->counts.txunder++ : port->counts.txok++;
  if (port->params.loopback) return hear(port, &port->outgoing);
  if (port->interface & MGSL_INTERFACE_RTS_EN && !(port->outputs & SerialSignal_RTS)) return;
  for (int number = 0; number < PORTS; number++) {
    struct port *far = &bench->ports[number];
    int has_clock = far->modem_bps || far->params.flags & (HDLC_FLAG_RXC_BRG | HDLC_FLAG_RXC_DPLL);
    if (port->heard_by >> number & 1 && has_clock && !far->params.loopback && far->params.encoding == port->params.encoding)
      hear(far, &port->outgoing);
  }
}

struct port *bench_enter(int fd) {
  struct port *port = lock(fd);
  if (port->generation != handles[fd].generation) return bench_leave(fd), NULL;
  if (port->sending && transmit_bps(port) && seconds() >= port->leaves_at) finish_sending(handles[fd].bench, port);
  return port;
}

void bench_write(struct port *port, const void *bytes, int length) {
  struct frame *frame = &port->outgoing;
  memcpy(frame->bytes, bytes, frame->length = length);
  if (port->params.crc_type & HDLC_CRC_MASK) {
    unsigned fcs = fcs_of(bytes, length);
    frame->bytes[frame->length++] = fcs;
    frame->bytes[frame->length++] = fcs >> 8;
  }
  port->leaves_at = transmit_bps(port) ? seconds() + 8.0 * (frame->length + 1) / transmit_bps(port) : 0;
  port->sending = port->transmitter = 1;
  port->writes++;
  port->rts_at_write = !!(port->outputs & SerialSignal_RTS);
  port->cts_at_write = !!(port->inputs & SerialSignal_CTS);
  port->receiver_at_write = port->receiver;
  port->idle_between = port->idle;
}

void bench_queue(struct port *port, const struct frame *frame) {
  if (port->queued == QUEUE_FRAMES) return;
  memcpy(&port->queue[(port->head + port->queued++) % QUEUE_FRAMES], frame, offsetof(struct frame, bytes) + frame->length);
}

struct frame *bench_read(struct port *port) {
  if (!port->queued) return NULL;
  struct frame *frame = &port->queue[port->head];
  port->head = (port->head + 1) % QUEUE_FRAMES;
  port->queued--;
  return frame;
}

static void count_changes(struct port *port, int inputs_before) {
  int changed = port->inputs ^ inputs_before;
  port->counts.cts += !!(changed & SerialSignal_CTS);
  port->counts.dsr += !!(changed & SerialSignal_DSR);
  port->counts.dcd += !!(changed & SerialSignal_DCD);
  port->counts.rng += !!(changed & SerialSignal_RI);
}

void bench_set_outputs(struct port *port, int outputs) {
  int before = port->inputs;
  port->outputs = outputs;
  if (port->cts_follows_rts) port->inputs = (before & ~SerialSignal_CTS) | (outputs & SerialSignal_RTS ? SerialSignal_CTS : 0);
  count_changes(port, before);
}

int bench_open(const char *path) {
  int fd = attach(path, 0);
  if (fd < 0) return -1;
  struct port *port = lock(fd);
  int error = port->unplugged ? ENOENT : port->open_error;
  if (!error && !port->opens++) {
    memset(&port->counts, 0, sizeof port->counts);
    port->sending = port->queued = port->discipline = port->locked = port->polled = 0;
  }
  bench_leave(fd);
  return error ? (detach(fd), errno = error, -1) : fd;
}

void bench_close(int fd) {
  struct port *port = lock(fd);
  if (!--port->opens) port->closed_sending = port->sending;
  bench_leave(fd);
  detach(fd);
}

int bench_has_port(int number, int *usb) {
  latest_path[strlen(latest_path) - 1] = '0' + number;
  int fd = attach(latest_path, 0);
  struct port *port = lock(fd);
  int present = !port->unplugged;
  *usb = port->usb;
  bench_leave(fd);
  detach(fd);
  return present;
}

/* The rest is for the tests to call. */

void test_create(const char *path) {
  int fd = attach(strcpy(latest_path, path), O_CREAT);
  pthread_mutexattr_t shared;
  pthread_mutexattr_init(&shared);
  pthread_mutexattr_setpshared(&shared, PTHREAD_PROCESS_SHARED);
  pthread_mutexattr_setrobust(&shared, PTHREAD_MUTEX_ROBUST);
  pthread_mutex_init(&handles[fd].bench->mutex, &shared);
  detach(fd);
}

/* Sets the knob unless `value` is negative, and returns it. A field of MGSL_PARAMS can only be read. */
int test_knob(const char *path, const char *name, int value) {
  int fd = attach(path, 0), result = -1;
  struct port *port = lock(fd);
  int inputs_before = port->inputs;
#define KNOB(knob) if (!strcmp(name, #knob)) result = value < 0 ? port->knob : (port->knob = value);
  KNOBS(KNOB)
#define PARAM(field) if (!strcmp(name, #field)) result = port->params.field;
  PARAM(mode) PARAM(loopback) PARAM(flags) PARAM(encoding) PARAM(clock_speed) PARAM(addr_filter) PARAM(crc_type) PARAM(preamble)
  if (!strcmp(name, "unplugged") && value > 0) port->generation++;
  count_changes(port, inputs_before);
  bench_leave(fd);
  detach(fd);
  return result;
}

/* As if `bytes`, FCS and all, had come down the line `times` times without a pause. */
void test_inject(const char *path, int arrival, const void *bytes, int length, int times) {
  static struct frame frame;
  int fd = attach(path, 0);
  struct port *port = lock(fd);
  frame.arrival = arrival;
  memcpy(frame.bytes, bytes, frame.length = length);
  while (times--) hear(port, &frame);
  bench_leave(fd);
  detach(fd);
}
