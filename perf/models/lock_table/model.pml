/* A table of shared and exclusive locks, step for step as in model.p. */
#define BOUND 1
#define CLIENTS 3
#define RECORDS 2
#define VERSIONS 2

/* A bit for each client. */
byte readers[RECORDS], writer[RECORDS], version[RECORDS];
chan steps = [BOUND] of { bit };

active proctype Table() {
  byte record, client, mask;
  steps!0;
  do
  :: d_step {
       steps?0;
       for (record : 0 .. RECORDS - 1) { assert(!writer[record] || !readers[record]) }
       record = 0
     }
     atomic {
       select(record : 0 .. RECORDS - 1);
       if
       :: writer[record] -> writer[record] = 0; version[record] = (version[record] + 1) % VERSIONS
       :: else ->
          select(client : 0 .. CLIENTS - 1);
          mask = 1 << client;
          if
          :: readers[record] = readers[record] ^ mask
          :: readers[record] == mask -> readers[record] = 0; writer[record] = mask
          fi
       fi;
       record = 0; client = 0; mask = 0;
       steps!0
     }
  od
}
