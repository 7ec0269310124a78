export type Child = Node | string | false | null | undefined | Child[];

/** An element. Strings become text nodes, so a user's names can never be markup. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> | string = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(
    document.createElement(tag),
    typeof properties === 'string' ? { className: properties } : properties,
  );
  const add = (child: Child): void => {
    if (Array.isArray(child)) child.forEach(add);
    else if (child) element.append(child);
  };
  add(children);
  return element;
}

/** A name from a user's file. Right-to-left text in it must not reorder its surroundings. */
export function userText(text: string): HTMLElement {
  return el('bdi', {}, text);
}

export function linkButton(label: Child, onclick: () => void): HTMLButtonElement {
  return el('button', { type: 'button', className: 'link', onclick }, label);
}

export function section(title: string, ...children: Child[]): HTMLElement {
  return el('section', {}, el('h2', {}, title), children);
}

export function note(...children: Child[]): HTMLElement {
  return el('p', 'note', children);
}

export function tile(id: string, label: string, figure: string, detail: string): HTMLElement {
  return el(
    'div',
    { className: 'tile', id },
    el('div', 'note', label),
    el('div', 'figure', figure),
    el('div', 'note', detail),
  );
}

/** A wide table scrolls by itself, from the keyboard too. */
export function scrolling(table: HTMLTableElement, label: string): HTMLElement {
  return el('div', { className: 'scroll', tabIndex: 0, role: 'region', ariaLabel: label }, table);
}

/** A small table. `numeric` lists the columns that are aligned right. */
export function plainTable(label: string, head: string[], rows: Child[][], numeric: number[]): HTMLElement {
  const cells = (tag: 'th' | 'td', row: Child[]): HTMLElement =>
    el(
      'tr',
      {},
      row.map((cell, i) => el(tag, numeric.includes(i) ? 'number' : '', cell)),
    );
  return scrolling(
    el(
      'table',
      {},
      el('thead', {}, cells('th', head)),
      el(
        'tbody',
        {},
        rows.map((row) => cells('td', row)),
      ),
    ),
    label,
  );
}
