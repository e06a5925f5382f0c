// expect Main: safe
// Two announces in one handler are never separated.
event Go; event Enter; event Leave;
machine Main { start state Init { entry { var a: machine; var b: machine;
  a = new User(); b = new User(); send a, Go; send b, Go; } } }
machine User { start state Idle { on Go do { announce Enter; announce Leave; } } }
spec Mutex observes Enter, Leave {
  start state Free { on Enter goto Taken; }
  state Taken { on Leave goto Free; }
}
