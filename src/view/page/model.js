// What the page knows, and its line to the program.

/** @type {Topics} */
export const told = {
  state: null, shapes: [], picked: null, readings: [], cells: [], ray: null, fluence: null,
  trouble: { error: null, advice: [] }, busy: null, notice: "", answered: 0,
};

/** What only the page keeps. */
export const own = {
  tool: "Select",
  /** @type {Thing | null} */
  selected: null,
  /** @type {Spot | null} In the stage's pixels. */
  pointer: null,
  byKeys: false,
  /** @type {Line | null} What is being drawn. */
  stroke: null,
  /** @type {Wish} */
  wish: { view: null, width: 0, overlay: "none", ray: null },
  /** @type {PictureHeader | null} */
  shown: null,
  /** Of the last request that a picture must answer. */
  awaited: 0,
  isClosed: false,
};

/** @type {(() => void)[]} */
const painters = [];
let [serial, gestures, isDue] = [0, 0, false];
/** @type {WebSocket | undefined} */
let socket;

/** @param {() => void} painter Runs in each frame after a change. */
export function onChange(painter) {
  painters.push(painter);
}

export function changed() {
  if (isDue) return;
  isDue = true;
  requestAnimationFrame(() => {
    isDue = false;
    for (const painter of painters) painter();
  });
}

/**
 * @param {(topic: keyof Topics) => void} onTopic
 * @param {(header: PictureHeader, pixels: Uint8Array) => void} onPicture
 */
export function connect(onTopic, onPicture) {
  socket = new WebSocket(`ws://${location.host}${location.pathname}socket`);
  socket.binaryType = "arraybuffer";
  socket.onmessage = (/** @type {MessageEvent<string | ArrayBuffer>} */ { data }) => {
    if (typeof data === "string") {
      /** @type {{topic: keyof Topics, body: unknown}} */
      const { topic, body } = JSON.parse(data);
      Object.assign(told, { [topic]: body });
      onTopic(topic);
    } else {
      const length = new DataView(data).getUint32(0, true);
      onPicture(JSON.parse(new TextDecoder().decode(new Uint8Array(data, 4, length))), new Uint8Array(data, 4 + length));
    }
    changed();
  };
  socket.onclose = () => {
    own.isClosed = true;
    changed();
  };
}

/** @param {Ask} request */
export function ask(request) {
  if (socket?.readyState !== WebSocket.OPEN) return;
  socket.send(JSON.stringify({ serial: ++serial, request }));
  if (request.ask !== "probe" && request.ask !== "pick") {
    [own.awaited, told.notice] = [serial, ""];
    document.body.dataset.picture = "coming";
    changed();
  }
}

/** Begins edits that replace each other, and are undone as one. */
export function gesture() {
  const number = ++gestures;
  return (/** @type {Edit} */ edit, dragging = false) => ask({ ask: "edit", edit, gesture: number, dragging });
}

/** @param {Edit} change */
export function edit(change) {
  gesture()(change);
}

/** @param {Partial<Wish>} change */
export function wish(change) {
  const before = JSON.stringify(own.wish);
  Object.assign(own.wish, change);
  if (JSON.stringify(own.wish) !== before) ask({ ask: "show", wish: own.wish });
}

/** @param {Thing | null} thing */
export function select(thing) {
  [own.selected, told.picked] = [thing, null];
  changed();
}

export function removeSelected() {
  if (own.selected) edit({ change: "remove", ...own.selected });
  select(null);
}
