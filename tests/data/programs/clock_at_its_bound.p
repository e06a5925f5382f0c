// expect: assertion
// Only the greatest of all 8,000 sums fails, so the draws cannot stay unknown.
event Reading: (low: int, now: int);

machine Main {
  start state Ticking {
    entry {
      var low, now, round: int;
      while (round < 3) {
        now = now + choose(20) + 1;
        send this, Reading, (low = low, now = now);
        receive { case Reading: (own: (low: int, now: int)) { } }
        round = round + 1;
      }
    }
  }
}

spec Advances observes Reading {
  var last: (low: int, now: int);

  start state Watching {
    on Reading do (next: (low: int, now: int)) {
      assert last.low <= next.low && next.low <= next.now && last.low < next.now;
      assert next.now < 60;
      last = next;
    }
  }
}
