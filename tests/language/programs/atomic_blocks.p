// expect ChoiceWithinBlock: safe
// expect CallAndGotoWithinBlock: safe
// expect RaisedWithinBlock: safe
// expect EventInVariable: safe
// expect SwitchAfterChoice: assertion
// expect SwitchAfterDequeue: unhandled-event
// expect LoopThatMayEnd: safe
// expect LoopThatNeverEnds: safe
// expect LoopThatNeverEnds, fail on spin: spin
// expect StuckWithinBlock: assertion

event Go;
event Tick;
event Opened;
event Closed;
event Number: int;

spec InOrder observes Opened, Closed {
  start state First { on Opened goto Second; }  // SwitchAfterDequeue
  state Second { ignore Opened, Closed; }
}

machine Door {
  start state S { on Go do { announce Closed; } ignore Opened; }
}

fun Open() { announce Opened; }

machine ChoiceWithinBlock {
  start state S { entry { send new Door(), Go; announce Tick; if ($) announce Opened; else Open(); } }
}

machine CallAndGotoWithinBlock {
  start state S { entry { send new Door(), Go; goto T; } exit { announce Tick; } }
  state T { entry { Open(); } }
}

machine RaisedWithinBlock {
  start state S {
    entry { var e: event; e = Tick; send new Door(), Go; announce Tick; raise e; }
    on Tick do { Open(); }
  }
}

machine EventInVariable {
  start state S { entry {
    var door: machine;
    var e: event;
    door = new Door();
    e = Go;
    send door, e;
    e = Opened;
    send door, e;
  } }
}

// The choice ends the block, and the other machine may still get its send in first.
machine SwitchAfterChoice {
  start state S { entry {
    var judge: machine;
    judge = new Judge();
    new Rival(judge);
    if ($) { send judge, Number, 1; } else { Open(); }
  } }
}

machine Rival {
  start state S { entry (judge: machine) { send judge, Number, 2; } }
}

machine Judge {
  var last: int;
  start state S { on Number do (n: int) { assert n > last; last = n; } }  // SwitchAfterChoice
}

machine SwitchAfterDequeue {
  start state S {
    entry { send new Door(), Go; send this, Tick; }
    on Tick do { Open(); }
  }
}

machine LoopThatMayEnd {
  start state S { entry { send new Door(), Go; while ($) Open(); Open(); } }
}

machine LoopThatNeverEnds {
  start state S { entry { while (true) { if ($) {} announce Opened; } } }  // LoopThatNeverEnds
}

machine StuckWithinBlock {
  start state S { entry { send new Touchy(), Go; assume $ && false; Open(); } }
}

machine Touchy {
  start state S { on Go do { assert false; } }  // StuckWithinBlock
}
