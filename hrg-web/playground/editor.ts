import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { type Language, bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, setDiagnostics } from "@codemirror/lint";
import { Transaction } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import type { Range } from "hrg-web";

/** Something to say about a text, perhaps at a place. */
export interface Note extends Partial<Range> {
  message: string;
  help?: string | null;
}

/** A text that can be edited, with marks on what hrg has to say about it. */
export class Editor {
  readonly #view: EditorView;

  constructor(parent: HTMLElement, label: string, language: Language, onChange: () => void) {
    this.#view = new EditorView({
      parent,
      extensions: [
        language,
        syntaxHighlighting(classHighlighter),
        bracketMatching(),
        lineNumbers(),
        history(),
        keymap.of([...defaultKeymap, ...historyKeymap]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": label }),
        EditorView.updateListener.of((update) => {
          if (update.docChanged) onChange();
        }),
      ],
    });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** It can be undone like any edit, unless the editor was empty. */
  set text(insert: string) {
    if (insert === this.text) return;
    const { length } = this.#view.state.doc;
    const annotations = [isolateHistory.of("full"), Transaction.addToHistory.of(length > 0)];
    const changes = { from: 0, to: length, insert };
    this.#view.dispatch({ changes, selection: { anchor: 0 }, annotations });
  }

  /** Scrolls to a place, unless the user is at work here. */
  reveal(place: Partial<Range>): void {
    if (this.#view.hasFocus) return;
    const { scrollDOM } = this.#view;
    const { top } = this.#view.lineBlockAt(this.#range(place).from);
    scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
  }

  mark(errors: Note[], warnings: Note[] = []): void {
    const marks = (remarks: Note[], severity: Diagnostic["severity"]): Diagnostic[] =>
      remarks
        .filter((it) => it.line)
        .map((it) => ({ ...this.#range(it), severity, message: it.message }));
    this.#view.dispatch(
      setDiagnostics(this.#view.state, [...marks(errors, "error"), ...marks(warnings, "warning")]),
    );
  }

  select(place: Partial<Range>): void {
    const { from, to } = this.#range(place);
    this.#view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.#view.focus();
  }

  #range({ line = 1, column = 1, end_line = line, end_column = column }: Partial<Range>) {
    return { from: this.#offset(line, column), to: this.#offset(end_line, end_column) };
  }

  /** hrg counts code points, and the editor UTF-16 units. */
  #offset(line: number, column: number): number {
    const { doc } = this.#view.state;
    const { from, text } = doc.line(Math.min(line, doc.lines));
    let units = 0;
    for (let at = 1; at < column && units < text.length; at++) {
      units += (text.codePointAt(units) ?? 0) > 0xffff ? 2 : 1;
    }
    return from + units;
  }
}
