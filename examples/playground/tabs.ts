export type Tab = "model" | "results" | "derivatives" | "code";

const buttons = [...document.querySelectorAll<HTMLElement>("[role=tab]")];

export const currentTab = (): Tab => document.body.dataset.tab as Tab;

/** The model has a tab only on a narrow screen, and is otherwise always in view. */
export function openTab(tab: Tab): void {
  buttons.find(({ dataset, offsetParent }) => dataset.tab === tab && offsetParent)?.click();
}

export function setUpTabs(onChange: () => void): void {
  const scrolled = new Map<Tab, number>();
  for (const button of buttons) {
    button.onclick = () => {
      scrolled.set(currentTab(), scrollY);
      document.body.dataset.tab = button.dataset.tab;
      for (const other of buttons)
        Object.assign(other, { ariaSelected: `${other === button}`, tabIndex: other === button ? 0 : -1 });
      scrollTo(0, scrolled.get(currentTab()) ?? 0);
      onChange();
    };
    button.onkeydown = ({ key }) => {
      const shown = buttons.filter(({ offsetParent }) => offsetParent);
      const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
      const next = step && shown.at((shown.indexOf(button) + step) % shown.length);
      if (!next) return;
      next.focus();
      next.click();
    };
  }
  addEventListener("resize", () => currentTab() === "model" && !buttons[0].offsetParent && openTab("results"));
}
