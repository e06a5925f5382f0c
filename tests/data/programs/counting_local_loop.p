// expect: limit
// Shifted, the loop closes; but no run of the plain code can show that.
machine Main {
  var count: int;
  start state Run { entry { while (count >= 0) { count = count + 1; count = count + choose(2000); } } }
}
