// expect Forever: spin: this loop never ends
// expect GotoForever: spin: this loop never ends
// expect LongCycle: spin: this loop never ends
// expect IdleCounter: spin: this loop never ends
// expect NoWayOut: spin: no choice leaves this loop
// expect TrapOnOneSide: spin: no choice leaves this loop
// expect Leavable: safe
// expect Leavable, fail on spin: spin: this loop may go on forever
// expect CountsItsTurns, reduced: safe
// expect Bounded, fail on spin: safe
// expect NeverRepeats: limit: instructions without sending or waiting
// expect Swells: limit: a value has grown past
// expect Nests: limit: a value is nested more than

event A;

machine Forever {
  start state S { entry { send this, A; while (true) {} } }  // Forever
}

machine GotoForever {
  start state S { entry { goto S; } }  // GotoForever
}

machine LongCycle {
  var i: int;
  start state S { entry { while (i >= 0) i = (i + 1) % 5000; } }  // LongCycle
}

machine IdleCounter {
  var i: int;
  start state S { entry { while (true) i = i + 1; } }  // IdleCounter
}

machine NoWayOut {
  var b: bool;
  start state S { entry { while (b || !b) b = $; } }  // NoWayOut
}

machine TrapOnOneSide {
  start state S { entry { if ($) goto T; } }
  state T { entry { if ($) goto T; else goto T; } }  // TrapOnOneSide
}

machine Leavable {
  start state S { entry { while ($) {} send this, A; } ignore A; }  // Leavable
}

machine CountsItsTurns {
  var turns: int;
  start state S { entry { while ($) turns = turns + 1; } }
}

machine Bounded {
  start state S { entry { var i: int; while (i < 5 && $) i = i + 1; } }
}

machine NeverRepeats {
  var i: int;
  start state S { entry { while (i >= 0) i = i + 1; } }
}

machine Swells {
  var a: any;
  start state S { entry { while (a != 0) a = (a, a); } }
}

machine Nests {
  var a: any;
  start state S { entry { while (a != 0) a = (a,); } }
}
