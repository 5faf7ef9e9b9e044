import { expect, it } from 'vitest';
import { planFor } from '../../src-main/pricing/sdbs/settings.ts';
import { METHODS } from '../../src-renderer/setup/method-catalogue.ts';
import { PRESETS } from '../../src-renderer/setup/presets.ts';
import { parseProblem } from '../../src-shared/experiment/experiment-schema.ts';
import { methodSettingsSchema } from '../../src-shared/experiment/method-settings.ts';
import type { FlatProblem, Option } from '../../src-shared/finance/problem.ts';

it.each(Object.entries(METHODS))(
  'the form offers every setting of %s',
  (method, { settings = [] }) => {
    const schema = methodSettingsSchema.options.find(
      ({ shape }) => shape.method.safeParse(method).success,
    );
    const offered = ['method', 'label', ...new Set(settings.map(({ key }) => key.split('.')[0]))];
    expect(offered.sort()).toEqual(Object.keys(schema!.shape).sort());
  },
);

it("the form's blanks show the defaults that SDBS takes", () => {
  for (const { experiment } of PRESETS.filter(({ group }) => group === 'European options')) {
    const plan: Record<string, unknown> = planFor(parseProblem(experiment) as FlatProblem<Option>, {
      method: 'sdbs',
    });
    for (const { key, blank } of METHODS.sdbs.settings!.filter(
      (it) => it.blank && it.blank !== 'none',
    )) {
      expect([key, String(plan[key])]).toEqual([key, blank]);
    }
  }
});
