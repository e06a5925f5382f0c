// expect: limit
// Shifted, the loop closes; but no run of the plain code can show that.
machine Main {
  var count: int;
  var steps: seq[int];
  start state Run { entry {
    while (sizeof(steps) < 1100) { steps += (sizeof(steps), sizeof(steps)); }
    while (count >= 0) { count = count + 1; count = count + choose(steps); }
  } }
}
