// The driver's ticks and place in the day, kept while the page is closed.

// Differs from plan to plan, so that yesterday's ticks do not show on today's page.
function fingerprint(text) {
  let hash = 0;
  for (const letter of text) hash = (Math.imul(hash, 31) + letter.codePointAt(0)) | 0;
  return (hash >>> 0).toString(36);
}

class Ticks {
  constructor(count) {
    this.key = `rahyab-${fingerprint(byId("plan").textContent)}`;
    const [place, marks = ""] = this.stored().split(".");
    this.done = Array.from({length: count}, (_, index) => marks[index] === "1");
    this.place = Math.min(Math.max(parseInt(place, 10) || 0, 0), count);
    this.save();
  }

  // A file opened straight from a messenger may have no storage. Its address then holds the ticks,
  // which lasts as long as the browser keeps the tab.
  stored() {
    try {
      return localStorage.getItem(this.key) ?? "";
    } catch {
      return location.hash.slice(1);
    }
  }

  save() {
    const text = `${this.place}.${this.done.map(Number).join("")}`;
    try {
      localStorage.setItem(this.key, text);
      this.isKept = true;
    } catch {
      location.replace(`#${text}`);
      this.isKept = false;
    }
  }

  // To the next job without a tick, and at the end back to one that was skipped.
  advance() {
    const next = this.done.indexOf(false, this.place + 1);
    const skipped = this.done.indexOf(false);
    this.place = [next, skipped, this.done.length].find((place) => place >= 0);
  }
}
