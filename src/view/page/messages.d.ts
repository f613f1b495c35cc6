// What the page and the program say to each other. The other side is request.rs and state.rs.

type Spot = [number, number];
type Line = [Spot, Spot];
type List = "lights" | "geometry" | "openings" | "detectors";
type LightKind = "Point" | "Spot" | "Beam";

interface Wish { view: Line | null; width: number; overlay: string; ray: Line | null }

interface LightValues {
  position?: Spot; direction?: number; spread?: number; width?: number; strength?: number; color?: number[];
}

type Edit =
  | { change: "add_light"; kind: LightKind; at: Spot; direction: number }
  | { change: "light"; index: number; values: LightValues }
  | { change: "daylight" | "false_color"; on: boolean }
  | { change: "remove"; list: List; index: number }
  | { change: "move"; entry: number; by: Spot; turn: number }
  | { change: "shape"; entry: number; makeup: string }
  | { change: "rule"; shared: number; makeup: string }
  | { change: "cut"; from: Spot; to: Spot; glazed: boolean }
  | { change: "detector"; from: Spot; to: Spot }
  | { change: "brightness"; stops: number }
  | { change: "view"; min: Spot; max: Spot }
  | { change: "accelerator" | "level"; name: string }
  | { change: "preprocessor"; name: string; on: boolean };

type Ask =
  | { ask: "show"; wish: Wish }
  | { ask: "edit"; edit: Edit; gesture: number; dragging: boolean }
  | { ask: "undo" | "redo" | "save" | "reload" }
  | { ask: "probe"; at: Spot }
  | { ask: "pick"; at: Spot; reach: number };

interface Light {
  kind: string; position: Spot | null; direction: number | null; spread: number | null; width: number | null;
  strength: number; color: string;
}

interface State {
  file: { name: string; saved: boolean; edited: boolean; steps: [boolean, boolean]; error: string | null; conflicting: string | null };
  home: Line; y_up: boolean; warnings: string[];
  lights: Light[]; openings: Line[]; detectors: Line[];
  roles: string[]; materials: string[];
  brightness: number; false_color: boolean;
  accelerator: string; accelerators: string[]; level: string; levels: string[];
  preprocessors: { name: string; on: boolean }[];
}

interface Shape { entry: number; material: string | null; middle: Spot; outline: Spot[][] }
interface Picked { traits: { kind: string; name: string }[]; outline: Spot[][] }
interface Reading { name: string; power: number; error: number | null; profile: number[] }
interface Walk { name: string; counts: [string, number][]; cells: Spot[][] }

/** The latest word on each topic. */
interface Topics {
  state: State | null;
  shapes: Shape[];
  picked: Picked | null;
  readings: Reading[];
  cells: Line[];
  ray: { line: Line; walks: Walk[] } | null;
  fluence: number | null;
  trouble: { error: string | null; advice: string[] };
  busy: string | null;
  notice: string;
  /** The last request that needed no new picture. */
  answered: number;
}

interface PictureHeader { serial: number; bounds: Line; pixels: Spot; with_legend: Spot; clean: boolean }

/** Something that is selected. */
interface Thing { list: List; index: number }
