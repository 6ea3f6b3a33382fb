// Plays a time series: any list of steps, each with a value for every point.
import { byId, nextFrame, onClick } from '../dom.ts';
import { type State, state, update, watch } from '../state.ts';
import { attempt, isCancellation, showError } from '../status.ts';
import { seriesOf } from './choices.ts';

const NO_STEP = 'This step could not be shown';
/** A slow device plays in slow motion, and not in jumps. */
const LONGEST_FRAME_MS = 100;

/** Gets a step ready, and returns the function that shows it. */
type PrepareStep = (step: number) => Promise<() => Promise<unknown>>;

const isPlaying = (state: State) => state.tab === 'surface' && state.isPlaying && seriesOf(state) !== undefined;

function showControls(): void {
  const slider = byId<HTMLInputElement>('series-step');
  slider.addEventListener('input', () => update({ step: slider.valueAsNumber, isPlaying: false }));
  onClick('play', () => update({ isPlaying: !state.isPlaying }));
  watch(
    (state) => ({
      step: state.step,
      count: seriesOf(state)?.labels.length,
      label: seriesOf(state)?.labels.at(state.step % (seriesOf(state)?.labels.length ?? 1)),
    }),
    ({ step, count = 1, label = '' }) => {
      slider.max = String(count - 1);
      slider.valueAsNumber = step % count;
      slider.ariaValueText = byId('series-label').textContent = label;
    },
  );
}

/** `shownStep` is undefined while there is no surface. */
export function startPlayer(prepare: PrepareStep, shownStep: () => number | undefined): void {
  const isBehind = () => state.tab === 'surface' && seriesOf(state) && (shownStep() ?? state.step) !== state.step;
  let isRunning = false;

  /** The next step is prepared while the last is drawn. Steps that the slider passes meanwhile are skipped. */
  async function run(): Promise<void> {
    let drawn: Promise<unknown> | undefined;
    let owed = 0;
    try {
      for (let before = await nextFrame(); isPlaying(state) || isBehind(); ) {
        const now = await nextFrame();
        const series = seriesOf(state);
        if (series && isPlaying(state) && shownStep() !== undefined) {
          owed += (Math.min(now - before, LONGEST_FRAME_MS) * series.stepsPerSecond) / 1000;
          update({ step: (state.step + Math.floor(owed)) % series.labels.length });
          owed %= 1;
        }
        before = now;
        if (!isBehind()) continue;
        const [show] = await Promise.all([prepare(state.step).catch(unlessSuperseded), drawn]);
        drawn = show?.();
        drawn?.catch(() => {});
      }
    } finally {
      isRunning = false;
    }
    await drawn;
  }

  const stop = (error: unknown) => {
    showError(NO_STEP, error);
    update({ isPlaying: false, step: shownStep() ?? state.step });
  };
  showControls();
  watch(
    (state) => [isPlaying(state), state.step, shownStep()],
    () => {
      if (isRunning || !(isPlaying(state) || isBehind())) return;
      isRunning = true;
      // A page that plays is not busy, but one that is catching up with the slider is.
      if (isPlaying(state)) run().catch(stop);
      else attempt(NO_STEP, () => run().catch(stop));
    },
  );
}

function unlessSuperseded(error: unknown): undefined {
  if (!isCancellation(error)) throw error;
}
