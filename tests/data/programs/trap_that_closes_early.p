// expect: unsafe trap
// Among representatives, Main cannot match some draws of the child. In truth it is trapped only once
// it has missed.
event Tick; event Start; event Done; event Drawn: int; event Spin;
machine Main {
  var wanted: int;
  start state Run {
    entry { new Child(this); }
    on Drawn do (value: int) { wanted = value; announce Start; send this, Tick; }
    on Tick do { var mine: int; mine = choose(6); if (mine == wanted) { announce Done; } else { send this, Spin; } }
    on Spin do { send this, Spin; }
  }
}
machine Child { start state Run { entry (parent: machine) { send parent, Drawn, choose(6); } } }
spec Finishes observes Start, Done {
  start cold state Idle { on Start goto Busy; }
  hot state Busy { on Done goto Idle; }
}
