// What Python sends to the live view (payload.py, view.py and figures.py), and the part of Plotly that it uses.
// Only the type checker reads this file.

type Span = [number, number];
/** Controls' values as Python will read them, by name. */
type Texts = Record<string, string>;

interface Control {
  name: string;
  label: string;
  unit: string;
  value: number;
  default: number;
  span: Span;
  limits: Span;
  log: boolean;
  whole: boolean;
  refits: boolean;
  plays: boolean;
  opens_playing: boolean;
  draws: boolean;
  advanced: boolean;
  rests: number[];
  switch: boolean;
  /** In a downloaded page: the values that have frames, for the slider that moves, and `fixed` for the others. */
  stops?: number[];
  fixed?: boolean;
  /** What was typed and why it was refused, if it was. */
  slip: { text: string; message: string } | null;
}

interface Axis {
  title: { text: string };
  type: string;
  range?: Span;
  nticks?: number;
}

interface Layout {
  xaxis: Axis;
  yaxis: Axis;
  margin: { l: number; r: number; t: number; b: number };
  font: { size: number };
  /** A line that can be dragged, and its label, have the name of their control. */
  shapes: { name?: string; yref?: string; x0: number; y0: number; line: { color: string } }[];
  annotations: { name?: string; hovertext?: string }[];
}

interface Font {
  color: string;
  family: string;
}

interface Trace {
  type: string;
  x: unknown;
  y: unknown;
  mode?: string;
  line?: { dash?: string; color?: string };
  text?: string[];
  /** Each point's pick, if the points can be chosen. */
  customdata?: string[];
}

interface PointPlace {
  curveNumber: number;
  pointNumber: number;
}

interface PickablePoint extends PointPlace {
  picked: string;
  tip: string;
}

interface LegendEntry {
  name: string;
  colour: string;
  key: string;
}

interface Figure {
  data: Trace[];
  layout: Layout;
}

interface SceneChart {
  title: string;
  caption: string;
  tab: string;
  figure: Figure;
  legend: LegendEntry[];
}

interface Scene {
  headline: string;
  readouts: [label: string, value: string, unit: string, full: string][];
  picture: string;
  linked: boolean;
  lead: boolean;
  main: number;
  charts: SceneChart[];
}

/** A scene, or the refusal to draw one. */
interface Frame {
  scene?: Scene;
  refusal?: string;
}

interface FrameSource {
  /** With `fit`, nothing is held from earlier frames. Null means that the frame could not be had. */
  get(texts: Texts, fit?: boolean): Promise<Frame | null>;
  /** The server's time for its last frame, in milliseconds. */
  cost: number;
}

/** What a run of the page sends. A view without sliders has, of the optional fields, only `answers`. */
interface ViewData extends Frame {
  large: boolean;
  height: number;
  controls?: Control[];
  scope?: string;
  title?: string;
  token?: string;
  /** The id of the latest event that Python has dealt with. */
  answers?: string | null;
  offline?: boolean;
}

/** What a downloaded page holds: the view, and a frame for each stop of the slider that moves. */
interface Recording {
  view: ViewData;
  frames: Record<string, Frame>;
}

/**
 * What a drawing does with the axes. While a slider moves they "hold" or "follow". At rest they "fit" at once
 * or "ease" to fit. A change of size or theme will "keep" them, and the ghosts with them.
 */
type Axes = "hold" | "follow" | "fit" | "ease" | "keep";
type EventKind = "drag" | "release" | "typed" | "pick";
type Send = (name: "event", event: { id: string; kind: EventKind; texts: Texts; pick?: string }) => void;

interface SliderOwner {
  report(kind: EventKind, name: string, text: string): void;
  play(slider: Slider, values: number[]): void;
  pause(slider?: Slider): void;
  reseed(): void;
}

interface Play {
  slider: Slider;
  end: () => void;
}

interface Handle {
  root: HTMLElement;
  label: HTMLElement;
  upright: boolean;
  value: number;
  held: boolean;
}

interface Size {
  width: number;
  height: number;
}

/** An axis as Plotly drew it. Pixels are counted from `offset`. */
interface DrawnAxis {
  range: Span;
  offset: number;
  length: number;
  pixelOf(value: number): number;
  valueAt(pixel: number): number;
}

/** An element in which Plotly draws. It gains `on` when it is first drawn. */
interface Plot extends HTMLDivElement {
  on(
    name: "plotly_hover" | "plotly_unhover" | "plotly_click" | "plotly_relayout",
    listener: (hover: { event?: MouseEvent; xvals: number[]; points: { customdata?: string }[] }) => void,
  ): void;
}

declare var Plotly: {
  react(plot: Plot, data: Trace[], layout: Layout, config: object): Promise<Plot>;
  relayout(plot: Plot, changes: object): Promise<Plot>;
  animate(plot: Plot, frame: { data: Pick<Trace, "x" | "y">[] }, options: object): Promise<void>;
  toImage(figure: object, options: object): Promise<string>;
  purge(plot: Plot): void;
};

/** Settles when plotly.js has loaded. All the views of a page share it. */
declare var reliaPlotly: Promise<unknown> | null | undefined;
