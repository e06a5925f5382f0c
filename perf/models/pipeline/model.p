// A sensor reports forever through a line of relays, each of which may lose a reading. Every queue
// grows without bound, so only a prover can finish it. Checks that readings arrive in range.

fun RELAYS(): int { return 2; }
fun LEVELS(): int { return 3; }

event eReading: int;

machine Main {
  var next: machine;

  start state Init {
    entry {
      var i: int;
      next = new Display();
      while (i < RELAYS()) {
        next = new Relay(next);
        i = i + 1;
      }
      while (true) { send next, eReading, choose(LEVELS()); }
    }
  }
}

machine Relay {
  var next: machine;

  start state Forwarding {
    entry (successor: machine) { next = successor; }
    on eReading do (level: int) {
      if ($) { send next, eReading, level; }
    }
  }
}

machine Display {
  start state Showing {
    on eReading do (level: int) { assert level < LEVELS(), "a reading is out of range"; }
  }
}
