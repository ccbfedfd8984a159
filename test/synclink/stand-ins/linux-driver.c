/* The C library's calls as they behave on a SyncLink under N_HDLC. `usb` chooses between the two drivers' habits. */
#define _GNU_SOURCE
#include "bench.h"
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdarg.h>
#include <string.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <termios.h>
#include <unistd.h>

#define RTS_AND_DTR (SerialSignal_RTS | SerialSignal_DTR)

static const int signal_bits[][2] = {{SerialSignal_RTS, TIOCM_RTS}, {SerialSignal_DTR, TIOCM_DTR}, {SerialSignal_CTS, TIOCM_CTS},
                                     {SerialSignal_DSR, TIOCM_DSR}, {SerialSignal_DCD, TIOCM_CAR}, {SerialSignal_RI, TIOCM_RNG}};

static int translate(int word, int from) {
  int result = 0;
  for (int i = 0; i < 6; i++) result |= word & signal_bits[i][from] ? signal_bits[i][!from] : 0;
  return result;
}

/* A negative result is an errno. */
static int leave(int fd, int result) {
  bench_leave(fd);
  return result < 0 ? (errno = -result, -1) : result;
}

void driver_receive(struct port *port, struct frame *frame) {
  int fcs_size = port->params.crc_type & HDLC_CRC_MASK ? 2 : 0, extended = port->params.crc_type & HDLC_CRC_RETURN_EX;
  if (frame->arrival == OVERRUN) return (void)port->counts.rxover++;
  if (frame->arrival == ABORTED || frame->length < 2 + fcs_size) return (void)port->counts.rxshort++;
  if (frame->arrival == BAD_FCS && (port->counts.rxcrc++, !extended)) return;
  if (frame->length > port->max_frame + fcs_size) return (void)port->counts.rxlong++;
  if (!port->usb) port->counts.rxok++;
  if (!extended) frame->length -= fcs_size;
  else if (port->status_byte) frame->bytes[frame->length++] = frame->arrival == BAD_FCS ? RX_CRC_ERROR : RX_OK;
  if (port->discipline == N_HDLC && frame->length <= port->max_frame) bench_queue(port, frame);
}

int open(const char *path, int flags, ...) {
  if ((flags & (O_ACCMODE | O_NONBLOCK)) != (O_RDWR | O_NONBLOCK)) return errno = EINVAL, -1;
  int fd = bench_open(path);
  struct port *port = fd < 0 ? NULL : bench_enter(fd);
  if (!port) return fd;
  if (port->opens == 1) bench_set_outputs(port, RTS_AND_DTR), port->receiver = 1;
  return leave(fd, fd);
}

int close(int fd) { return bench_close(fd), 0; }

int flock(int fd, int operation) {
  struct port *port = bench_enter(fd);
  return port ? leave(fd, operation != (LOCK_EX | LOCK_NB) ? -EINVAL : port->locked++ ? -EWOULDBLOCK : 0) : 0;
}

ssize_t read(int fd, void *buffer, size_t size) {
  struct port *port = bench_enter(fd);
  if (!port) return 0;
  struct frame *frame = bench_read(port);
  if (!frame) return leave(fd, -EAGAIN);
  if ((size_t)frame->length > size) return leave(fd, -EOVERFLOW);
  memcpy(buffer, frame->bytes, frame->length);
  return leave(fd, frame->length);
}

ssize_t write(int fd, const void *bytes, size_t size) {
  struct port *port = bench_enter(fd);
  if (!port) return errno = EIO, -1;
  if (port->sending) return leave(fd, -EAGAIN);
  int length = size > (size_t)port->max_frame ? port->max_frame : (int)size;
  bench_write(port, bytes, length);
  return leave(fd, length);
}

/* It looks once a millisecond, where the kernel would wake at once. */
int poll(struct pollfd *entry, nfds_t count, int timeout_ms) {
  for (;; usleep(1000)) {
    struct port *port = bench_enter(entry->fd);
    entry->revents = !port ? POLLHUP : leave(entry->fd, port->queued ? entry->events & POLLIN : 0);
    if (entry->revents || !timeout_ms--) return entry->revents ? count : 0;
  }
}

static int control(struct port *port, unsigned long request, void *pointer) {
  int value = (long)pointer, *word = pointer;
  switch (request) {
    case MGSL_IOCGPARAMS: return memcpy(pointer, &port->params, sizeof port->params), 0;
    case MGSL_IOCSPARAMS:
      port->sending = port->transmitter = 0;
      port->receiver = 1;
      return memcpy(&port->params, pointer, sizeof port->params), 0;
    case MGSL_IOCGSTATS: return memcpy(pointer, &port->counts, sizeof port->counts), 0;
    case MGSL_IOCSIF: return port->interface = value, 0;
    case MGSL_IOCSTXIDLE: return port->idle = value, 0;
    case MGSL_IOCTXENABLE: return port->sending &= port->transmitter = !!value, 0;
    case MGSL_IOCRXENABLE: return value >> 16 > 256 ? -EINVAL : (port->receiver = value & 3, 0);
    case TIOCSETD: return port->no_discipline ? -EINVAL : (port->discipline = *word, 0);
    case TIOCMGET: return *word = translate(port->inputs | port->outputs, 0), 0;
    case TIOCMSET: return bench_set_outputs(port, translate(*word, 1) & RTS_AND_DTR), 0;
    /* Any change of the terminal's settings raises them again. */
    case TIOCSSOFTCAR: return bench_set_outputs(port, RTS_AND_DTR), 0;
    case TCFLSH: return port->queued *= value == TCOFLUSH, 0;
    case TIOCEXCL: return 0;
    default: return -ENOTTY;
  }
}

int ioctl(int fd, unsigned long request, ...) {
  va_list arguments;
  va_start(arguments, request);
  void *argument = va_arg(arguments, void *);
  va_end(arguments);
  struct port *port = bench_enter(fd);
  return port ? leave(fd, control(port, request, argument)) : (errno = EIO, -1);
}
