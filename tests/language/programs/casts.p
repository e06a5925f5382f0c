// expect Fitting: safe
// expect NullToInt: runtime: cannot cast null to int
// expect WrongElement: runtime: cannot cast [1, true] to seq[int]
// expect WrongNames: runtime: cannot cast (a = 1,) to (b: int)
// expect MachineAsData: runtime: cannot cast
// expect NoSuchElement: runtime: cannot cast 5 to Coin
// expect EventInVariable: safe

enum Coin { Heads, Tails }
type Pair = (int, bool);
event Number: int;
event Owner: machine;

machine Fitting {
  start state S { entry {
    var a: any;
    var d: data;
    assert a == null && d == null && (a as machine) == null && (a as event) == null;
    assert default(Pair) == (0, false) && default(machine) == null;
    a = (1, true);
    assert (a as Pair).1 && a != 1;
    d = a as data;
    a = Tails;
    assert (a as Coin) == Tails;
    a = this;
    assert (a as machine) == this;
  } }
}

machine NullToInt {
  var a: any;
  var unread: int;
  start state S { entry { unread = a as int; } }  // NullToInt
}

machine WrongElement {
  var s: seq[any];
  var t: seq[int];
  start state S { entry { s += (0, 1); s += (1, true); t = s as seq[int]; } }  // WrongElement
}

machine WrongNames {
  var a: any;
  start state S { entry { a = (a = 1,); a = a as (b: int); } }  // WrongNames
}

machine MachineAsData {
  var a: any;
  start state S { entry { a = (1, this); a = a as data; } }  // MachineAsData
}

machine NoSuchElement {
  var a: any;
  start state S { entry { a = 5; a = a as Coin; } }  // NoSuchElement
}

machine EventInVariable {
  var e: event;
  start state First {
    entry { e = Number; send this, e, 4; e = Owner; send this, e; }
    on Number goto Second with (n: int) { assert n == 4; }
  }
  state Second { on Owner do (m: machine) { assert m == null; } }
}
