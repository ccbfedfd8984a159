/*
 * Four SyncLink ports and the cables between them, in a file that every process maps. A port is named by a path
 * beside that file whose last character is its number. linux-driver.c and mghdlc.c each put a driver's face on it.
 */
#include <linux/synclink.h>
#include <pthread.h>

#define PORTS 4
#define QUEUE_FRAMES 60

enum arrival { WHOLE, BAD_FCS, ABORTED, OVERRUN };

struct frame {
  int arrival, length;
  unsigned char bytes[HDLC_MAX_FRAME_SIZE + 3];
};

/* What a test can set and read by name. */
#define KNOBS(X)                                                                                       \
  X(unplugged) X(open_error) X(no_discipline) X(usb) X(status_byte) X(max_frame)        \
  X(heard_by) /* a bit for each port whose receiver is on this port's transmit data */                 \
  X(modem_bps) /* the clock on TxC and RxC; 0 for none */                                              \
  X(inputs) /* SerialSignal_ bits */                                                                   \
  X(cts_follows_rts) X(underruns) \
  X(opens) X(locked) X(outputs) X(interface) X(idle) X(transmitter) X(receiver) X(discipline) X(writes) \
  X(rts_at_write) X(cts_at_write) X(receiver_at_write) X(idle_between) X(closed_sending) X(polled) X(queued) X(sending)

struct port {
#define DECLARE(name) int name;
  KNOBS(DECLARE)
  MGSL_PARAMS params;
  struct mgsl_icount counts;
  int generation; /* grows when unplugged, which ends every handle from before */
  int head;
  double leaves_at;
  struct frame outgoing, queue[QUEUE_FRAMES];
};

struct bench {
  pthread_mutex_t mutex;
  struct port ports[PORTS];
};

/* A real descriptor, so that one left open shows. Or -1 and errno. */
int bench_open(const char *path);
void bench_close(int fd);
/* Locks the bench and moves the port's transmitter on. NULL if the port has been unplugged since it was opened. */
struct port *bench_enter(int fd);
void bench_leave(int fd);
void bench_write(struct port *port, const void *bytes, int length);
struct frame *bench_read(struct port *port);
void bench_set_outputs(struct port *port, int outputs);
int bench_has_port(int number, int *usb);

/* The driver's part: `frame` ends in its FCS. */
void driver_receive(struct port *port, struct frame *frame);
void bench_queue(struct port *port, const struct frame *frame);
