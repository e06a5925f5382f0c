// expect: safe
// uses: shifted-counters
// The count grows for ever, but beyond 3 every value behaves alike.
event Miss; event Alarm;
machine Main {
  var watcher: machine;
  start state Init { entry { watcher = new Watcher(); goto Run; } }
  state Run { entry { send watcher, Miss; goto Run; } }
}
machine Watcher {
  var misses: int;
  start state Watch { on Miss do { misses = misses + 1; if (misses == 3) { announce Alarm; } } }
}
spec OneAlarm observes Alarm { start state Quiet { on Alarm goto Raised; } state Raised { } }
