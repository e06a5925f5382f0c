// expect HaltInExit: runtime: halt arrives in a receive within
// expect HaltInWith: runtime: halt arrives in a receive within
// expect HaltNotSent: runtime: HaltNotSent does not declare that it sends halt
// expect HaltNotReceived: runtime: halt is sent to
// expect HaltListed: safe
// expect NullToInterface: runtime: cannot convert null to Anything
// expect NotANumber: safe
// expect TupleOfOne: runtime: cannot cast (1,) to int

event Go;
event One: (int);
interface Anything() receives Go;

machine HaltInExit {
  start state A {
    entry { send this, halt; goto B; }
    exit { receive { case Go: { } } }  // HaltInExit
  }
  state B { }
}

machine HaltInWith {
  fun Await() { receive { case Go: { } } }  // HaltInWith
  start state A {
    entry { send this, halt; raise Go; }
    on Go goto B with { Await(); }
  }
  state B { }
}

machine HaltNotSent sends Go; {
  start state S { entry { send this, halt; } }  // HaltNotSent
}

machine HaltNotReceived receives Go; {
  start state S { entry { send this, halt; } }  // HaltNotReceived
}

machine HaltListed receives halt; sends halt; {
  start state S { entry { send this, halt; } }
}

machine NullToInterface {
  var m: machine;
  start state S { entry { m = m to Anything; } }  // NullToInterface
}

machine NotANumber {
  var x: float;
  start state S { entry { x = x / x; assert x != x && !(x == x); } }
}

machine TupleOfOne { start state S {
  entry { send this, One, (1,); }
  on One do (n: int) { }  // TupleOfOne
} }
