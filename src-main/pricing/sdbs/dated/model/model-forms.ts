import type { FlatProblem } from '../../../../../src-shared/finance/problem.ts';
import { growthToday } from '../../../../models/model.ts';
import { chain, multiply, newJet, setTimeJet, type Frame } from '../../../../network/jets.ts';
import { putJet } from '../../forms/form.ts';
import {
  scaleJet,
  type DatedForms,
  type PeriodForm,
  type PeriodJets,
} from '../forms/dated-form.ts';
import type { Period } from '../periods.ts';
import { MovingFrame, type Coordinates } from './moving-frame.ts';
import type { NetworkModel } from './network-model.ts';

/** The stand-in's forms under a model. `withVols` adds an input for each asset whose vol varies: its mean vol. */
export function modelForms(
  formsOf: (standIn: FlatProblem) => DatedForms,
  model: NetworkModel,
  withVols = true,
): DatedForms {
  const inner = formsOf(model.standIn);
  const { vols } = model.stored.market;
  const varying = [...vols.keys()].filter((i) => withVols && typeof vols[i] !== 'number');
  const inputCount = inner.inputCount + varying.length;

  function inFrame(form: PeriodForm, period: Period, outer: Frame, given: Coordinates): PeriodJets {
    const frame = new MovingFrame(model, period, outer, given);
    const jets = form.inFrame(frame);
    const [base, envelope, work, money] = [0, 1, 2, 3].map(() => newJet(frame));
    const paid = model.worthAt(period.end, period.event.paidAt);
    const y = frame.y.subarray(0, form.hasState ? undefined : vols.length);
    const usual = model.standIn.market.vols.map((vol) => Math.max(vol, 1e-3));
    let moneyTime = NaN;
    scaleJet(envelope, paid, jets.envelope);
    return {
      base,
      envelope,
      get importance() {
        return jets.importance;
      },
      visit(time, x, inputs, at) {
        frame.moveTo(time, x);
        jets.visit(time, y, inputs, at);
        at += inner.inputCount * work.length;
        for (const i of varying) {
          frame.writeVol(work, i, 'date');
          const vol = work[0];
          chain(work, work, Math.log(vol / usual[i]), 1 / vol, -1 / (vol * vol));
          at = putJet(work, inputs, at);
        }
        scaleJet(base, paid, jets.base);
        scaleJet(envelope, paid, jets.envelope);
        if (given === 'model') return;
        if (moneyTime !== time) {
          const worth = model.worthAt((moneyTime = time));
          const growth = outer.clock && growthToday((later) => model.worthAt(time + later));
          setTimeJet(money, 1 / worth, -growth / worth);
        }
        multiply(base, base, money);
        multiply(envelope, envelope, money);
      },
    };
  }

  return {
    ...inner,
    inputCount,
    formOf(period, boundary) {
      const form = formsOf(model.standInOn(period)).formOf(period, boundary);
      const taking = (given: Coordinates): PeriodForm => ({
        inputCount,
        hasState: form.hasState,
        inFrame: (frame) => inFrame(form, period, frame, given),
      });
      return { ...taking('model'), quoted: taking('spots') };
    },
  };
}
