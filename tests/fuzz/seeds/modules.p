// Every form of module and test.
event e; event f;
param n: int; param k: int; param b: bool;
interface I() receives e;
interface J() receives e;
machine A receives f; sends e; { start state S { entry { new I(); } } }
machine B receives e; sends f; { start state S {} }
spec W observes e { start state S {} }
module M = compose { A }, { B -> I };
module N = hidei J in hidee f in rename I to J in M;
test t [main = A]: assert W in N;
test r [main = A]: M refines (union { A }, { B -> I });
test param (n in [1, -2], k in [3, 4], b in [true, false]) assume (n * k / 2 < 5 || b) (2 wise)
  p [main = A]: M;
implementation i [main = A]: M;
