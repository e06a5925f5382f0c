// The syntax that only P 1 has.
event e assert 1: any;
interface I((int, bool));
machine M assume 2 {
  start state S { entry { new I(1, true); print "{0}", 1; } on e push G.T; }
  group G { state T { entry { pop; } } }
}
machine N { start state S { entry (p: (int, bool)) {} } }
test t: main M in { M, I -> N };
