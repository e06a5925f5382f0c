// Release 1.0.0 has Main send, then Rival announce, then Main. P's checker gets there if the send waits.
event Go; event Mine; event Theirs;
machine Main { start state Init { entry { var sink: machine;
  sink = new Sink(); new Rival(); send sink, Go; announce Mine; } } }
machine Rival { start state Init { entry { announce Theirs; } } }
machine Sink { start state Idle { ignore Go; } }
spec Order observes Mine, Theirs {
  start state First { on Mine goto Done; on Theirs goto Second; }
  state Second { on Mine do { assert false; } }
  state Done { ignore Theirs; }
}
