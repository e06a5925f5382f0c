// expect: safe proved
// Only 2,000 heads in a row cool the spec, and fair choices bring those too.
event Toss; event Won;
machine Main { var heads: int;
  start state Run { entry { if ($) { heads = heads + 1; } else { heads = 0; }
    if (heads == 2000) { announce Won; } else { send this, Toss; } } on Toss goto Run; } }
spec Wins observes Won { start hot state Trying { on Won goto Finished; } cold state Finished { } }
