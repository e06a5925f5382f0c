// tcSmall is safe, and tcLarge fails.
event Amount: int;

machine Small { start state Paying { entry { send new Till(), Amount, 1; } } }
machine Large { start state Paying { entry { send new Till(), Amount, choose(3); } } }

machine Till {
  start state Open {
    on Amount do (amount: int) { assert amount < 2, "too much"; }
  }
}

test tcSmall [main = Small]: { Small, Till };
test tcLarge [main = Large]: { Large, Till };
