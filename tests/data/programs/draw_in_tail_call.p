// expect: unsafe assertion
// A stored state has no caller that is only left to return, and the draw must not depend on that.
machine Main {
  start state Init { entry { if ($) { Pick(); } } }
  fun Pick() { var drawn: int; drawn = choose(10); assert drawn != 7; }
}
