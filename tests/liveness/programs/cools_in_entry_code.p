// expect: safe proved
// One event takes the spec through its cold state and back.
event Tick;
machine Main { start state Run { entry { send this, Tick; } on Tick goto Run; } }
spec Breathes observes Tick {
  start hot state Busy { on Tick goto Resting; }
  cold state Resting { entry { goto Busy; } }
}
