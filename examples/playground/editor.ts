import { autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { javascriptLanguage } from "@codemirror/lang-javascript";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { diagnosticCount, lintGutter, lintKeymap, setDiagnostics, type Diagnostic as Mark } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState, type Extension, type Text } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";
import { fileNameOf } from "../../generator/parse/source.js";
import type { Diagnostic } from "../../runtime/core/errors.js";
import { completionFrom, modelLanguage } from "./mod-language.js";
import type { Outline } from "./protocol.js";

/** Tab is left to move the focus, so that the keyboard is never trapped. */
const common = (label: string): Extension => [
  lineNumbers(),
  syntaxHighlighting(classHighlighter),
  keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
  EditorView.contentAttributes.of({ "aria-label": label }),
];

/** Shows generated code in `parent`. */
export function codeViewer(parent: HTMLElement): (text: string) => void {
  const view = new EditorView({ parent });
  const extensions = [
    common("Generated code"),
    javascriptLanguage.configure({ dialect: "ts" }),
    EditorState.readOnly.of(true),
  ];
  return (doc) => void (doc !== view.state.doc.toString() && view.setState(EditorState.create({ doc, extensions })));
}

function markOf(doc: Text, { line, column = 1, severity, message, hint }: Diagnostic): Mark {
  const own = doc.line(Math.max(1, Math.min(line!, doc.lines)));
  const from = Math.max(own.from, Math.min(own.from + column - 1, own.to - 1));
  const [word] = /^([\p{L}\p{N}_]+|.?)/u.exec(doc.sliceString(from, own.to))!;
  return {
    from,
    to: from + word.length,
    severity: severity === "note" ? "info" : severity,
    message: hint ? `${message}\n${hint}` : message,
  };
}

/** Edits one file at a time, and keeps each one's history. */
export class Editor {
  outline: Outline | undefined;
  path = "";
  private readonly view: EditorView;
  private readonly states = new Map<string, EditorState>();
  private diagnostics: readonly Diagnostic[] = [];

  constructor(
    parent: HTMLElement,
    private readonly onEdit: (path: string, text: string) => void,
  ) {
    this.view = new EditorView({ parent });
  }

  forgetFiles(): void {
    this.states.clear();
    [this.path, this.outline, this.diagnostics] = ["", undefined, []];
  }

  /** A text that differs from the one shown before replaces it as an edit would, so that it can be undone. */
  show(path: string, text: string): void {
    if (path !== this.path) {
      this.states.set(this.path, this.view.state);
      this.view.setState(this.states.get(path) ?? this.stateFor(path, text));
      this.path = path;
    }
    const [before, after] = [this.view.state.doc.toString(), this.view.state.toText(text).toString()];
    // Only what differs is replaced, so that the view stays where it is.
    let [from, same] = [0, 0];
    while (from < before.length && before[from] === after[from]) from++;
    while (same < Math.min(before.length, after.length) - from && before.at(-1 - same) === after.at(-1 - same)) same++;
    if (before !== after)
      this.view.dispatch({
        changes: { from, to: before.length - same, insert: after.slice(from, after.length - same) },
        userEvent: "load",
      });
    this.mark(this.diagnostics);
  }

  mark(diagnostics: readonly Diagnostic[]): void {
    this.diagnostics = diagnostics;
    const { state } = this.view;
    if (diagnostics.length === 0 && diagnosticCount(state) === 0) return;
    const own = diagnostics.filter(
      ({ file = "", line }) => line !== undefined && fileNameOf(file) === fileNameOf(this.path),
    );
    this.view.dispatch(
      setDiagnostics(
        state,
        own.map((found) => markOf(state.doc, found)),
      ),
    );
  }

  goTo(found: Diagnostic): void {
    const { from } = markOf(this.view.state.doc, found);
    this.view.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: "center" }) });
    this.view.focus();
  }

  private stateFor(path: string, doc: string): EditorState {
    return EditorState.create({
      doc,
      extensions: [
        lintGutter(),
        common(`The text of ${path}`),
        history(),
        bracketMatching(),
        highlightActiveLine(),
        EditorView.lineWrapping,
        modelLanguage(/^\s*equations:/m.test(doc)),
        autocompletion({ override: [completionFrom(() => this.outline)], icons: false }),
        EditorView.updateListener.of(({ docChanged, state, transactions }) => {
          if (docChanged && !transactions.some((own) => own.isUserEvent("load")))
            this.onEdit(path, state.doc.toString());
        }),
      ],
    });
  }
}
