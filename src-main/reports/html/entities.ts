const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function escaped(text: string): string {
  return text
    .replace(/[&<>"]/g, (character) => ENTITIES[character])
    .replace(/[^\P{Cc}\n]|[\u202a-\u202e\u2066-\u2069]/gu, ' ');
}

export function unescaped(markup: string): string {
  const characters = new Map(Object.entries(ENTITIES).map(([text, entity]) => [entity, text]));
  return markup.replace(/&\w+;/g, (entity) => characters.get(entity) ?? entity);
}
