// expect Main: safe
// No other machine runs between an enqueue and the announce after it, so Opened is always seen first.
event Go; event Opened; event Closed;
machine Main { start state Init { entry { var door: machine; door = new Door(); send door, Go; announce Opened; } } }
machine Door { start state Shut { on Go do { announce Closed; } } }
spec InOrder observes Opened, Closed {
  start state First { on Opened goto Second; }
  state Second { ignore Closed; }
}
