/* Two-phase commit, step for step as in model.p. */
#define BOUND 2
#define PARTICIPANTS 3

mtype = { Request, Prepare, Yes, No, Commit, Abort, Ack, Done };

/* The client and the participants never have more than one message. */
chan to_client = [1] of { mtype };
chan to_coordinator = [BOUND] of { mtype };
chan to_participant[PARTICIPANTS] = [1] of { mtype };

active [PARTICIPANTS] proctype Participant() {
  chan inbox = to_participant[_pid];
  mtype decision;
  bool prepared;
  xr inbox;
  do
  :: inbox?Prepare;
     if
     :: d_step { to_coordinator!Yes; prepared = true }
     :: to_coordinator!No
     fi;
     atomic {
       inbox?decision;
       assert(prepared || decision == Abort);
       prepared = false;
       decision = 0
     }
     to_coordinator!Ack
  od
}

active proctype Client() {
  xr to_client;
  do
  :: to_coordinator!Request; to_client?Done
  od
}

/* Ends one of the PARTICIPANTS steps of a phase. */
#define REPEAT(phase) count = (count + 1) % PARTICIPANTS; if :: count > 0 -> goto phase :: else fi

active proctype Coordinator() {
  mtype vote;
  byte count;
  bool vetoed;
  xr to_coordinator;
  xs to_client;
  do
  :: to_coordinator?Request;
preparing:
     atomic { to_participant[count]!Prepare; REPEAT(preparing) }
voting:
     atomic { to_coordinator?vote; vetoed = vetoed || vote == No; vote = 0; REPEAT(voting) }
deciding:
     atomic { to_participant[count]!(vetoed -> Abort : Commit); REPEAT(deciding) }
finishing:
     atomic { to_coordinator?Ack; REPEAT(finishing); vetoed = false }
     to_client!Done
  od
}
