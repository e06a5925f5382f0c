// expect Main: safe
// The spec sees Second in the block that enqueues First, so before anyone can answer First.
event First; event Second; event Answer;
machine Main { start state Init { entry { var peer: machine; peer = new Peer(); send peer, First; send peer, Second; } } }
machine Peer { start state Idle { on First do { announce Answer; } ignore Second; } }
spec InOrder observes Second, Answer {
  start state Before { on Second goto After; }
  state After { ignore Answer; }
}
