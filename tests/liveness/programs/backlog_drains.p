// expect: safe proved
// The queue has no bound, and the answer comes only once the server has worked through all of it.
event Job; event Finish; event Done;
machine Main { start state Init { entry { var server: machine; server = new Server();
  while ($) { send server, Job; } send server, Finish; } } }
machine Server {
  start state Collecting { defer Job; on Finish goto Working; }
  state Working { on Job do { } on null goto Finished; }
  state Finished { entry { announce Done; } }
}
spec Finishes observes Finish, Done {
  start cold state Idle { on Finish goto Pending; }
  hot state Pending { on Done goto Idle; }
}
