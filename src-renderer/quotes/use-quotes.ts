import { refDebounced } from '@vueuse/core';
import { computed, ref, shallowRef, toRaw, type Ref } from 'vue';
import type { FileContent } from '../../src-shared/api/api.ts';
import type { QuoteOptions, SurfacePreview, Surroundings } from '../../src-shared/api/quotes.ts';
import { InputError } from '../../src-shared/input/input-error.ts';
import { readBox } from '../controls/box-reading.ts';
import { api } from '../host/api.ts';
import { fileOfText } from '../host/base64.ts';
import { useRequest } from '../host/use-request.ts';
import type { TypedOptions } from './quote-options.ts';
import type { Part, Quoted } from './summary.ts';

export interface Found {
  value: Quoted;
  warnings: string[];
  surface?: SurfacePreview;
}

export interface QuoteSource {
  text: Ref<string>;
  /** It stands in place of the text. */
  file: Ref<FileContent | undefined>;
  options: Ref<TypedOptions>;
  /** Whether there is anything to read, other than the text that it began with. */
  isNew: Ref<boolean>;
  found: Ref<Found | undefined>;
  error: Ref<Error | undefined>;
  /** The answer is not yet that of what is on the screen. */
  isBehind: Ref<boolean>;
}

const TYPING_MS = 250;

function optionsOf({ spot, ...typed }: TypedOptions): QuoteOptions {
  const level = readBox('number', spot ?? '');
  if (level?.fault) throw new InputError('', `--spot ${level.fault}`);
  const filled = Object.entries(typed).filter(([, text]) => text.trim() !== '');
  return { ...Object.fromEntries(filled), ...(level && { spot: level.value }) };
}

async function read(
  part: Part,
  file: FileContent,
  typed: TypedOptions,
  market: Surroundings,
): Promise<Found> {
  const request = { file, options: optionsOf(typed), market };
  if (part === 'vols') {
    const surface = await api.previewSurface(request);
    return { value: surface.vols, warnings: surface.warnings, surface };
  }
  const { warnings, ...found } = await (part === 'curve'
    ? api.readCurve(request)
    : api.readDividends(request));
  return { value: 'rate' in found ? found.rate : found.dividends, warnings };
}

/** Reads a paste or a file again whenever it, or an option, changes. */
export function useQuotes(part: Part, first: string, market: () => Surroundings): QuoteSource {
  const text = ref(first);
  const file = shallowRef<FileContent>();
  const options = ref<TypedOptions>({});
  const isNew = computed(
    () => Boolean(file.value) || (text.value !== first && text.value.trim() !== ''),
  );
  const asked = computed(() =>
    isNew.value ? { own: file.value ?? text.value, options: options.value } : undefined,
  );
  const settled = refDebounced(asked, TYPING_MS);
  const { data, error, loading } = useRequest(
    () => settled.value,
    ({ own, options: typed }) =>
      read(part, typeof own === 'string' ? fileOfText('', own) : own, typed, market()),
  );
  const isBehind = computed(() => loading.value || asked.value !== toRaw(settled.value));
  return { text, file, options, isNew, found: data, error, isBehind };
}
