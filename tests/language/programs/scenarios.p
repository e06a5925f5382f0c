// expect StaysHot: safe
// expect Asserts: assertion
// expect Surprises: unhandled-event: unhandled event Try in state Retried

event Try: int;

scenario Retry observes Try {
  start hot state Fresh { on Try goto Tried with (n: int) { assert n > 0; } }  // Asserts
  hot state Tried { on Try goto Retried; }
  cold state Retried { }  // Surprises
}

machine StaysHot {
  start state S { entry { announce Try, 1; } }
}

machine Asserts {
  start state S { entry { announce Try, 0; } }
}

machine Surprises {
  start state S { entry { announce Try, 1; announce Try, 2; announce Try, 3; } }
}
