// expect: unsafe assertion
// uses: narrowed-choices
// One triple in 10^12 fails. Narrowing a choice must keep the constants that it is compared with.
event Guess: int;
machine Main { start state Init { entry { var lock: machine; lock = new Lock();
  send lock, Guess, choose(10000); send lock, Guess, choose(10000); send lock, Guess, choose(10000); } } }
machine Lock {
  var tried: seq[int];
  start state Shut { on Guess do (guess: int) {
    tried += (sizeof(tried), guess);
    if (sizeof(tried) == 3) { assert !(tried[0] == 4711 && tried[1] > 9997 && tried[2] == tried[1]), "opened"; }
  } }
}
