// How the cost of a training point grows with the number of assets.
import { paperStep, wideBasket } from './sdbs-support.ts';

export async function run(): Promise<void> {
  console.log('assets   µs a point   ns a point and channel');
  for (const n of [2, 4, 10, 20, 50, 100]) {
    const { seconds, points } = await paperStep(wideBasket(n), Math.round(6000 / (n + 2)));
    const micros = (1e6 * seconds) / points;
    const perChannel = (1000 * micros) / (n + 2);
    console.log(
      String(n).padStart(6) + micros.toFixed(2).padStart(13) + perChannel.toFixed(0).padStart(25),
    );
  }
}
