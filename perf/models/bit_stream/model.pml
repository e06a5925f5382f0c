/* A run-length-limited line, step for step as in model.p. */
#define BOUND 10
#define RUN 2

chan line = [BOUND] of { bit };

active proctype Sender() {
  byte zeros;
  xs line;
  do
  :: d_step { zeros < RUN && nfull(line) -> zeros++; line!0 }
  :: d_step { nfull(line) -> zeros = 0; line!1 }
  od
}

active proctype Receiver() {
  byte zeros;
  bit one;
  xr line;
  do
  :: d_step { line?one; zeros = (one -> 0 : zeros + 1); one = 0; assert(zeros <= RUN) }
  od
}
