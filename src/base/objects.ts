export const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;

/** Above this many keys, V8 fills an object faster if it has no prototype yet. */
const MANY_KEYS = 100;

/** A plain object with a value under the name of each item. */
export function byName<Item extends { readonly name: string }, Value>(
  items: readonly Item[],
  evaluate: (item: Item) => Value,
): Record<string, Value> {
  const isLarge = items.length > MANY_KEYS;
  const record: Record<string, Value> = isLarge ? Object.create(null) : {};
  for (const item of items) record[item.name] = evaluate(item);
  return isLarge ? Object.setPrototypeOf(record, Object.prototype) : record;
}
