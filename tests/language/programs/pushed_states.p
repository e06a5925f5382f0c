// expect InheritsActions: safe
// expect InheritedActionReads: safe
// expect InheritsDeferrals: safe
// expect PopsToATransition: assertion: assertion failed: inner outer
// expect PopSkipsEntry: safe
// expect UnhandledEverywhere: unhandled-event: unhandled event B in state Outer > Inner
// expect RaiseOfDeferred: unhandled-event
// expect HaltUnwinds: assertion: assertion failed: inner
// expect ReceiveLeavesHalt: deadlock
// expect PopOfLast: runtime: pop of the last state
// expect PushesForever: limit: states are pushed

event Go;
event A;
event B;

machine InheritsActions {
  var seen: int;
  start state Outer {
    entry { send this, A; send this, B; raise Go; }
    on Go push Inner;
    on A do { seen = 1; }
    exit { assert false; }
  }
  state Inner { on B do { assert seen == 1; } }
}

machine InheritedActionReads {
  var kept: int;
  start state First { entry { goto Outer; } }
  state Outer {
    entry { kept = 5; send this, A; raise Go; }
    on Go push Inner;
    on A do { assert kept == 5; }
  }
  state Inner {}
}

machine InheritsDeferrals {
  start state Outer {
    entry { send this, A; send this, B; raise Go; }
    on Go push Inner;
    defer A;
  }
  state Inner { on B goto Last; }
  state Last { on A do {} }
}

machine PopsToATransition {
  var log: string;
  start state Outer {
    entry { send this, A; raise Go; }
    on Go push Inner;
    on A goto Last;
    exit { log = log + " outer"; }
  }
  state Inner { exit { log = "inner"; } }
  state Last { entry { assert false, log; } }  // PopsToATransition
}

machine PopSkipsEntry {
  var entries, exits: int;
  start state Outer {
    entry { entries = entries + 1; send this, A; raise Go; }
    on Go push Inner;
    on A do { assert entries == 1 && exits == 1; }
  }
  state Inner { entry { pop; } exit { exits = exits + 1; } }
}

machine UnhandledEverywhere {
  start state Outer { entry { send this, B; raise Go; } on Go push Inner; }
  state Inner {}  // UnhandledEverywhere
}

machine RaiseOfDeferred {
  start state S { entry { raise A; } defer A; }  // RaiseOfDeferred
}

machine HaltUnwinds {
  var log: string;
  start state Outer {
    entry { raise Go; }
    on Go push Inner;
    exit { assert false, log; }  // HaltUnwinds
  }
  state Inner { entry { raise halt; } exit { log = "inner"; } }
}

machine ReceiveLeavesHalt {
  start state S { entry { send this, halt; receive { case A: {} } } }  // ReceiveLeavesHalt
}

machine PopOfLast {
  start state S { entry { pop; } }  // PopOfLast
}

machine PushesForever {
  start state S { entry { raise Go; } on Go push S; }
}
