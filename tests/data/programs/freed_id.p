// expect: unsafe assertion
// Once an id has been given back, it matters which fresh one is found next.
fun Fresh(taken: set[int]): int { var id: int; while (id in taken) { id = id + choose(10); } return id; }
machine Main { start state Init { entry {
  var taken: set[int];
  var freed: int;
  taken += (0);
  freed = Fresh(taken);
  assert Fresh(taken) == freed;
} } }
