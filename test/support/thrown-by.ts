/** The error that `action` throws. Fails the test if it throws none. */
export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Expected an error, but none was thrown.');
}
