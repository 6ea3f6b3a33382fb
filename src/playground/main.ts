import { startColumns } from './columns.ts';
import { byId, onClick } from './dom.ts';
import { startFiles } from './files.ts';
import { startForm } from './form.ts';
import { startRegion } from './region/tab.ts';
import { startSharing } from './share.ts';
import { watch } from './state.ts';
import { attempt, clearError, showNotices, startStatus } from './status.ts';
import { startSurface } from './surface/tab.ts';
import { startSweep } from './sweep.ts';
import { startTheme } from './theme.ts';
import { startUndo } from './undo.ts';
import { queues } from './worker-queue.ts';

function cancelAll(): void {
  for (const queue of Object.values(queues)) queue.cancel();
}

startTheme();
startStatus();
startUndo();
startForm();
watch(
  ({ tab }) => tab,
  () => {
    cancelAll();
    clearError();
    showNotices([]);
    byId('settings').scrollTop = 0;
  },
);
onClick('cancel', () => {
  cancelAll();
  showNotices([{ message: 'Cancelled. Change a setting to start again.' }]);
});
startFiles();
startColumns();
startSharing();
startSweep();
startRegion();
attempt('The page could not start', startSurface);
