// expect: unsafe
// Each job is put back, so the queue is never empty once it has held one.
event Job; event Finish; event Done;
machine Main { start state Init { entry { var server: machine; server = new Server();
  while ($) { send server, Job; } send server, Finish; } } }
machine Server {
  start state Collecting { defer Job; on Finish goto Working; }
  state Working { on Job do { send this, Job; } on null goto Finished; }
  state Finished { entry { announce Done; } }
}
spec Finishes observes Finish, Done {
  start cold state Idle { on Finish goto Pending; }
  hot state Pending { on Done goto Idle; }
}
