// Release 1.0.0 lets Door move between the send and the announcement.
event Go; event Opened; event Closed;
machine Main { start state Init { entry { var door: machine; door = new Door(); send door, Go; announce Opened; } } }
machine Door { start state Shut { on Go do { announce Closed; } } }
spec InOrder observes Opened, Closed {
  start state First { on Opened goto Second; }
  state Second { ignore Closed; }
}
