/** Declarations of one kind, by name, so that a name can travel to a worker or be used in a lower layer. */
export class Register<Item extends { name: string }> extends Map<string, Item> {
  constructor(private readonly noun: string) {
    super();
  }

  add<Added extends Item>(item: Added): Added {
    if (this.has(item.name)) throw new Error(`A ${this.noun} is already named "${item.name}".`);
    this.set(item.name, item);
    return item;
  }

  find(name: string): Item {
    if (!this.has(name)) throw new Error(`There is no ${this.noun} named "${name}".`);
    return this.get(name)!;
  }
}
