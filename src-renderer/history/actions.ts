import type { Router } from 'vue-router';
import { notify, offerUndo, reportError } from '../app/feedback.ts';
import { counted } from '../../src-shared/api/wording.ts';
import { api, bridge } from '../host/api.ts';
import { useSetup } from '../setup/setup-store.ts';
import { useHistory } from './history-store.ts';

export async function cloneExperiment(id: number): Promise<void> {
  const { experiment, name } = await api.show({ id });
  await useSetup().load({ ...experiment, name });
}

export async function removeExperiments(ids: number[]): Promise<void> {
  await api.remove({ ids });
  useHistory().unselect(ids);
  offerUndo(`Deleted ${counted(ids.length, 'experiment')}.`, () => api.undoRemove({ ids }));
}

/** Takes a JSON export or a weights file. */
export async function importResults(router: Router): Promise<void> {
  const file = await bridge.openFile(['json']);
  if (!file) return;
  const { ids, warnings } = await api.importFile({ file });
  if (warnings) reportError(warnings.join('\n'));
  else notify(`Imported ${counted(ids.length, 'experiment')}.`);
  await router.push(ids.length === 1 ? `/experiments/${ids[0]}` : '/history');
}
