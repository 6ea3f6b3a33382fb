import { StrictMode, useMemo, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { interpolate } from 'trispline';
import { values, xy } from '../data.js';
import { Surface } from './surface.jsx';

function App() {
  const [colours, setColours] = useState('viridis');
  const spline = useMemo(() => interpolate(xy, values), []);
  return (
    <>
      <label>
        Colours{' '}
        <select value={colours} onChange={(event) => setColours(event.target.value)}>
          <option>viridis</option>
          <option>magma</option>
          <option>terrain</option>
        </select>
      </label>
      <Surface spline={spline} colours={colours} colourRange={[0, 1]} contours style={{ width: '100%', height: 420 }} />
    </>
  );
}

createRoot(document.querySelector('#app')).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
