/* An audited account, step for step as in model.p. */
#define BOUND 2
#define DEPOSITS 5
#define AMOUNTS 3

chan deposits = [BOUND] of { byte };

active proctype Client() {
  byte made, amount;
  xs deposits;
  do
  :: atomic {
       made < DEPOSITS && nfull(deposits);
       select(amount : 0 .. AMOUNTS - 1);
       deposits!amount;
       amount = 0; made++
     }
  od
}

/* The balances in the history follow from its amounts. */
active proctype Bank() {
  byte history[DEPOSITS], booked, balance, amount, sum, i;
  xr deposits;
  do
  :: d_step { deposits?amount; balance = balance + amount }
     d_step {
       history[booked] = amount;
       booked++;
       for (i : 0 .. booked - 1) { sum = sum + history[i] }
       assert(sum == balance);
       amount = 0; sum = 0; i = 0
     }
  od
}
