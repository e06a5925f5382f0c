// expect: unsafe assertion
// An id comes back after 700 others, long after a short history would have lost it.
event Tick; event Use: int;
machine Main {
  var id: int;
  start state Run {
    entry { id = id + 1; if (id == 700) { announce Use, 1; } else { announce Use, id; } send this, Tick; }
    on Tick goto Run;
  }
}
spec Unique observes Use {
  var used: set[int];
  start state Watch { on Use do (id: int) { assert !(id in used); used += (id); } }
}
