import type { InjectionKey } from 'vue';

/** The Pricer's boxes whose text is no number. While there is one, nothing is quoted. */
export const REFUSED_BOXES: InjectionKey<Set<symbol>> = Symbol('refused boxes');
