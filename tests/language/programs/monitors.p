// expect Balanced: safe
// expect EndsHot: hot-monitor: the run ends with Paired in hot state Inside
// expect NeverEnds: trap: Paired stays hot for ever, in state Inside: no run brings the Close
// expect Surprises: unhandled-event: unhandled event Close in state Outside
// expect SeenPastHalt: assertion
// expect Disabled: safe

event Open;
event Close;
event Level: int;
event Tick;

spec Paired observes Open, Close {
  start cold state Outside { on Open goto Inside; }  // Surprises
  hot state Inside { on Close goto Outside; }  // EndsHot // NeverEnds
}

spec Low observes Level {
  start state S { on Level do (level: int) {
    assume level != 7;
    assert level < 3;  // SeenPastHalt
  } }
}

machine Balanced {
  start state S {
    entry { announce Open; send this, Close; announce Level, 2; }
    on Close goto S;
  }
}

machine EndsHot {
  start state S { entry { announce Open; if ($) announce Close; } }
}

machine NeverEnds {
  start state S { entry { announce Open; goto T; } }
  state T { entry { send this, Tick; } on Tick goto T; }
}

machine Surprises {
  start state S { entry { announce Close; } }
}

machine SeenPastHalt {
  start state S { entry {
    var other: machine;
    other = new Quitter();
    send other, Level, 3;
  } }
}

machine Quitter {
  start state S { entry { raise halt; } }
}

machine Disabled {
  start state S { entry { announce Open; announce Level, 7; assert false; } }
}
