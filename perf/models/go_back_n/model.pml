/* Go-back-N, step for step as in model.p. */
#define BOUND 4
#define WINDOW 2
#define NUMBERS (WINDOW + 1)
#define ITEMS (2 * NUMBERS)

/* A frame's number follows from its item. */
chan frames = [BOUND] of { byte };
chan acks = [BOUND] of { byte };

active proctype Sender() {
  byte oldest, sent, accepted;
  xs frames;
sending:
  atomic {
    frames!(oldest + sent) % ITEMS;
    sent++;
    if
    :: sent < WINDOW -> goto sending
    :: else
    fi
  }
  do
  :: atomic {
       acks?accepted;
       accepted = (accepted + ITEMS - oldest) % NUMBERS;
       oldest = (oldest + accepted) % ITEMS;
       sent = sent - accepted;
       accepted = 0;
       if
       :: sent < WINDOW -> goto sending
       :: else
       fi
     }
  /* This test rules out xr and xs on acks. */
  :: atomic { empty(acks) -> sent = 0; goto sending }
  od
}

active proctype Receiver() {
  byte expected, item;
  xr frames;
  do
  :: frames?item;
     if
     :: item = 0
     :: d_step {
          nfull(acks);
          if
          :: item % NUMBERS == expected % NUMBERS ->
             assert(item == expected);
             expected = (expected + 1) % ITEMS
          :: else
          fi;
          acks!expected % NUMBERS;
          item = 0
        }
     fi
  od
}
