import { shallowRef } from 'vue';
import type { FileContent } from '../../src-shared/api/api.ts';
import type { Experiment } from '../../src-shared/experiment/experiment.ts';
import { api, bridge } from '../host/api.ts';
import { warn } from './feedback.ts';

export interface FileRequest {
  /** Of the experiment file. */
  name: string;
  paths: string[];
  /** Each file is named by its path as written. With none, the user has declined. */
  answer: (files?: FileContent[]) => void;
}

/** Set while the user is asked for the files that an experiment names. */
export const fileRequest = shallowRef<FileRequest>();

/** Asks for an experiment file, and for any that it names. Undefined when the user declines. */
export async function openExperiment(): Promise<Experiment | undefined> {
  const file = await bridge.openFile(['json', 'jsonc']);
  if (!file) return undefined;
  let opened = await api.openExperiment({ file, named: [] });
  if (!opened.experiment) {
    const named = await new Promise<FileContent[] | undefined>((answer) => {
      fileRequest.value = { name: file.name, paths: opened.needs, answer };
    });
    fileRequest.value = undefined;
    if (named) opened = await api.openExperiment({ file, named });
  }
  if (opened.warnings.length > 0) warn(opened.warnings.join('\n'));
  return opened.experiment;
}
