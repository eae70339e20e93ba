// The user's own models, in the menu above the examples. The tab's storage keeps them over a reload.

import { projectFromJson, projectToJson, type Project } from "../../generator/page/project.js";

const [KEY, STORE_AFTER_MS] = ["saddlepath-playground", 500];

export interface Entry {
  project: Project;
  /** The files whose text is nowhere but in this tab. */
  unsaved: string[];
  /** For the file that `saddlepath serve` follows: what it last sent. */
  onDisk?: string;
}

type Stored = { readonly entries: (Omit<Entry, "project"> & { project: string })[]; readonly open: number };

export class Shelf {
  private entries: Entry[] = [];
  /** Undefined while an example is open, as it came. */
  open: Entry | undefined;
  private readonly group = Object.assign(document.createElement("optgroup"), { label: "Yours", hidden: true });
  private storing: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly menu: HTMLSelectElement) {
    menu.prepend(this.group);
    try {
      const { entries, open } = JSON.parse(sessionStorage.getItem(KEY)!) as Stored;
      this.entries = entries.map((entry) => ({ ...entry, project: projectFromJson(entry.project) }));
      this.open = this.entries[open];
    } catch {
      // Nothing is stored, or storage is forbidden.
    }
    this.changed();
    addEventListener("pagehide", () => this.store());
    addEventListener("beforeunload", (event) => {
      if (this.entries.some(({ unsaved }) => unsaved.length > 0)) event.preventDefault();
    });
  }

  get served(): Entry | undefined {
    return this.entries.find(({ onDisk }) => onDisk !== undefined);
  }

  /** The one that the menu shows, unless it shows an example. */
  get chosen(): Entry | undefined {
    return this.entries[this.menu.selectedIndex];
  }

  /** Adds an entry, unless an equal one is there. */
  add(entry: Entry): Entry {
    const json = projectToJson(entry.project);
    const twin = this.entries.find((own) => own.onDisk === entry.onDisk && projectToJson(own.project) === json);
    if (!twin) this.entries.push(entry);
    return twin ?? entry;
  }

  /** Sets aside a text that is about to be replaced. */
  copy(project: Project, unsaved: string[]): void {
    this.entries.push({ project, unsaved });
  }

  changed(): void {
    const names = this.entries.map(({ project, onDisk }) => `${project.file}${onDisk ? " (on disk)" : ""}`);
    const titles = names.map((name, k) => {
      const earlier = names.slice(0, k).filter((other) => other === name).length;
      return earlier > 0 ? `${name} (${earlier + 1})` : name;
    });
    if (titles.join("") !== this.group.textContent) this.group.replaceChildren(...titles.map((own) => new Option(own)));
    this.group.hidden = titles.length === 0;
    if (this.open) this.menu.selectedIndex = this.entries.indexOf(this.open);
    clearTimeout(this.storing);
    this.storing = setTimeout(() => this.store(), STORE_AFTER_MS);
  }

  private store(): void {
    const stored: Stored = {
      entries: this.entries.map((entry) => ({ ...entry, project: projectToJson(entry.project) })),
      open: this.open ? this.entries.indexOf(this.open) : -1,
    };
    try {
      sessionStorage.setItem(KEY, JSON.stringify(stored));
    } catch {
      // Storage is full or forbidden, and the work then lasts as long as the page.
    }
  }
}
