/* The alpha synchronizer, step for step as in model.p. */
#define BOUND 4
#define NODES 3
#define ROUNDS 20

#define IS_FIRST (_pid == 0)
#define IS_LAST (_pid == NODES - 1)
#define PULSE if :: IS_FIRST -> goto pulse_right :: else -> goto pulse_left fi
#define LISTEN \
  if \
  :: heard == (IS_FIRST || IS_LAST -> 1 : 2) -> \
     round = (round + 1) % ROUNDS; heard = early; early = 0; PULSE \
  :: else -> goto listening \
  fi

chan queues[NODES] = [BOUND] of { short };

active [NODES] proctype Node() {
  chan inbox = queues[_pid];
  short round, theirs;
  byte heard, early;
  xr inbox;
  if
  :: atomic { inbox?_; heard = 1; PULSE }
  :: atomic { IS_LAST -> goto pulse_left }
  fi;
pulse_left:
  atomic { queues[_pid - 1]!round; if :: IS_LAST -> LISTEN :: else fi }
pulse_right:
  atomic { queues[_pid + 1]!round; LISTEN }
listening:
  atomic {
    inbox?theirs;
    if
    :: theirs == round -> heard++
    :: else -> assert(theirs == (round + 1) % ROUNDS); early++
    fi;
    theirs = 0;
    LISTEN
  }
}
