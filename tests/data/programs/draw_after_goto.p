// expect: unsafe assertion
// The draw follows another choice of its step, in the entry code of another state.
machine Main {
  var drawn: int;
  start state Init { entry { if ($) { goto Picking; } } }
  state Picking { entry { drawn = choose(8); assert drawn != 5; } }
}
