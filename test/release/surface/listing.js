/** What a release offers: for each subject, such as `ElmClassifier#report`, a set of items. */
export class Listing {
  #items = new Map();

  add(subject, ...items) {
    if (items.length === 0) return;
    this.#items.set(subject, new Set([...(this.#items.get(subject) ?? []), ...items]));
  }

  /** The field names of plain data, at every depth. The items of an array are taken together. */
  addFields(subject, value) {
    if (Array.isArray(value)) for (const item of value) this.addFields(`${subject}[]`, item);
    else if (value?.constructor === Object) {
      this.add(subject, ...Object.keys(value));
      for (const [name, field] of Object.entries(value))
        this.addFields(`${subject}.${name}`, field);
    }
  }

  /** JSON with a line for each subject. */
  toString() {
    const lineOf = (subject) =>
      `${JSON.stringify(subject)}: ${JSON.stringify([...this.#items.get(subject)].sort())}`;
    return `{\n${[...this.#items.keys()].sort().map(lineOf).join(',\n')}\n}\n`;
  }
}
