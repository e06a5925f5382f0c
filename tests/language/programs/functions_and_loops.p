// expect Calls: safe
// expect EvaluationOrder: safe
// expect EventBeforePayload: safe
// expect Loops: safe
// expect LoopOverACopy: safe
// expect SendInCall: safe
// expect EndlessTailCalls: safe
// expect DeepRecursion: limit: calls are nested

event Tick: int;

fun Fibonacci(n: int): int {
  if (n < 2) return n;
  return Fibonacci(n - 1) + Fibonacci(n - 2);
}

fun Depth(n: int): int {
  if (n == 0) return 0;
  return 1 + Depth(n - 1);
}

machine Calls {
  fun Fresh(): int { var n: int; n = n + 1; return n; }
  start state S { entry {
    assert Fibonacci(10) == 55 && Depth(5000) == 5000 && Fresh() + Fresh() == 2;
  } }
}

machine EvaluationOrder {
  var x: int;
  fun Bump(): int { x = x + 1; return x; }
  fun Digits(a: int, b: int, c: int): int { return a * 100 + b * 10 + c; }
  start state S { entry {
    assert Digits(x, Bump(), x) == 11, "arguments are fixed from left to right";
    assert (x, Bump()) == (1, 2);
    assert x + Bump() == 6, "an operator reads a variable last";
    assert true || Bump() == 0;
    assert !(false && Bump() == 0) && x == 3;
  } }
}

machine EventBeforePayload {
  var asked: int;
  fun Which(): event { asked = asked + 1; return Tick; }
  start state S {
    entry { send this, Which(), asked; }
    on Tick do (seen: int) { assert seen == asked; if (asked < 3) raise Which(), asked; }
  }
}

machine LoopOverACopy {
  var s: seq[int];
  start state S { entry {
    var item, turns: int;
    s += (0, 7);
    s += (1, 8);
    foreach (item in s) { s += (0, item); turns = turns + 1; }
    assert turns == 2 && s[0] == 8 && sizeof(s) == 4;
  } }
}

machine Loops {
  start state S { entry {
    var i, j, sum: int;
    var s: seq[int];
    while (true) {
      i = i + 1;
      if (i == 2) continue; else if (i == 5) break;
      s += (sizeof(s), i);
    }
    foreach (i in s) {
      foreach (j in s) { if (j == 3) continue; if (j > i) break; sum = sum + j; }
    }
    assert sum == 7 && i == 4;
  } }
}

machine SendInCall {
  fun Echo(n: int): int {
    var echo: int;
    send this, Tick, n;
    receive { case Tick: (heard: int) { echo = heard; } }
    return echo;
  }
  start state S { entry { var a: int; a = 7; assert a + Echo(1) * Echo(Echo(3)) == 10; } }
}

machine EndlessTailCalls {
  fun Again() { announce Tick, 0; Again(); }
  start state S { entry { Again(); } }
}

machine DeepRecursion {
  start state S { entry { assert Depth(-1) == 0; } }
}
