/** SVG elements as strings. All text goes through `escaped`, so a label can never become markup. */

type Attributes = Record<string, string | number | undefined>;

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Characters that XML does not allow become spaces. */
export const escaped = (text: string): string =>
  text.replace(/[&<>"']/g, (character) => ENTITIES[character]).replace(/[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, ' ');

/** A tenth of a pixel is all that shows. */
export const pixels = (value: number): string => String(Math.round(value * 10) / 10);

/** `content` is markup. */
export function element(name: string, attributes: Attributes, content?: string): string {
  const written = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${typeof value === 'number' ? pixels(value) : escaped(value)}"`,
  );
  return `<${name}${written.join('')}${content === undefined ? '/>' : `>${content}</${name}>`}`;
}

export const text = (x: number, y: number, content: string, attributes: Attributes = {}): string =>
  element('text', { x, y, ...attributes }, escaped(content));

/** About how wide a text of 12 pixels is. */
export const widthOf = (content: string): number => 6.8 * content.length;
