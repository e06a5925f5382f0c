// Every form of type, expression and statement.
enum Colour { Red, Green }
enum Size { Small = 1 }
type Point = (x: int, y: float);
type Key;
event put: (int, Colour);
event get: machine;
eventset Store = { put, get };
fun hash(k: Key): int;
fun sum(s: seq[int]): int {
  var i, total: int;
  foreach (i in s) { if (i < 0) continue; else if (i % 2 == 1) break; total = total + i; }
  return total;
}
machine Main {
  var p: Point; var bag: set[string]; var table: map[int, seq[any]]; var d: data; var s: Store;
  start state A {
    entry {
      p = (x = choose(3), y = 1.5 * float(1, 2));
      bag += (format("{0} {{\n", p.x to float));
      table += (0, default(seq[any]));
      table[0] -= sizeof(keys(table)) - 1;
      d = (1,).0 as data;
      s = this to Store;
      while ($ && !("" in bag)) send s, put, -1, Red;
      receive { case get: (m: machine) { assume m != null; } case null: { goto B, 1; } }
    }
    defer put; ignore halt;
    on get goto A with (m: machine) { announce get, new Main(); }
    exit { print "bye"; }
  }
  state B { entry (n: int) { assert n > 0 ==> true, "no"; raise halt; } }
}
spec Watch observes get { start hot state H { on get goto C; } cold state C {} }
scenario Seen observes put { start state S {} }
