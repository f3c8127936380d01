/* Two changes to the ways of ipywidgets and JupyterLab, each confined to a live explorer. */

/** @typedef {any} Model  One of ipywidgets' models, anywidget's wrapper of one, or a kernel. */

/** For half a second, let JupyterLab hear only the last of a kernel's turns between busy and idle.
 * Every request causes two, and redrawing its indicators for each would halve the frame rate.
 * The method is private. Where it is missing nothing is done, and the figure is only slower. @param {Model} kernel */
export function hush(kernel) {
  const update = kernel?._updateStatus;
  if (!update || Object.hasOwn(kernel, "_updateStatus")) return;
  let last = "";
  kernel._updateStatus = (/** @type {string} */ status) => {
    last = status === "busy" || status === "idle" ? status : "";
    if (!last) update.call(kernel, status);
  };
  setTimeout(() => {
    delete kernel._updateStatus;
    if (last && !kernel.isDisposed) kernel._updateStatus(last);
  }, 500);
}

/** Hold back a file that the server would drop without a word, and the connection with it.
 * @param {Model} upload @param {number} limit @param {(text: string) => void} refuse */
export function guard(upload, limit, refuse) {
  upload.on("change", () => {
    /** @type {{name: string, size: number}[]} */
    const files = upload.get("metadata") ?? upload.get("value"); // ipywidgets 7, or 8
    const file = files.find(({ size }) => size > limit);
    if (!file) return;
    upload.set(Object.fromEntries(Object.keys(upload.changed).map((key) => [key, upload.previous(key)])));
    const [size, most] = [file.size, limit].map((bytes) => (bytes / 2 ** 20).toFixed(1));
    refuse(`${file.name} is ${size} MB, and this Jupyter server takes uploads of up to ${most} MB. `
      + "Put the file beside the notebook, read it with nt.read_series, and pass that series.");
  });
}
