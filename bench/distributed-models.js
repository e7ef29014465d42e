// The model of bench/distributed.ts: an Asian call with 64 observation times.
import { normalQuantile } from 'bitwalk/points';

const [STEPS, RATE, VOLATILITY] = [64, 0.05, 0.2];

export function asianCall(stream) {
  let [logPrice, sum] = [0, 0];
  for (let step = 0; step < STEPS; step++) {
    const noise = normalQuantile(stream.nextDouble()) / Math.sqrt(STEPS);
    logPrice += (RATE - VOLATILITY ** 2 / 2) / STEPS + VOLATILITY * noise;
    sum += Math.exp(logPrice);
  }
  return 100 * Math.exp(-RATE) * Math.max(sum / STEPS - 1, 0);
}
