// expect: safe
// Whatever the child has drawn, Main can draw the same.
event Tick; event Start; event Done; event Drawn: int;
machine Main {
  var wanted: int;
  start state Run {
    entry { new Child(this); }
    on Drawn do (value: int) { wanted = value; announce Start; send this, Tick; }
    on Tick do {
      var mine: int;
      if ($) { mine = choose(10); assume mine == wanted; announce Done; } else { send this, Tick; }
    }
  }
}
machine Child { start state Run { entry (parent: machine) { send parent, Drawn, choose(10); } } }
spec Finishes observes Start, Done {
  start cold state Idle { on Start goto Busy; }
  hot state Busy { on Done goto Idle; }
}
