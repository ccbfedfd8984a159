/* mghdlc.dll's calls in its polled mode, with Windows's sizes of types, and the two of winmm.dll that go with them. */
#include "bench.h"
#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

typedef uint32_t ULONG;
typedef void *HANDLE;

struct windows_params {
  ULONG mode;
  uint8_t loopback;
  uint16_t flags;
  uint8_t encoding;
  ULONG clock_speed;
  uint8_t address;
  uint16_t crc_type;
  uint8_t preamble_length, preamble;
  ULONG data_rate;
  uint8_t data_bits, stop_bits, parity;
};
struct windows_port {
  ULONG id, device, bus;
  char name[25];
};
_Static_assert(sizeof(struct windows_params) == 32 && sizeof(struct windows_port) == 40, "the sizes on Windows");

enum { ACCESS_DENIED = 5, BAD_DEVICE = 1200, NOT_CONNECTED = 1167, IN_USE = 2404 };
enum { RETURN_BAD_FRAMES = 0x8000, RETURN_FCS = 0x4000, NO_TERMINATION = 0x200 };
enum { RECEIVED, CRC_ERROR, FIFO_OVERRUN, SHORT_FRAME, ABORT, NOTHING_WAITING = 6, TOO_LONG };

/* The handle has bits above the lowest 32, which a binding must not lose. */
#define HANDLE_MARK ((uintptr_t)1 << (8 * sizeof(HANDLE) - 20))
#define FD ((int)((uintptr_t)handle - HANDLE_MARK))
#define ENTER(gone) struct port *port = (uintptr_t)handle & HANDLE_MARK ? bench_enter(FD) : NULL; if (!port) return gone
#define CALL(name, parameter, action) ULONG name(HANDLE handle, parameter) { ENTER(NOT_CONNECTED); action; bench_leave(FD); return 0; }

/* In the queue, `arrival` is the receive status. */
void driver_receive(struct port *port, struct frame *frame) {
  int type = port->params.crc_type, fcs_size = type & HDLC_CRC_MASK ? 2 : 0;
  int status = frame->arrival == OVERRUN ? FIFO_OVERRUN : frame->arrival == ABORTED ? ABORT
               : frame->length < 2 + fcs_size ? SHORT_FRAME : frame->length > port->max_frame + fcs_size ? TOO_LONG
               : frame->arrival == BAD_FCS ? CRC_ERROR : RECEIVED;
  int keeps_data = status == RECEIVED || (status == CRC_ERROR && type & RETURN_BAD_FRAMES);
  frame->length = !keeps_data ? 0 : type & RETURN_FCS ? frame->length : frame->length - fcs_size;
  frame->arrival = status;
  bench_queue(port, frame);
}

ULONG MgslOpenByName(char *name, HANDLE *handle) {
  int fd = bench_open(name);
  if (fd < 0) return errno == EACCES ? ACCESS_DENIED : BAD_DEVICE;
  struct port *port = bench_enter(fd);
  int shared = port && port->opens > 1;
  if (port) bench_leave(fd);
  if (shared) return bench_close(fd), IN_USE;
  *handle = (HANDLE)(HANDLE_MARK + fd);
  return 0;
}

ULONG MgslClose(HANDLE handle) { return bench_close(FD), 0; }

ULONG MgslEnumeratePorts(struct windows_port *ports, ULONG size, ULONG *count) {
  *count = 0;
  for (int number = 0, usb; number < PORTS && (*count + 1) * sizeof *ports <= size; number++) {
    if (!bench_has_port(number, &usb)) continue;
    struct windows_port *port = &ports[(*count)++];
    *port = (struct windows_port){number + 1, usb ? 0xb0 : SYNCLINK_GT_DEVICE_ID, MGSL_BUS_TYPE_PCI, ""};
    snprintf(port->name, sizeof port->name, "MGHDLC%d", number + 1);
  }
  return 0;
}

static void set_bit(int *word, int bit, int on) { *word = on ? *word | bit : *word & ~bit; }

ULONG MgslSetOption(HANDLE handle, ULONG option, ULONG value) {
  ENTER(NOT_CONNECTED);
  if (option == 6) port->interface = (port->interface & ~MGSL_INTERFACE_MASK) | value;
  if (option == 7) set_bit(&port->interface, MGSL_INTERFACE_RTS_EN, value);
  if (option == 18) set_bit(&port->interface, NO_TERMINATION, value);
  if (option == 16 || option == 17) set_bit(&port->polled, option - 15, value);
  bench_leave(FD);
  return 0;
}

CALL(MgslSetParams, struct windows_params *given,
     port->params = ((MGSL_PARAMS){given->mode, given->loopback, given->flags, given->encoding, given->clock_speed,
                                   given->address, given->crc_type, given->preamble_length, given->preamble,
                                   given->data_rate, given->data_bits, given->stop_bits, given->parity}))
CALL(MgslSetIdleMode, ULONG mode, port->idle = mode)
CALL(MgslEnableReceiver, int on, port->receiver = on)
CALL(MgslEnableTransmitter, int on, port->transmitter = on)
CALL(MgslSetSerialSignals, uint8_t signals, bench_set_outputs(port, signals & (SerialSignal_RTS | SerialSignal_DTR)))
CALL(MgslGetSerialSignals, uint8_t *signals, *signals = port->inputs | port->outputs)

ULONG MgslCancelTransmit(HANDLE handle) {
  ENTER(NOT_CONNECTED);
  port->sending = 0;
  bench_leave(FD);
  return 0;
}

int MgslWrite(HANDLE handle, unsigned char *bytes, int size) {
  ENTER(0);
  int taken = port->sending || size > port->max_frame ? 0 : size;
  if (taken) bench_write(port, bytes, size);
  bench_leave(FD);
  return taken;
}

int MgslWaitAllSent(HANDLE handle) {
  ENTER(1);
  int busy = port->sending;
  bench_leave(FD);
  return busy;
}

int MgslReadWithStatus(HANDLE handle, unsigned char *buffer, int size, int *status) {
  ENTER(0);
  struct frame *frame = bench_read(port);
  int length = frame && frame->length <= size ? frame->length : 0;
  *status = frame ? frame->arrival : NOTHING_WAITING;
  if (length) memcpy(buffer, frame->bytes, length);
  bench_leave(FD);
  return length;
}

ULONG timeBeginPeriod(ULONG ms) { return ms != 1; }
ULONG timeEndPeriod(ULONG ms) { return ms != 1; }
