// expect Main: safe
// The missing field is never read, so P's checker does not fail. It deserves a warning.
event Put: (key: int, value: int);
fun Post(target: machine, message: event, payload: any) { send target, message, payload; }
machine Main { start state Init {
  entry { Post(this, Put, (key = 1,)); }
  on Put do (put: (key: int, value: int)) { assert put.key == 1; }
} }
