// One asset by Crank-Nicolson on an even grid in x. It shares only the model and the events with the methods.
import { modelOf, levelAt, justBefore } from '../../src-main/models/model.ts';
import { valueBefore } from '../../src-shared/finance/events.ts';
import { eventsOf, stateToday } from '../../src-shared/finance/products.ts';
import { exerciseEvents } from '../../src-shared/finance/products/option.ts';
import { underlying } from '../../src-shared/finance/payoff.ts';
import { unitProblem } from '../../src-shared/finance/unit-problem.ts';

/** The price, S·Δ and S²·Γ of a unit notional. */
export function onPlainGrid(problem, { nodes = 1201, steps = 300, width = 0.15, reach = 5 } = {}) {
  const { market, option } = unitProblem(problem);
  const model = modelOf(market, option.maturity);
  const [asset] = model.assets;
  const middle = nodes >> 1;
  const stretch = Math.asinh(reach / width) / middle;
  const xOf = (j) => width * Math.sinh(stretch * (j - middle));
  const xs = Float64Array.from({ length: nodes }, (_, j) => xOf(j));
  const isAmerican = option.exercise === 'american';
  const events = isAmerican
    ? exerciseEvents(option, [...model.exDates.map(justBefore), option.maturity])
    : eventsOf(option);
  const states = [
    ...Array((option.memory ? events.length : 0) + (option.missedCoupons ?? 0) + 1).keys(),
  ]
    .filter(
      (missed) => missed <= (option.observations?.times.length ?? 0) + (option.missedCoupons ?? 0),
    )
    .flatMap((missedCoupons) =>
      [false, ...(option.knockIn ? [true] : [])].map((knockedIn) => ({ missedCoupons, knockedIn })),
    );
  const placeOf = ({ missedCoupons, knockedIn }) =>
    Math.min((option.knockIn ? 2 : 1) * missedCoupons, states.length - (option.knockIn ? 2 : 1)) +
    +knockedIn;
  let values = states.map(() => new Float64Array(nodes));
  const levelOf = (time, x) => underlying(option, [levelAt(asset, time, x)]);

  function settle(event) {
    const delay = model.discount(event.paidAt) / model.discount(event.time);
    const levels = Array.from({ length: nodes + 1 }, (_, j) => levelOf(event.time, xOf(j - 0.5)));
    values = states.map((state) =>
      xs.map((x, j) => {
        const at = (level) =>
          valueBefore(event, level, state, (next) => values[placeOf(next)][j], delay);
        const [low, high] = [levels[j], levels[j + 1]];
        const cut = [option.strike, ...(event.barriers ?? [])].find((it) => it > low && it < high);
        if (!cut) return at(levelOf(event.time, x));
        return (
          ((cut - low) * at((low + cut) / 2) + (high - cut) * at((cut + high) / 2)) / (high - low)
        );
      }),
    );
  }

  const [lower, upper, factors] = [0, 1, 2].map(() => new Float64Array(nodes));
  function stepBack(end, dt, theta) {
    const decay = model.discount(end) / model.discount(end - dt);
    const floor = isAmerican && xs.map((x) => events[0].payoff(levelOf(end - dt, x)));
    values = values.map((old) => {
      const fresh = old.slice();
      for (let j = 1; j < nodes - 1; j++) {
        const change = lower[j] * (old[j - 1] - old[j]) + upper[j] * (old[j + 1] - old[j]);
        const [below, above] = [theta * dt * lower[j], theta * dt * upper[j]];
        const pivot = 1 + below + above - below * factors[j - 1];
        factors[j] = above / pivot;
        fresh[j] = (old[j] + (1 - theta) * dt * change + below * fresh[j - 1]) / pivot;
      }
      for (let j = nodes - 2; j > 0; j--) fresh[j] += factors[j] * fresh[j + 1];
      return fresh.map((value, j) => (floor ? Math.max(decay * value, floor[j]) : decay * value));
    });
  }

  const knots = [...new Set([0, ...model.breaks, ...events.map(({ time }) => time)])].sort(
    (a, b) => b - a,
  );
  knots.slice(0, -1).forEach((end, k) => {
    const start = knots[k + 1];
    events
      .filter(({ time }) => time === end)
      .slice(0, 1)
      .forEach(settle);
    for (let j = 1; j < nodes - 1; j++) {
      const vol = asset.diffusion.vol((start + end) / 2, xs[j]);
      const [left, right, drift] = [
        xs[j] - xs[j - 1],
        xs[j + 1] - xs[j],
        -vol * (vol / 2 + asset.quantoDrift),
      ];
      lower[j] = (vol * vol - drift * right) / (left * (left + right));
      upper[j] = (vol * vol + drift * left) / (right * (left + right));
    }
    // The first steps are short and implicit, which damps a jump.
    const count = Math.max(Math.ceil((steps * (end - start)) / option.maturity), 12);
    const timeAt = (step) => end - (end - start) * (step / count) ** 2;
    for (let step = 0; step < count; step++)
      stepBack(timeAt(step), timeAt(step) - timeAt(step + 1), step < 3 ? 1 : 0.5);
  });
  const [down, price, up] = values[placeOf(stateToday(option))].slice(middle - 1);
  const [first, second] = [
    (up - down) / (2 * xs[middle + 1]),
    (up - 2 * price + down) / xs[middle + 1] ** 2,
  ];
  const lever = market.spots[0] / asset.scale(0);
  return { price, delta: lever * first, gamma: lever ** 2 * (second - first) };
}
