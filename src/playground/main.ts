import { onClick } from './dom.ts';
import { startFiles } from './files.ts';
import { startForm } from './form.ts';
import { startRegion } from './region/tab.ts';
import { watch } from './state.ts';
import { attempt, clearError, showNotices, startStatus } from './status.ts';
import { startSurface } from './surface/tab.ts';
import { startSweep } from './sweep.ts';
import { startTheme } from './theme.ts';
import { queues } from './worker-queue.ts';

function cancelAll(): void {
  for (const queue of Object.values(queues)) queue.cancel();
}

startTheme();
startStatus();
startForm();
watch(
  ({ tab }) => tab,
  () => {
    cancelAll();
    clearError();
    showNotices([]);
  },
);
onClick('cancel', () => {
  cancelAll();
  showNotices([{ message: 'Cancelled. Change a setting to start again.' }]);
});
startFiles();
startSweep();
startRegion();
attempt('The page could not start', startSurface);
