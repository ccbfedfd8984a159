// Runs in the window, and notes what a person would see: the first rows, hitches, and how soon each key shows.
window.probe = { firstRowsAtMs: undefined, frameGapsMs: [], keysMs: [] };

/** Calls back once the next frame has been drawn. */
function afterPaint(callback) {
  requestAnimationFrame(() => setTimeout(callback));
}

let lastFrameMs = performance.now();
requestAnimationFrame(function onFrame() {
  const { probe } = window;
  const nowMs = performance.now();
  if (probe.firstRowsAtMs) probe.frameGapsMs.push(nowMs - lastFrameMs);
  // The capture that was on show before has one frame.
  else if (document.querySelectorAll('[role=grid] [role=gridcell].summary').length > 1) {
    setTimeout(() => (probe.firstRowsAtMs ??= Date.now()));
  }
  lastFrameMs = nowMs;
  requestAnimationFrame(onFrame);
});

document.addEventListener(
  'keydown',
  ({ timeStamp }) => afterPaint(() => window.probe.keysMs.push(performance.now() - timeStamp)),
  true,
);
