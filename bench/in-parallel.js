const AT_ONCE = 8;

/** The results of `make(0)` to `make(count - 1)`, in that order. */
export async function inParallel(count, make) {
  const made = [];
  let next = 0;
  const work = async () => {
    for (let i = next++; i < count; i = next++) made[i] = await make(i);
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return made;
}
