// Each of these has a value that grows without bound. Only the last ones are decided by it.
//
// expect Counter, reduced: safe
// expect Logger, reduced: safe
// expect GuardedRecord, reduced: safe
// expect UnreadPayload, reduced: safe
// expect OnlyInMessages, reduced: safe
// expect ThroughCalls: assertion
// expect ThroughBranch: assertion
// expect ThroughPayload: assertion
// expect ThroughExit: assertion
// expect ThroughFailingMessage: runtime: division by zero

event Tick;
event Stamp: int;

machine Counter {
  var ticks: int;
  start state S { entry { ticks = ticks + 1; send this, Tick; } on Tick goto S; }
}

machine Logger {
  var log: seq[int];
  var seen: map[int, bool];
  start state S {
    entry { log += (sizeof(log), 1); seen[sizeof(log)] = $; send this, Tick; }
    on Tick goto S;
  }
}

machine GuardedRecord {
  var now, record: int;
  start state S {
    entry { now = now + 1; if (now > record && now % 2 == 0) record = now; send this, Tick; }
    on Tick goto S;
  }
}

machine UnreadPayload {
  var now: int;
  fun Next(n: int): int { return n + 1; }
  start state S { entry { now = Next(now); send this, Stamp, now; } on Stamp goto S; }
}

machine OnlyInMessages {
  var now: int;
  var fine: bool;
  start state S {
    entry {
      now = now + 1;
      print format("{0}", now);
      assert !fine, format("at {0}", now);
      send this, Tick;
    }
    on Tick goto S;
  }
}

machine ThroughCalls {
  var now: int;
  fun Twice(n: int): int { return n + n; }
  start state S {
    entry { now = now + 1; assert Twice(now) != 8; send this, Tick; }  // ThroughCalls
    on Tick goto S;
  }
}

machine ThroughBranch {
  var now: int;
  var late: bool;
  start state S {
    entry { now = now + 1; if (now == 4) late = true; send this, Tick; }
    on Tick goto S with { assert !late; }  // ThroughBranch
  }
}

event Read: int;

machine ThroughPayload {
  var now: int;
  start state S { entry {
    while (true) {
      now = now + 1;
      send this, Read, now;
      receive { case Read: (n: int) { assert n < 4; } }  // ThroughPayload
    }
  } }
}

machine ThroughExit {
  var now: int;
  start state S {
    entry { send this, Tick; send this, Tick; send this, halt; }
    on Tick do { now = now + 1; }
    exit { assert now != 2; }  // ThroughExit
  }
}

machine ThroughFailingMessage {
  var now: int;
  start state S {
    entry { now = now + 1; print format("{0}", 1 / (4 - now)); send this, Tick; }  // ThroughFailingMessage
    on Tick goto S;
  }
}
