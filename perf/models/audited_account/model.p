// A client makes DEPOSITS deposits of any amount. A spec keeps all that the bank has booked, and
// checks each new balance against that history.

fun DEPOSITS(): int { return 5; }
fun AMOUNTS(): int { return 3; }

type tBooking = (amount: int, balance: int);

event eDeposit: int;
event eBooked: tBooking;

machine Main {
  start state Depositing {
    entry {
      var bank: machine;
      var made: int;
      bank = new Bank();
      while (made < DEPOSITS()) {
        send bank, eDeposit, choose(AMOUNTS());
        made = made + 1;
      }
    }
  }
}

machine Bank {
  var balance: int;

  start state Open {
    on eDeposit do (amount: int) {
      balance = balance + amount;
      announce eBooked, (amount = amount, balance = balance);
    }
  }
}

spec Audit observes eBooked {
  var history: seq[tBooking];

  start state Auditing {
    on eBooked do (booking: tBooking) {
      var earlier: tBooking;
      var sum: int;
      history += (sizeof(history), booking);
      foreach (earlier in history) { sum = sum + earlier.amount; }
      assert sum == booking.balance, "the balance is not the sum of the deposits";
    }
  }
}

test Audited [main = Main]: assert Audit in { Main, Bank };
