import { measure } from './load.js';

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The median rate of each load, in their order. They take turns within each round, so that a noisy
 * minute hits all of them.
 */
export async function ratesOf(loads, plan) {
  const { rounds, connections, seconds, warmUp, warmUpConnections = connections } = plan;
  const rates = loads.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, load] of loads.entries()) {
      // An idle Node process gives memory back, so every turn begins by warming up again.
      const warming = round === 0 ? warmUp : warmUp / 5;
      await measure(load, { connections: warmUpConnections, seconds: warming });
      rates[i].push((await measure(load, { connections, seconds })).rate);
    }
  }
  return rates.map(median);
}
