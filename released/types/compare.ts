// What breaks a program when a type changes. Each of these is `never`, or words that name the break.

type Callable = (...args: never[]) => unknown;
type Leaf = string | number | boolean | Callable | ArrayBufferView | ArrayBuffer | Blob | URL | EventTarget;

/** The path of every member, optional or not. A value that has lost an optional member is still assignable. */
type Paths<T, Depth extends unknown[] = []> = Depth["length"] extends 6
  ? never
  : T extends Leaf
    ? never
    : T extends readonly (infer Item)[]
      ? Paths<Item, Depth>
      : T extends object
        ? { [Key in keyof T & string]-?: Key | `${Key}.${Paths<T[Key], [...Depth, 0]>}` }[keyof T & string]
        : never;

/**
 * T with any word allowed where it lists some, since a result may come to name a new model or calendar.
 * A forecast's `options` are left open, since an option may come to take more forms.
 */
type Widened<T> = T extends string
  ? string
  : T extends Leaf
    ? T
    : T extends object
      ? { [Key in keyof T]: Key extends "options" ? unknown : Widened<T[Key]> }
      : T;

type LostMembers<Old, New> = `lost ${Exclude<Paths<Old>, Paths<New>> & string}`;
/** What breaks a program that gives a value of the released type. */
export type AsInput<Old, New> = LostMembers<Old, New> | ([Old] extends [New] ? never : "refuses a released value");
/** What breaks a program that reads a value as the released type. */
export type AsOutput<Old, New> = LostMembers<Old, New> | ([New] extends [Widened<Old>] ? never : "gives another type");

type Result<F extends Callable> = Awaited<ReturnType<F>>;
export type AsFunction<Old extends Callable, New extends Callable> =
  | (New extends (...args: Parameters<Old>) => unknown ? never : "refuses released arguments")
  | `an argument ${LostMembers<Parameters<Old>, Parameters<New>>}`
  | `the result ${AsOutput<Result<Old>, Result<New>>}`;

export type Named<Faults> = { [Name in keyof Faults & string]: `${Name}: ${Faults[Name] & string}` }[keyof Faults &
  string];
