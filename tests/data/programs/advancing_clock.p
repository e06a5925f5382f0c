// expect: safe
// uses: symbolic-draws
// Six readings have billions of combinations, and no comparison depends on which.
event Reading: (low: int, now: int);

machine Main {
  start state Ticking {
    entry {
      var low, now, round: int;
      while (round < 6) {
        now = now + choose(6) + 1;
        low = low + choose(now - low + 1);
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
      assert next.now <= 36;
      last = next;
    }
  }
}
