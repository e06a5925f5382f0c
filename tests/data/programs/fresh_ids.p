// expect: safe
// uses: narrowed-choices
// Whatever ids the search for a fresh one ends with, they differ.
fun Fresh(taken: set[int]): int { var id: int; while (id in taken) { id = id + choose(100); } return id; }
machine Main { start state Init { entry {
  var taken: set[int];
  var left: int;
  left = 12;
  while (left > 0) { taken += (Fresh(taken)); left = left - 1; }
  assert sizeof(taken) == 12;
} } }
