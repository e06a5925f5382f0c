// expect Main: safe
// P reads a named tuple's fields by name, and checks nothing when the event is sent.
event Put: (key: int, value: int);
fun Post(target: machine, message: event, payload: any) { send target, message, payload; }
machine Main { start state Init {
  entry { Post(this, Put, (value = 7, key = 1)); }
  on Put do (put: (key: int, value: int)) { assert put.key == 1 && put.value == 7; }
} }
