import { FitAddon } from "@xterm/addon-fit";
import { Terminal } from "@xterm/xterm";
import "@xterm/xterm/css/xterm.css";
import { byId, colour, darkMode } from "./dom.js";

export function openConsole(typed: (text: string) => void): Terminal {
  const parent = byId("console");
  // A guest's escape sequences must not make links.
  const linkHandler = { activate: (): void => {} };
  const terminal = new Terminal({
    convertEol: true,
    fontSize: 12,
    fontFamily: colour("mono"),
    scrollback: 5000,
    linkHandler,
  });
  const fit = new FitAddon();
  const paint = (): void => {
    const [background, foreground] = [colour("panel"), colour("text")];
    terminal.options.theme = { background, foreground, cursor: foreground, selectionBackground: colour("chosen") };
  };
  paint();
  darkMode.addEventListener("change", paint);
  terminal.loadAddon(fit);
  terminal.open(parent);
  terminal.onData(typed);
  terminal.attachCustomKeyEventHandler((event) => !(event.key === "Tab" && event.shiftKey));
  new ResizeObserver(() => fit.fit()).observe(parent);
  return terminal;
}
