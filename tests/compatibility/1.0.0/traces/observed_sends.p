// The spec fails at the third send, after choices and announcements.
event Step: int; event Note;
machine Main { start state Init { entry { var sink: machine; var i: int;
  sink = new Sink();
  while (i < 3) { announce Note; send sink, Step, choose(3); i = i + 1; } } } }
machine Sink { start state Idle { ignore Step; } }
spec Small observes Step, Note {
  var sum: int;
  start state Adding { ignore Note; on Step do (n: int) { sum = sum + n; assert sum < 6; } }
}
