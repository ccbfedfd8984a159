// An adapter round another, which does to its frames whatever faults are in force. With none, it only passes calls on.
import type { CancelTimer, Clock } from '../../../src-shared/base/clock.ts';
import { UserError } from '../../../src-shared/base/user-error.ts';
import { type ActiveFault, DROPPED, type Fault } from '../../../src-shared/frame/faults.ts';
import { isIntact } from '../../../src-shared/frame/record.ts';
import type { Adapter, AdapterInfo, AdapterListener, OutgoingFrame, SeenFrame, Transmission } from '../adapter.ts';
import { checkFault } from './check-fault.ts';
import { FaultRule, type FramePredicate, type PlannedFrame } from './fault-rule.ts';
import { FaultySender, marked } from './faulty-sender.ts';
import { PullableAdapter } from './pullable-adapter.ts';

const MOST_FAULTS = 32;

export class FaultyAdapter implements Adapter {
  private readonly inner: PullableAdapter;
  private listener?: AdapterListener;
  private rules: FaultRule[] = [];
  private lastId = 0;
  private sender?: FaultySender;
  /** The faults that hold the cable out just now. */
  private readonly pulls = new Map<FaultRule, CancelTimer | undefined>();

  /** `create` is called again after each cable pull. It may give another FaultyAdapter. */
  constructor(
    create: () => Adapter,
    private readonly clock: Clock,
  ) {
    this.inner = new PullableAdapter(create, clock);
  }

  get info(): AdapterInfo {
    return this.inner.info;
  }

  get setLoopback(): Adapter['setLoopback'] {
    return this.inner.setLoopback;
  }

  /** In the order in which they act on a frame. */
  get faults(): ActiveFault[] {
    return this.liveRules().map(({ id, fault, hits }) => ({ id, fault, hits }));
  }

  /** `matches` stands for the fault's filter, which this layer cannot read. Returns the fault's id. */
  inject(fault: Fault, matches?: FramePredicate): number {
    checkFault(fault, this.info);
    if (this.liveRules().length >= MOST_FAULTS) throw new UserError(`a port takes at most ${MOST_FAULTS} faults`);
    const rule = new FaultRule(++this.lastId, { ...fault }, matches);
    this.rules.push(rule);
    if (fault.kind === 'pull' && rule.isUntriggered && !fault.received) {
      rule.hits++;
      this.pull(rule);
    }
    return rule.id;
  }

  /** Ends one fault or all, and returns how many there were. A cable that they hold out goes back in. */
  clear(id?: number): number {
    const cleared = this.liveRules().filter((rule) => rule.id === (id ?? rule.id));
    this.rules = this.rules.filter((rule) => !cleared.includes(rule));
    for (const rule of cleared) this.endPull(rule);
    return cleared.length;
  }

  open(listener: AdapterListener): Promise<void> {
    this.listener = listener;
    return this.inner.open({
      receiving: () => listener.receiving(),
      received: (frame) => (this.rules.length > 0 ? this.receive(frame, listener) : listener.received(frame)),
      sent: (frame) => (this.sender ?? listener).sent(frame),
      drained: () => (this.sender ?? listener).drained(),
      goAhead: () => listener.goAhead?.(),
      event: (event, timeMs) => {
        if (event.event === 'line-down') this.endSending();
        listener.event(event, timeMs);
      },
    });
  }

  send(transmission: Transmission): void {
    const { listener } = this;
    const plan = this.rules.length > 0 ? transmission.frames.flatMap((frame) => this.plan(frame)) : [];
    if (!listener || !plan.some(({ marks }) => marks.length > 0)) return this.inner.send(transmission);
    this.sender = new FaultySender(plan, transmission.goAhead, this.inner, this.clock, {
      sent: (frame) => listener.sent(frame),
      drained: () => {
        this.endSending();
        listener.drained();
      },
      pull: (rule) => this.pull(rule),
    });
    this.sender.sendNext();
  }

  cancelSend(): void {
    this.endSending();
    this.inner.cancelSend();
  }

  close(): Promise<void> {
    this.endSending();
    for (const cancelTimer of this.pulls.values()) cancelTimer?.();
    return this.inner.close();
  }

  private liveRules(): FaultRule[] {
    // A spent pull may still be on its way to the cable.
    const isHolding = (rule: FaultRule): boolean =>
      this.pulls.has(rule) || (!!this.sender && rule.fault.kind === 'pull');
    return (this.rules = this.rules.filter((rule) => !rule.isSpent || isHolding(rule)));
  }

  private plan(frame: OutgoingFrame): PlannedFrame[] {
    const planned: PlannedFrame = { frame, marks: [] };
    for (const rule of this.rules) if (!rule.fault.received && !planned.dropped) rule.applyTo(planned);
    if (!planned.duplicated || planned.dropped) return [planned];
    return [planned, { frame: planned.frame, marks: ['duplicate'] }];
  }

  /** The frame is passed on with its mark, so that it is recorded. `wasDropped` tells the listener not to act on it. */
  private receive(frame: SeenFrame, listener: AdapterListener): void {
    const rule = isIntact(frame) ? this.rules.find((rule) => rule.fault.received && rule.picks(frame)) : undefined;
    if (!rule) return listener.received(frame);
    rule.hits++;
    const isPull = rule.fault.kind === 'pull';
    listener.received(marked(frame, [`${DROPPED} on arrival${isPull ? ' by a cable pull' : ''}`]));
    if (isPull) this.pull(rule);
  }

  private endSending(): void {
    this.sender?.cancel();
    this.sender = undefined;
  }

  private pull(rule: FaultRule): void {
    const { durationMs } = rule.fault;
    // If it was cleared while its frame waited, nothing else would put the cable back.
    const outMs = this.rules.includes(rule) ? durationMs : 0;
    this.pulls.set(rule, outMs === undefined ? undefined : this.clock.after(outMs, () => this.endPull(rule)));
    this.inner.pull();
  }

  private endPull(rule: FaultRule): void {
    this.pulls.get(rule)?.();
    if (this.pulls.delete(rule) && this.pulls.size === 0) this.inner.plug();
  }
}
