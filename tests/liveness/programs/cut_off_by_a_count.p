// expect: safe open
// The sender is held up for good, but only after more steps than a fair round takes.
event Request; event Response; event Tick; event Item assume 3;
spec Answered observes Request, Response {
  start cold state Idle { on Request goto Waiting; }
  hot state Waiting { on Response goto Idle; }
}
machine Main {
  var store: machine;
  var turn: int;
  start state Filling {
    entry { store = new Store(); announce Request; send this, Tick; }
    on Tick do {
      turn = (turn + 1) % 400;
      if (turn == 0) { send store, Item; }
      send this, Tick;
    }
  }
}
machine Store { start state Full { defer Item; } }
