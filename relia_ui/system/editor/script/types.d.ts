// What Python sends to the editor's three components (canvas.py, text_box.py and table.py).
// Only the type checker reads this file.

interface CanvasData {
  role: "canvas";
  /** The id of the latest message that Python has dealt with. */
  answers: string | null;
  /** The labels of the blocks that can be added, by kind. It is empty while the diagram cannot be edited. */
  palette: Record<string, string>;
  note: string;
  refusal: string;
}

/** A piece of one line of the model's text. Lines and columns count from 1, in whole characters. */
interface TextMark {
  kind: "mistake" | "notice";
  line: number;
  column: number;
  length: number;
  /** The whole line, so that the mark can go once the line is changed. */
  words: string;
}

interface LinesData {
  role: "lines";
  marks: TextMark[];
}

interface TableRow {
  key: string;
  cells: string[];
  /** For each cell, what is wrong with it, if anything. */
  problems: string[];
  /** Whether the row holds something that is not in the model. */
  draft: boolean;
}

interface TableData {
  role: "table";
  answers: string | null;
  columns: string[];
  distributions: string[];
  rows: TableRow[];
}

type Post = (name: "event", event: { id: string }) => void;

interface EditorPart {
  update(data: never): void;
}

/** What the user has begun: to add a block, to move a part, or to join two junctions. */
interface Job {
  kind: "add" | "move" | "link";
  label: string;
  block?: string;
  source?: string;
  route?: string;
  start?: string;
  zone?: string;
  stamp?: string;
}

/** A pointer that is down. Without a job, it pans the diagram. */
interface Press {
  job: Job | null;
  pointer: number;
  x: number;
  y: number;
  moved: boolean;
}
