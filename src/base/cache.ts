/** Remembers the values of the most recently used keys. */
export class Cache<Value> {
  private readonly entries = new Map<string, Value>();
  private readonly capacity: number;
  private newest?: string;

  constructor(capacity: number) {
    this.capacity = capacity;
  }

  get(key: string, make: () => Value): Value {
    const known = this.entries.get(key);
    if (known !== undefined && key === this.newest) return known;
    const value = known ?? make();
    this.newest = key;
    this.entries.delete(key);
    this.entries.set(key, value);
    if (this.entries.size > this.capacity) this.entries.delete(this.entries.keys().next().value as string);
    return value;
  }
}

/** Remembers what `make` gave for an object, for as long as the object lives. */
export function memoized<Key extends object, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, make(key));
    return known.get(key) as Value;
  };
}
