// What runs.py tells the browser.
interface KeptNews {
  token: string;
  revision: number;
  asks?: boolean;
  waits?: boolean;
}

type Bytes = Uint8Array<ArrayBuffer>;
