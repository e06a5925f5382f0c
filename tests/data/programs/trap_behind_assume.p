// expect: unsafe trap
// No draw is less than 0, so after that one the assumption always fails.
event Tick; event Start; event Done;
machine Main {
  var first: int;
  start state Run {
    entry { announce Start; first = choose(10); send this, Tick; }
    on Tick do {
      var second: int;
      if ($) { second = choose(10); assume second < first; announce Done; } else { send this, Tick; }
    }
  }
}
spec Finishes observes Start, Done {
  start cold state Idle { on Start goto Busy; }
  hot state Busy { on Done goto Idle; }
}
