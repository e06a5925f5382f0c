// expect Real: safe
// expect Faulty: assertion
// expect Unwatched: safe
// expect Sized: safe
// expect BeyondInterface: runtime: Reset is sent to Honest(1), whose interface does not receive it
// expect Widened: runtime: cannot convert Honest(1) to Resettable

event Ask: machine;
event Answer: int;
event Reset;

interface Oracle() receives Ask;
interface Resettable() receives Ask, Reset;

param rounds: int;

spec Positive observes Answer {
  start state S { on Answer do (n: int) { assert n > 0; } }  // Faulty
}

machine Honest {
  start state S { on Ask do (asker: machine) { send asker, Answer, 1; } ignore Reset; }
}

machine Liar {
  start state S { on Ask do (asker: machine) { send asker, Answer, -1; } }
}

machine User {
  start state S { entry { send new Oracle(), Ask, this; } ignore Answer; }
}

machine Repeater {
  start state S { entry { assert rounds == 2 || rounds == 3; } }
}

machine Meddler {
  var oracle: machine;
  start state S { entry { oracle = new Oracle(); send oracle, Reset; } }  // BeyondInterface
}

machine Widener {
  var oracle: machine;
  start state S { entry { oracle = new Oracle(); oracle = oracle to Resettable; } }  // Widened
}

module Truth = { Honest -> Oracle };
module Lies = { Liar -> Oracle };

test Real [main = User]: assert Positive in (union Truth, { User });
test Faulty [main = User]: assert Positive in (union Lies, { User });
test Unwatched [main = User]: union Lies, (assert Positive in { User });
test param (rounds in [2, 3]) Sized [main = Repeater]: { Repeater };
test BeyondInterface [main = Meddler]: union Truth, { Meddler };
test Widened [main = Widener]: union Truth, { Widener };
