// The terms of a trade that has been struck: its start, the levels since, and its calendar.
import type { Term } from './product-form.ts';

export const LIFE_TERMS = {
  start: {
    label: 'Start',
    help: 'The date on which it was struck. Steps and tenors then count from it, past dates included.',
    placeholder: 'none',
    kind: 'date',
  },
  history: { label: 'History' },
  paymentLag: {
    label: 'Payment lag',
    help: 'Business days from each observation, or from maturity, to its payment.',
    placeholder: '0',
    kind: 'number',
  },
  calendar: { label: 'Calendar' },
} satisfies Record<string, Term>;
