// expect Main: safe
// The creator runs on to its next send, new or dequeue before the new machine starts.
event Made; event Started;
machine Main { start state Init { entry { new Child(); announce Made; } } }
machine Child { start state Init { entry { announce Started; } } }
spec InOrder observes Made, Started {
  start state First { on Made goto Second; }
  state Second { ignore Started; }
}
