export function inChunks<Item>(items: Item[], size: number): Item[][] {
  const count = Math.ceil(items.length / size);
  return Array.from({ length: count }, (_, k) => items.slice(k * size, (k + 1) * size));
}
