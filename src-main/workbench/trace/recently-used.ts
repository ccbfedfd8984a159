/** Keeps the values that were last asked for. */
export class RecentlyUsed<Key, Value> {
  private readonly values = new Map<Key, Value>();

  constructor(private readonly limit: number) {}

  get(key: Key, make: () => Value): Value {
    const value = this.values.get(key) ?? make();
    this.values.delete(key);
    this.values.set(key, value);
    if (this.values.size > this.limit) this.values.delete(this.values.keys().next().value!);
    return value;
  }

  forget(isStale: (key: Key) => boolean): void {
    for (const key of this.values.keys()) if (isStale(key)) this.values.delete(key);
  }
}
