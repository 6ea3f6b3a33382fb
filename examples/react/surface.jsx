import { useEffect, useRef, useState } from 'react';
import { createView } from 'trispline/view';

export function Surface({ style, ...settings }) {
  const canvas = useRef(null);
  const [view, setView] = useState();
  const [error, setError] = useState();

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    createView(canvas.current, { signal }).then(setView, (error) => signal.aborted || setError(error));
    return () => {
      controller.abort(); // destroys the view, whether or not it is ready
      setView(undefined);
    };
  }, []);

  useEffect(() => view?.set(settings));

  return error ? <p role="alert">{error.message}</p> : <canvas ref={canvas} style={style} />;
}
