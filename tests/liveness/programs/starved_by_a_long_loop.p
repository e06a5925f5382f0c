// expect: unsafe
// No spec observes Beat, and the loop takes a thousand turns to repeat. The server never gets to run.
event Request; event Response; event Serve; event Beat;
spec Answered observes Request, Response {
  start cold state Idle { on Request goto Waiting; ignore Response; }
  hot state Waiting { on Response goto Idle; }
}
machine Main {
  var turn: int;
  start state Beating {
    entry {
      new Server();
      announce Request;
      while (turn < 5000) { turn = (turn + 1) % 1000; announce Beat; }
    }
  }
}
machine Server {
  start state Serving {
    entry { send this, Serve; }
    on Serve do { announce Response; send this, Serve; }
  }
}
