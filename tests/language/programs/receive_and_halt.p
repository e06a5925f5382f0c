// expect FromTheMiddle: safe
// expect CaseLocalsAreFresh: safe
// expect Blocked: deadlock: deadlock: the run ends with Blocked waiting to receive A
// expect TimesOut: assertion
// expect HaltEndsReceive: safe
// expect HaltRunsExit: assertion
// expect HaltDropsMessages: safe
// expect HaltHandled: assertion

event A;
event B;
event Number: int;

machine FromTheMiddle {
  var heard: int;
  start state S {
    entry {
      send this, A; send this, Number, 1; send this, Number, 2;
      receive { case Number: (n: int) { heard = n; } case B: { assert false; } }
    }
    on A do { assert heard == 1; }
    on Number do (n: int) { assert n == 2; }
  }
}

machine CaseLocalsAreFresh {
  start state S { entry {
    while (true) {
      send this, A;
      receive { case A, B: { var n: int; n = n + 1; assert n == 1; } }
    }
  } }
}

machine Blocked {
  start state S {
    entry { send this, B; receive { case A: {} } }  // Blocked
    ignore B;
  }
}

machine TimesOut {
  start state S { entry {
    new Answerer(this);
    receive { case A: {} case null: { assert false; } }  // TimesOut
  } }
}

machine Answerer {
  start state S { entry (asker: machine) { send asker, A; } }
}

machine HaltEndsReceive {
  start state S { entry { send this, halt; receive { case A: {} } assert false; } }
}

machine HaltRunsExit {
  start state S {
    entry { raise halt; }
    exit { assert false; }  // HaltRunsExit
  }
}

machine HaltDropsMessages {
  start state S { entry {
    var other: machine;
    other = new Deaf();
    send other, halt;
    while (true) send other, A;
  } }
}

machine Deaf {
  start state S {}
}

machine HaltHandled {
  start state S {
    entry { send this, halt; send this, A; }
    on halt do {}
    on A do { assert false; }  // HaltHandled
  }
}
