// expect: unsafe
// No spec sees the announcements, but they keep the machine that would answer from ever moving.
event Request; event Response; event Noise;
machine Main { start state Init { entry { announce Request; new Server(); while (true) { announce Noise; } } } }
machine Server { start state Serve { entry { announce Response; } } }
spec Answered observes Request, Response {
  start cold state Idle { on Request goto Pending; }
  hot state Pending { on Response goto Idle; }
}
