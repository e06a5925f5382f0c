// expect ExitWithEntry: safe
// expect GotoInCall: safe
// expect RaiseFirst: safe
// expect DeferAndIgnore: safe
// expect RaiseOfDeferred: safe
// expect Unhandled: unhandled-event: unhandled event B in state S
// expect UnhandledRaise: unhandled-event: unhandled event A in state S
// expect NullOnlyWhenIdle: safe
// expect NullPastDeferred: assertion
// expect NullTarget: runtime: A is sent to null
// expect NullEvent: runtime: the event is null

event A;
event B;
event Number: int;

machine ExitWithEntry {
  var log: string;
  start state S {
    entry { send this, Number, 3; }
    exit { log = log + "exit "; }
    on Number goto T with (n: int) { log = log + format("with{0} ", n); }
  }
  state T { entry (n: int) { assert log == "exit with3 " && n == 3; } }
}

machine GotoInCall {
  var n: int;
  fun Leave() { goto T, n; }
  start state S {
    entry { n = 1; Leave(); assert false; }
    exit { n = 2; send this, A; }
  }
  state T {
    entry (before: int) { assert before == 1 && n == 2; }
    ignore A;
  }
}

machine RaiseFirst {
  fun Throw() { raise Number, 5; }
  start state S {
    entry { send this, A; Throw(); assert false; }
    on Number goto T;
  }
  state T {
    entry (n: int) { assert n == 5; raise B; }
    ignore A, B;
  }
}

machine DeferAndIgnore {
  var last: int;
  start state S {
    entry { send this, Number, 1; send this, B; send this, Number, 2; send this, A; }
    defer Number;
    ignore B;
    on A goto T;
  }
  state T { on Number do (n: int) { assert n == last + 1; last = n; } }
}

machine RaiseOfDeferred {
  start state S { entry { raise A; } defer A; }
}

machine Unhandled {
  start state S { entry { send this, B; } ignore A; }  // Unhandled
}

machine UnhandledRaise {
  start state S {
    entry { raise A; }  // UnhandledRaise
  }
}

machine NullOnlyWhenIdle {
  start state S {
    entry { send this, A; }
    on A goto T;
    on null do { assert false; }
  }
  state T { on null goto T; }
}

machine NullPastDeferred {
  start state S {
    entry { send this, A; }
    defer A;
    on null do { assert false; }  // NullPastDeferred
  }
}

machine NullTarget {
  var peer: machine;
  start state S { entry { send peer, A; } }  // NullTarget
}

machine NullEvent {
  var e: event;
  start state S { entry { raise e; } }  // NullEvent
}
